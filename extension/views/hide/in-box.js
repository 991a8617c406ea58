/** What Insert last left in a box. It can still be sent from there, whatever becomes of its draft. */

import { showBox, whenChanged } from "../../tab/index.js";
import { button } from "../../ui/controls.js";
import { fill } from "../../ui/dom.js";
import { notice, noticeArea } from "../../ui/notice.js";
import { t } from "../../ui/strings.js";
import { sameWords } from "./insertion.js";
import { isCutOff } from "./recipient.js";

/** @import {Box, Task} from "../../tab/index.js" */
/** @import {Offer} from "./cover.js" */

/**
 * @typedef {object} Left
 * @property {Box} box
 * @property {string} held
 * @property {string} contactId
 * @property {Offer | null} draft
 * @property {HTMLElement} warning
 * @property {HTMLElement} [fromAfar] The warning for when another box is chosen, or none.
 * @property {HTMLElement} [cutOff] The warning for when the contact has been removed or revoked.
 * @property {boolean} [awaitsSecret]
 */

/**
 * Names the box, since "the box" would be taken for the one that is chosen now.
 * @param {Box} box
 */
const siteOf = (box) => URL.parse(box.address)?.host || t("earlierBoxNoSite");

/** @param {Box} box */
const showButton = (box) =>
  button(t("earlierBoxShow"), () => showBox(box), { "data-deliberate": true });

/** @param {Left} left */
const cutOffWarning = ({ box }) =>
  notice("error", t("earlierBoxCutOff", siteOf(box)), showButton(box));

/** @param {Left} left */
function earlierBoxWarning({ box, draft, awaitsSecret }) {
  const site = siteOf(box);
  if (!draft) return notice("error", t("earlierBoxSpoilt", site), showButton(box));
  const words = awaitsSecret ? t("earlierBoxHolds", site) : t("earlierBoxOutdated", site);
  return notice("warning", words, showButton(box));
}

export class LeftInBox {
  element = noticeArea();
  /** @type {Left | null} */
  #left = null;
  #watching = new AbortController();

  get text() {
    return this.#left?.held ?? "";
  }

  /**
   * Keeps a warning ready until the box changes.
   * @param {Box} box
   * @param {string} held
   * @param {string} contactId
   * @param {Offer | null} draft Null if the box must not be sent, whichever draft is on offer.
   * @param {HTMLElement} warning
   */
  async remember(box, held, contactId, draft, warning) {
    this.forget();
    if (!held) return;
    this.#left = { box: { ...box, text: "" }, held, contactId, draft, warning };
    this.#watching = new AbortController();
    if (await whenChanged(box, held, this.#watching.signal)) this.forget();
  }

  /**
   * A box gets a new key each time it is chosen, so it is known again by its place and its text.
   * @param {Task} task
   */
  recognise({ box, text }) {
    const left = this.#left;
    if (!left || box?.tabId !== left.box.tabId || box.frameId !== left.box.frameId) return;
    if ([text, `${box.kept} ${text}`].some((it) => sameWords(it, left.held)))
      left.box.key = box.key;
  }

  forget() {
    this.#watching.abort();
    this.#left = null;
    fill(this.element);
  }

  /** The window is being emptied. A good cover needs no warning until another secret is typed. */
  outlastDraft() {
    if (!this.#left?.draft) return;
    this.#left.warning = notice("warning", t("lastCoverInBox"));
    this.#left.fromAfar = undefined;
    this.#left.awaitsSecret = true;
  }

  /**
   * @param {Offer | null} offered The warning shows unless this is the draft that was inserted.
   * @param {boolean} hasSecret
   * @param {Box | null} chosen
   */
  draw(offered, hasSecret, chosen) {
    const left = this.#left;
    const isOutdated = left && (!left.draft || left.draft !== offered);
    let warning = null;
    if (left && isCutOff(left.contactId)) {
      left.cutOff ??= cutOffWarning(left);
      warning = left.cutOff;
    } else if (isOutdated && (hasSecret || !left.awaitsSecret)) {
      left.fromAfar ??= earlierBoxWarning(left);
      warning = chosen?.key === left.box.key ? left.warning : left.fromAfar;
    }
    if (this.element.firstChild !== warning) fill(this.element, warning);
  }
}
