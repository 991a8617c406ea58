/** A cover as it is written, and then as it is handed over, post by post. */

import { button, copyButton } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { fill, h, hint, row } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { notice, noticeArea } from "../ui/notice.js";
import { named, t } from "../ui/strings.js";
import { insertionWarning } from "./insertion.js";

/** @import {Cover, Progress} from "../daemon/types.js" */
/** @import {Target} from "./target.js" */

/**
 * What a draft and a finished cover have in common.
 * @param {string} name
 * @param {number | null} limit
 */
function frame(name, limit) {
  const title = h("h2");
  const length = h("span", { class: "hint length" });
  const text = h("p", { class: "post", dir: "auto" });
  const header = h("div", { class: "row spread" }, title, length);
  return {
    element: h("section", { class: "card stack cover" }, header, text),
    /** @param {Pick<Progress, "text" | "length" | "part" | "parts">} post */
    show(post) {
      const { part, parts } = post;
      fill(title, parts > 1 ? named("postFor", name, part, parts) : named("coverFor", name));
      length.textContent = limit ? t("lengthOf", post.length, limit) : t("length", post.length);
      text.textContent = post.text;
    },
  };
}

/**
 * @param {string} name
 * @param {number | null} limit
 */
export function draftCard(name, limit) {
  const { element, show } = frame(name, limit);
  element.classList.add("draft");
  show({ text: "", length: 0, part: 1, parts: 1 });
  return { element, show };
}

/**
 * @param {Cover} cover
 * @param {{to: string, secret: string, target: Target | null, rewrite: () => unknown}} context
 */
export function coverCard({ posts, lengths, limit }, { to, secret, target, rewrite }) {
  const { element, show } = frame(to, limit);
  const last = posts.length - 1;
  const actions = row();
  const notes = noticeArea();
  /** The posts that were inserted or copied. */
  const handed = new Set();
  let index = 0;
  let inserting = false;

  const unfinished = () => handed.size > 0 && handed.size < posts.length;
  const insertButton = button(t("insert"), () => insertPost(false), { class: "primary" });
  const copy = copyButton(t("copy"), () => posts[index], {}, onCopied);
  const another = button(t("tryAnother"), tryAnother, { icon: "again" });
  const previous = pagerButton("back", t("previousPost"), () => turnTo(index - 1));
  const next = pagerButton("next", t("nextPost"), () => turnTo(index + 1));
  const pager = last > 0 && h("div", { class: "pager" }, previous, next);
  const advice = hint();

  function draw() {
    const box = target?.box;
    show({ text: posts[index], length: lengths[index], part: index + 1, parts: posts.length });
    copy.className = box ? "" : "primary";
    insertButton.hidden = !box;
    previous.ariaDisabled = String(index === 0);
    next.ariaDisabled = String(index === last);
    const replacesMore = box?.text.trim() && box.text.trim() !== secret.trim();
    if (last > 0) advice.textContent = t("adviceThread", posts.length);
    else advice.textContent = replacesMore ? t("adviceReplaces") : t("adviceExact");
  }

  function focus() {
    (target?.box ? insertButton : copy).focus();
    element.scrollIntoView({ block: "nearest" });
  }

  /** @param {number} wanted */
  function turnTo(wanted) {
    if (inserting || wanted < 0 || wanted > last) return;
    index = wanted;
    fill(notes, handed.has(index) && notice("info", t("postAlreadyHanded")));
    draw();
    if (!handed.has(index)) focus();
  }

  /** @param {Node} message */
  function tell(message) {
    fill(notes, message);
    element.scrollIntoView({ block: "nearest" });
  }

  function onCopied() {
    handed.add(index);
    if (handed.size === 1 && target?.box?.text.includes(secret)) {
      tell(notice("warning", t("copiedOverSecret")));
    } else if (index < last) {
      tell(notice("success", t("postCopied", index + 1)));
    }
    if (index < last) next.focus();
  }

  /** @param {boolean} overwrite */
  async function insertPost(overwrite) {
    if (inserting || !target) return;
    inserting = true;
    const { outcome, held } = await target.insert(posts[index], { secret, overwrite });
    inserting = false;
    if (outcome === "exact") return onInserted(target);
    const unsent = posts.indexOf(held.trim()) + 1;
    const replace = () => insertPost(true);
    tell(insertionWarning({ outcome, held }, { target, unsent, replace }));
    if (outcome === "occupied") focus();
    else copy.focus();
  }

  /** @param {Target} place */
  function onInserted(place) {
    handed.add(index);
    if (last === 0) return place.leave();
    if (handed.size === posts.length) {
      place.stopWaiting();
      const done = button(t("done"), () => place.leave());
      tell(notice("success", t("threadInserted"), done));
      return done.focus();
    }
    const number = index + 1;
    index = posts.findIndex((_, other) => !handed.has(other));
    place.awaitNewBox();
    draw();
    tell(notice("success", t("postInserted", number, index + 1)));
    focus();
  }

  async function tryAnother() {
    const sure =
      !unfinished() || (await confirmed(t("restartQuestion"), t("restartHelp"), t("restart")));
    if (sure) rewrite();
  }

  fill(actions, insertButton, copy, another, pager);
  element.append(actions, notes, advice);
  draw();
  return {
    element,
    focus,
    unfinished,
    boxChanged() {
      draw();
      fill(notes, target?.box && notice("info", t("boxChanged", target.host)));
    },
  };
}

/**
 * @param {"back" | "next"} direction
 * @param {string} label
 * @param {() => void} action
 */
function pagerButton(direction, label, action) {
  return button(icon(direction), action, { class: "plain", "aria-label": label, title: label });
}
