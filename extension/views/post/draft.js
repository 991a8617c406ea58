/** The window's side of a draft in the daemon: posts that a model writes whole, and writes again. */

import { DaemonError, request } from "../../daemon/client.js";
import { Job } from "../../ui/job.js";
import { t } from "../../ui/strings.js";

/** @import {Draft as Shown, Watch} from "../../daemon/types.js" */
/** @typedef {{contact_id?: string, secret?: string}} Order For `draft.start`. */

export class Draft {
  job = new Job();
  /** @type {Shown | null} Null until the daemon has written it. */
  shown = null;
  /** @type {{text: string, length: number, part: number, parts: number} | null} The post so far. */
  writing = null;
  busy = false;
  /** The daemon no longer has it, so it can be neither changed nor handed over. */
  ended = false;
  /** The post on show. */
  index = 0;
  /** Whether the last move also changed other posts, which the user may have read already. */
  changedOthers = false;
  #closed = false;
  #order;
  #onChange;
  #onRefused;

  /**
   * @param {Order} order
   * @param {() => void} onChange
   * @param {(error: unknown) => void} [onRefused] Called if the daemon fails to write.
   */
  constructor(order, onChange, onRefused) {
    this.#order = order;
    this.#onChange = onChange;
    this.#onRefused = onRefused;
  }

  get post() {
    return this.shown?.posts[this.index];
  }

  /** The posts that may be handed over. There are none while any is being written. */
  get posts() {
    return this.busy || this.ended ? null : (this.shown?.posts.map(({ text }) => text) ?? null);
  }

  start() {
    return this.#move("draft.start", { ...this.#order, whole: true });
  }

  /** @param {number} keep How many sentences of the post on show stay. */
  async redo(keep) {
    const { shown, post, index } = this;
    if (this.busy || !shown || !post) return;
    const dropped = post.phrases.slice(keep).join("") || post.text;
    const text = post.text.slice(0, post.text.length - dropped.length);
    this.writing = { text, length: 0, part: index + 1, parts: shown.posts.length };
    await this.#move("draft.redo", { draft: shown.draft, post: index, keep });
  }

  /** It turns to the post that has changed, since that may not be the one on show. */
  async undo() {
    const before = this.posts;
    if (!before || !this.shown?.can_undo) return;
    await this.#move("draft.undo", { draft: this.shown.draft });
    const changed = this.posts?.findIndex((text, index) => text !== before[index]) ?? -1;
    if (changed >= 0) this.turnTo(changed);
  }

  /** @param {number} index */
  turnTo(index) {
    if (this.busy || !this.shown?.posts[index]) return;
    this.index = index;
    this.#onChange();
  }

  /** Tells the daemon that the posts are leaving, so that it counts the message as sent. */
  async release() {
    const taking = request("draft.take", { draft: this.shown?.draft });
    const { posts, notes } = await this.#noting(taking);
    if (JSON.stringify(posts) === JSON.stringify(this.posts)) return notes;
    await this.#move("draft.show", { draft: this.shown?.draft });
    throw new DaemonError("bad_pick", t("errorPostChanged"));
  }

  /**
   * Whether the cover still opens with a box's text in place of one post; null if that is unknown.
   * @param {number} index
   * @param {string} held
   */
  async opens(index, held) {
    const params = { draft: this.shown?.draft, post: index, text: held.toWellFormed() };
    const checked = await request("draft.check", params).catch(() => null);
    return checked?.opens ?? null;
  }

  close() {
    this.#closed = true;
    this.job.cancel();
    // The daemon drops a connection's drafts with it, so a failure leaves nothing behind.
    if (this.shown) request("draft.close", { draft: this.shown.draft }).catch(() => null);
  }

  /**
   * @param {"draft.start" | "draft.redo" | "draft.undo" | "draft.show"} method
   * @param {object} params
   */
  async #move(method, params) {
    this.busy = true;
    this.#onChange();
    let isAnswered = false;
    await this.job.runWhenReady(async (watch) => {
      try {
        this.#take(await this.#noting(request(method, params, this.#showing(watch))));
        isAnswered = true;
      } catch (error) {
        // The view says so itself when the draft has ended.
        if (this.ended) return;
        if (!watch.signal.aborted) this.#onRefused?.(error);
        throw error;
      }
    });
    if (this.#closed) return;
    // A move that was cancelled at its last word has still been made.
    if (!isAnswered && this.shown && !this.ended) {
      const now = await request("draft.show", { draft: this.shown.draft }).catch(() => null);
      if (now) this.#take(now);
    }
    [this.busy, this.writing] = [false, null];
    if (!this.#closed) this.#onChange();
  }

  /**
   * Notes whether an answer says that the draft has ended.
   * @template Answer
   * @param {Promise<Answer>} answer
   */
  async #noting(answer) {
    try {
      return await answer;
    } catch (error) {
      if (!(error instanceof DaemonError && error.code === "unknown_draft")) throw error;
      this.ended = true;
      if (!this.#closed) this.#onChange();
      throw error;
    }
  }

  /** @param {Shown} shown */
  #take(shown) {
    const before = this.shown?.posts ?? [];
    const changed = before.filter(({ text }, index) => text !== shown.posts[index]?.text);
    if (changed.length > 0) this.changedOthers = changed.length > 1;
    this.shown = shown;
    this.index = Math.min(this.index, shown.posts.length - 1);
  }

  /**
   * @param {Required<Watch>} watch
   * @returns {Watch}
   */
  #showing({ signal, onProgress }) {
    return {
      signal,
      onProgress: (progress) => {
        onProgress(progress);
        if (!progress.text) return;
        this.writing = progress;
        this.#onChange();
      },
    };
  }
}
