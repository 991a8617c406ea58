/** What Copy last put on the clipboard. It can still be pasted, whatever becomes of its draft. */

import { button } from "../../ui/controls.js";
import { fill } from "../../ui/dom.js";
import { notice, noticeArea } from "../../ui/notice.js";
import { t } from "../../ui/strings.js";
import { isCutOff } from "./recipient.js";

export class LeftOnClipboard {
  element = noticeArea();
  /** @type {{posts: string, contactId: string} | null} */
  #left = null;
  #earlier = notice("info", t("copiedEarlier"));
  #cutOff = notice(
    "error",
    t("copiedCutOff"),
    button(t("dismiss"), () => this.forget()),
  );

  /**
   * @param {string} posts All of the cover as JSON, of which one post was copied.
   * @param {string} contactId
   */
  remember(posts, contactId) {
    this.#left = { posts, contactId };
  }

  forget() {
    this.#left = null;
    fill(this.element);
  }

  /** @param {string[] | null} waiting The cover on offer, until some of it is handed over. */
  draw(waiting) {
    const left = this.#left;
    let warning = null;
    if (left && isCutOff(left.contactId)) warning = this.#cutOff;
    else if (left && waiting && left.posts !== JSON.stringify(waiting)) warning = this.#earlier;
    if (this.element.firstChild !== warning) fill(this.element, warning);
  }
}
