/** A post that a model writes in view, and that the user can have written again from any sentence. */

import { onLock } from "../daemon/session.js";
import { chordButton, isUsable } from "../ui/chords.js";
import { button } from "../ui/controls.js";
import { fill, h, hint, row } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { notice, noticeArea } from "../ui/notice.js";
import { rove } from "../ui/roving.js";
import { prose, t } from "../ui/strings.js";
import { Draft } from "./post/draft.js";
import { sentenceLinks } from "./post/sentences.js";

/** @import {Child} from "../ui/dom.js" */

/**
 * @param {object} options
 * @param {() => void} options.onChange
 * @param {() => void} options.home Takes the focus if the post had it, and has gone.
 * @param {() => void} options.restart Begins a new draft.
 * @param {(error: unknown) => void} [options.onRefused] Called if the daemon fails to write.
 * @param {(number: number, total: number) => Child} [options.title]
 * @param {() => boolean} [options.isFixed] Whether the posts may no longer be changed.
 * @param {() => boolean} [options.isLeaving] Whether a post is on its way into a box just now.
 * @param {() => boolean} [options.isOutmoded] Whether a new draft would be by another model.
 * @param {Child[]} [options.below] What can be done with the post, and more to say of it.
 */
export function postView({
  onChange,
  home,
  restart,
  onRefused,
  title = plainTitle,
  isFixed = () => false,
  isLeaving = () => false,
  isOutmoded = () => false,
  below = [],
}) {
  /** @type {Draft | null} */
  let draft = null;
  /** What is drawn, so that the focus is not taken from a control for nothing. */
  let drawn = "";
  /** The sentence that was last redone. The focus returns to it. */
  let place = 0;

  const heading = h("h2", { tabindex: -1 });
  const length = h("span", { class: "hint length" });
  const text = h("p", { class: "post", dir: "auto", tabindex: -1 });
  const help = hint();
  const notes = noticeArea();
  const spoken = h("p", { class: "unseen", role: "status" });
  const work = h("div", { class: "work" });
  const another = chordButton(t("another"), "ArrowDown", () => redo(0), { icon: "again" });
  const undo = chordButton(t("undo"), "ArrowUp", () => isLeaving() || draft?.undo(), {
    icon: "undo",
  });
  const moves = row(another, undo);
  const previous = pagerButton("back", t("previousPost"), () => draft?.turnTo(draft.index - 1));
  const next = pagerButton("next", t("nextPost"), () => draft?.turnTo(draft.index + 1));
  const pager = h("div", { class: "pager" }, previous, next);
  const cover = h(
    "section",
    { class: "stack cover", hidden: true },
    h("div", { class: "row spread" }, row(heading, pager), length),
    ...[text, help, moves, ...below, notes],
  );
  const element = h("div", { class: "stack written" }, cover, work, spoken);

  /** @param {import("./post/draft.js").Order} order */
  function start(order) {
    draft?.close();
    draft = new Draft(order, changed, onRefused);
    place = 0;
    fill(work, draft.job.element);
    draft.start();
  }

  function close() {
    draft?.close();
    draft = null;
    fill(work);
    changed();
  }

  /** @param {number} keep */
  function redo(keep) {
    if (!draft || draft.busy || isLeaving()) return;
    place = keep;
    if (draft.ended || (keep === 0 && isOutmoded())) restart();
    else draft.redo(keep);
  }

  function changed() {
    const hadFocus = element.contains(document.activeElement);
    const isNew = draw();
    onChange();
    const { activeElement, body } = document;
    if (hadFocus && (activeElement === body || !activeElement?.checkVisibility())) keepFocus();
    if (isNew && !cover.hidden && !draft?.busy) element.scrollIntoView({ block: "nearest" });
  }

  /** The next key is still meant for the post, so it must not land in the secret. */
  function keepFocus() {
    if (!cover.checkVisibility()) home();
    else if (!enter()) text.focus({ preventScroll: true });
  }

  /** Moves the focus to the sentences, and says whether there were any. */
  function enter() {
    const stop = text.querySelector("[tabindex='0']");
    if (stop instanceof HTMLElement) stop.focus();
    return stop !== null && stop === document.activeElement;
  }

  /** @returns {boolean} Whether anything about the post has changed. */
  function draw() {
    const { shown = null, writing = null, index = 0, busy = false, ended = false } = draft ?? {};
    const total = writing?.parts ?? shown?.posts.length ?? 1;
    fill(heading, draft && title(writing?.part ?? index + 1, total));
    const fixed = isFixed();
    const now = JSON.stringify([shown, writing?.text, index, busy, ended, fixed]);
    if (now === drawn) return false;
    drawn = now;

    const post = writing ? undefined : draft?.post;
    const hasSentences = Boolean(post?.steerable) && !fixed && !ended;
    cover.hidden = !shown && !busy;
    cover.ariaBusy = String(busy);
    cover.classList.toggle("finished", Boolean(draft?.posts));
    element.classList.toggle("card", !cover.hidden);
    const [size, limit] = [(writing ?? post)?.length ?? 0, shown?.limit];
    fill(length, size > 0 && (limit ? t("lengthOf", size, limit) : t("length", size)));
    const wasInText = text.contains(document.activeElement);
    if (post && hasSentences) fill(text, ...sentenceLinks(post, redo, place));
    else fill(text, (writing ?? post)?.text);
    if (wasInText) keepFocus();

    pager.hidden = total === 1 || !post;
    previous.ariaDisabled = String(index === 0);
    next.ariaDisabled = String(index === total - 1);
    help.textContent = fixed ? t("threadFixed") : hasSentences ? t("redoHelp") : t("redoOnlyWhole");
    help.hidden = !post || ended;
    moves.hidden = (fixed && !ended) || !shown;
    another.ariaDisabled = String(busy);
    undo.ariaDisabled = String(busy || ended || !shown?.can_undo);
    const said = ended ? [t("draftEnded")] : (post && shown?.notes) || [];
    const warnings = said.map((note) => notice("warning", prose(note)));
    const others = post && !fixed && draft?.changedOthers && notice("info", t("othersChanged"));
    fill(notes, others, ...warnings);
    fill(spoken, post && !busy && t("sayFinished", post.text));
    return true;
  }

  // The last word and Cancel stay in view as the post grows.
  new ResizeObserver(() => draft?.busy && element.scrollIntoView({ block: "nearest" })).observe(
    element,
  );
  rove(text);
  document.addEventListener("keydown", ({ key, isComposing }) => {
    if (key === "Escape" && !isComposing && isUsable(element)) draft?.job.stop();
  });
  onLock(close);

  return { element, start, close, draw, enter, draft: () => draft };
}

/**
 * @param {number} number
 * @param {number} total
 */
function plainTitle(number, total) {
  return total > 1 ? t("postOf", number, total) : t("yourPost");
}

/**
 * @param {"back" | "next"} direction
 * @param {string} label
 * @param {() => void} action
 */
function pagerButton(direction, label, action) {
  return button(icon(direction), action, { class: "plain", "aria-label": label, title: label });
}
