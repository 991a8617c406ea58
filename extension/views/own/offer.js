/** Posts whose swaps have all been read, as they are offered to Insert and Copy. */

import { DaemonError } from "../../daemon/client.js";
import { t } from "../../ui/strings.js";

/** @import {OwnDraft} from "./draft.js" */

/** A change to any swap makes another offer, so that a box which holds this one is warned of. */
export class OwnOffer {
  /** The post that is to be handed over. */
  index = 0;
  /** If the site refuses the post, the window is the only place that has the text. */
  staysOpen = true;
  #isReleased = false;
  #draft;
  #onTurn;

  /**
   * @param {OwnDraft} draft
   * @param {() => void} onTurn
   */
  constructor(draft, onTurn) {
    this.posts = draft.shown?.posts.map(({ text }) => text) ?? [];
    this.#draft = draft;
    this.#onTurn = onTurn;
  }

  get shown() {
    return this.#draft.shown;
  }

  /** @param {number} index */
  turnTo(index) {
    if (this.posts[index] === undefined) return;
    this.index = index;
    this.#onTurn();
  }

  /** Has the daemon read the posts back, and note that this text has been used. */
  async release() {
    if (this.#isReleased) return this.#laterWarnings();
    const { posts, notes } = await this.#draft.query("own.finish").catch((error) => {
      const hasEnded = error instanceof DaemonError && error.code === "unknown_draft";
      throw hasEnded ? new DaemonError(error.code, t("errorOwnEnded")) : error;
    });
    if (JSON.stringify(posts) !== JSON.stringify(this.posts)) {
      throw new DaemonError("needs_text", t("errorOwnChanged"));
    }
    this.#isReleased = true;
    return notes;
  }

  /** A failure holds nothing back: the posts have been read back, and some may be published. */
  async #laterWarnings() {
    const answer = await this.#draft.query("own.finish").catch(() => null);
    return answer?.notes ?? [];
  }

  /**
   * @param {number} index
   * @param {string} held
   */
  async opens(index, held) {
    const params = { post: index, text: held.toWellFormed() };
    const checked = await this.#draft.query("own.check", params).catch(() => null);
    return checked?.opens ?? null;
  }
}
