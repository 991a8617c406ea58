/** Titled sections, and the entries in their lists. */

import { h, hint } from "./dom.js";

/** @import {Child} from "./dom.js" */

/**
 * @param {string} title
 * @param {Child} help
 * @param {...Child} children
 */
export function section(title, help, ...children) {
  return h(
    "section",
    { class: "card stack tight", "aria-label": title },
    h("h2", {}, title),
    help && hint(help),
    ...children,
  );
}

/**
 * @param {string} title
 * @param {Child} detail
 * @param {Child} aside A badge or an action, at the end of the line.
 */
export function entry(title, detail, aside) {
  const text = h("div", { class: "entry" }, h("bdi", { class: "title" }, title));
  if (detail) text.append(hint(detail));
  return h("li", {}, text, aside);
}

/**
 * @param {string} text
 * @param {"" | "warning"} [tone]
 */
export const badge = (text, tone = "") => h("span", { class: `badge ${tone}` }, text);
