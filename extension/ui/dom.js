/** Builds elements. Strings always become text nodes, so nothing shown here is parsed as HTML. */

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes] `true` sets a bare attribute; `false` leaves it out.
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  fill(element, ...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's children.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * Shows control characters, and those that could make an address or a number read in another order.
 * @param {string} secret
 */
export function spelledOut(secret) {
  /** @param {string} sign */
  const codeOf = (sign) => `⟨U+${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}⟩`;
  return secret.replace(/(?![\t\n]|\r\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, codeOf);
}

/** @param {...Child} children */
export const stack = (...children) => h("div", { class: "stack" }, ...children);

/** @param {...Child} children */
export const row = (...children) => h("div", { class: "row" }, ...children);

/** @param {...Child} children */
export const hint = (...children) => h("p", { class: "hint" }, ...children);

/** @param {[term: string, value: Child][]} pairs */
export const facts = (pairs) =>
  h("dl", {}, ...pairs.flatMap(([term, value]) => [h("dt", {}, term), h("dd", {}, value)]));

/**
 * A heading that can take the focus, so that a screen reader follows a change of screen.
 * @param {"h1" | "h2"} level
 * @param {...Child} children
 */
export const heading = (level, ...children) => h(level, { tabindex: -1 }, ...children);

/**
 * Puts the cursor where work on a screen begins: its marked control, or else its heading.
 * @param {Element} screen
 */
export function focusStart(screen) {
  const shown = (/** @type {string} */ selector) =>
    [...screen.querySelectorAll(selector)].find(
      (element) => element.checkVisibility() && !element.closest("details:not([open])"),
    );
  const start = shown("[data-start]") ?? shown("[tabindex='-1']");
  if (start instanceof HTMLElement) start.focus();
}

/**
 * @param {Element} element
 * @param {Attributes} attributes
 */
function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    element.setAttribute(name, value === true ? "" : String(value));
  }
}
