/** Hands a finished cover over, post by post: into the box, or to the clipboard. */

import { isDownloading } from "../../daemon/client.js";
import { session } from "../../daemon/session.js";
import { insert, whenLeft, whenSent } from "../../tab/index.js";
import { chordButton, chordLabel, withChord } from "../../ui/chords.js";
import { button, copyButton } from "../../ui/controls.js";
import { fill, h, hint, row } from "../../ui/dom.js";
import { failure, notice, noticeArea } from "../../ui/notice.js";
import { t } from "../../ui/strings.js";
import { LeftInBox } from "./in-box.js";
import { alterationWarning, insertionWarning, isCut, sameWords } from "./insertion.js";
import { LeftOnClipboard } from "./on-clipboard.js";

/** @import {Box} from "../../tab/index.js" */
/** @import {Child} from "../../ui/dom.js" */

/**
 * @typedef {object} Offer A cover, whichever way wrote it.
 * @property {string[] | null} posts Null until all are finished.
 * @property {number} index The post on show.
 * @property {(index: number) => void} turnTo
 * @property {(index: number, held: string) => Promise<boolean | null>} opens Whether the cover
 *   still opens with a box's text in place of one post; null if that is unknown.
 * @property {{notes: string[]} | null} shown What the daemon has said of it, which is on show.
 * @property {() => Promise<string[]>} release Must succeed before a post leaves the window. It gives
 *   all that the daemon has to say of it now.
 * @property {boolean} [staysOpen] The window holds work that the user may still want after Insert.
 */

const CHORD = "Shift+Enter";

/**
 * @param {object} context
 * @param {import("./target.js").Target} context.target
 * @param {() => Offer | null} context.offered The draft, while it is for what the fields hold.
 * @param {() => string} context.contactId Whom it is for.
 * @param {() => string} context.secret What the secret's field holds.
 * @param {() => boolean} context.mayClose Whether closing the window would lose nothing.
 * @param {() => boolean} context.staysBehind Clears the window, if it has more to offer later.
 * @param {() => void} context.home
 * @param {() => void} context.onHanded
 */
export function handover(context) {
  const { target, offered, contactId, secret, mayClose, staysBehind, home, onHanded } = context;
  /** @type {Map<number, "inserted" | "copied">} By the index of the post. */
  const handed = new Map();
  let total = 0;
  let inserting = false;
  let waiting = new AbortController();
  /** The post on show, which the notes are about. */
  let current = "";
  /** The posts that `handed` is about. */
  let counted = "";
  /** Counts the drafts, so that an insertion can tell that its own has been dropped meanwhile. */
  let generation = 0;
  /** @type {Set<string>} A warning holds a post back only the first time. */
  const warned = new Set();
  const inBox = new LeftInBox();
  const onClipboard = new LeftOnClipboard();

  const insertButton = chordButton(t("insert"), CHORD, () => insertPost(false), {
    class: "primary",
    "data-deliberate": true,
  });
  const copy = copyButton(t("copy"), textToCopy, {}, onCopied);
  const copyKeys = hint();
  const notes = noticeArea();
  const advice = hint();
  const element = h("div", { class: "stack tight" }, row(insertButton, copy, copyKeys), notes);

  function draw() {
    const draft = offered();
    const posts = draft?.posts;
    inBox.draw(draft, secret() !== "", target.box);
    const isHanded = handed.size > 0 && counted === JSON.stringify(posts);
    onClipboard.draw((!isHanded && posts) || null);
    element.hidden = advice.hidden = !posts;
    if (!draft || !posts) return;
    total = posts.length;
    // Posts that have been written again are not the ones that were handed over.
    if (counted !== JSON.stringify(posts)) handed.clear();
    counted = JSON.stringify(posts);
    if (current !== posts[draft.index]) {
      current = posts[draft.index];
      fill(notes, handed.has(draft.index) && notice("info", t("postAlreadyHanded")));
    }
    // Without a box, Copy is the way out, and takes Insert's chord.
    insertButton.hidden = !target.box;
    copy.className = target.box ? "plain" : "primary";
    withChord(copy, CHORD);
    if (target.box) copy.removeAttribute("aria-keyshortcuts");
    fill(copyKeys, !target.box && chordLabel(CHORD));
    const replacesMore = target.box?.text.trim() && target.box.text.trim() !== secret().trim();
    const advices = [total > 1 && t("adviceThread", total), replacesMore && t("adviceReplaces")];
    advice.textContent = [...advices, t("adviceAround")].filter(Boolean).join(" ");
  }

  /** @param {Child} message */
  function tell(message) {
    draw();
    fill(notes, message);
    notes.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {Offer} draft
   * @returns {Promise<boolean>} Whether its posts may leave the window, and are still on offer.
   */
  async function released(draft) {
    const asked = JSON.stringify([draft.posts, draft.index]);
    try {
      const said = await draft.release();
      const fresh = said.filter((it) => !warned.has(it) && !draft.shown?.notes.includes(it));
      if (fresh.length > 0 && draft === offered()) {
        for (const warning of fresh) warned.add(warning);
        tell(notice("warning", [...fresh, t("postHeldBack")].join(" ")));
        return false;
      }
    } catch (error) {
      if (draft === offered()) tell(failure(error));
      return false;
    }
    return draft === offered() && asked === JSON.stringify([draft.posts, draft.index]);
  }

  async function textToCopy() {
    const draft = offered();
    return draft && (await released(draft)) ? current : null;
  }

  function onCopied() {
    const index = offered()?.index ?? 0;
    onClipboard.remember(counted, contactId());
    handed.set(index, handed.get(index) ?? "copied");
    onHanded();
    if (handed.size === 1 && secret() && target.box?.text.includes(secret())) {
      tell(notice("warning", t("copiedOverSecret")));
    } else if (handed.size < total) {
      const goOn = button(t("showPost", firstUnhanded() + 1), () =>
        offered()?.turnTo(firstUnhanded()),
      );
      tell(notice("success", t("postCopied", index + 1), goOn));
    }
  }

  const firstUnhanded = () => [...Array(total).keys()].find((index) => !handed.has(index)) ?? 0;

  /** @param {boolean} overwrite */
  async function insertPost(overwrite) {
    const draft = offered();
    const { box } = target;
    if (inserting || !box || !draft?.posts) return;
    const { posts, index } = draft;
    home();
    let typed = false;
    const listening = new AbortController();
    const noteTyping = (/** @type {KeyboardEvent} */ { repeat }) => {
      typed ||= !repeat;
    };
    window.addEventListener("keydown", noteTyping, { capture: true, signal: listening.signal });
    inserting = true;
    const [began, writtenFor] = [generation, contactId()];
    if (!(await released(draft))) {
      inserting = false;
      return listening.abort();
    }
    const options = { secret: secret(), overwrite, keep: target.keep.checked };
    const { outcome, held } = await insert(box, posts[index], options);
    // What is left of a cut post may open, but it would end in the middle of a sentence.
    const wasCut = outcome === "differs" && isCut(held, posts[index]);
    const mayOpen = outcome === "differs" && !wasCut && held.trim() !== "";
    const opens = mayOpen ? await draft.opens(index, held) : outcome === "exact";
    inserting = false;

    const unsent = posts.findIndex((post) => sameWords(post, held)) + 1;
    const warning = () =>
      insertionWarning(
        { outcome, held },
        { unsent, opens, wasCut, replace: () => insertPost(true) },
      );
    const isWritten = ["exact", "differs", "holdsSecret"].includes(outcome);
    if (isWritten && session.phase === "ready") {
      const outdated = opens ? notice("warning", t("coverInBoxOutdated")) : warning();
      inBox.remember(box, held, writtenFor, opens ? draft : null, outdated);
    }
    if (began !== generation) draw();
    else if (!opens && isWritten && held) {
      tell(null);
      inBox.element.scrollIntoView({ block: "nearest" });
    } else if (!opens) tell(warning());
    else {
      const altered = alterationWarning(held, posts[index]);
      const shouldClose = () => !altered && !typed && !draft.staysOpen && mayClose();
      await onInserted(draft, box, index, held, shouldClose);
      if (altered) tell(altered);
    }
    listening.abort();
  }

  /**
   * @param {Offer} draft
   * @param {Box} box
   * @param {number} index
   * @param {string} held The post, as the box has it.
   * @param {() => boolean} shouldClose No if the user is typing, since that would go on in the page.
   */
  async function onInserted(draft, box, index, held, shouldClose) {
    handed.set(index, "inserted");
    onHanded();
    waiting.abort();
    waiting = new AbortController();
    const { signal } = waiting;
    if (handed.size === total) {
      const finish = () => target.leave(mayClose, () => isDownloading() && staysBehind());
      const done = button(t("done"), finish, { "data-deliberate": true });
      const words = h("span", {}, total > 1 ? t("threadInserted") : t("coverInserted"));
      tell(notice("success", words, mayClose() && done));
      whenLeft(box, held, signal).then((state) => {
        if (state) words.textContent = total > 1 ? t("threadLeftBox") : t("coverLeftBox");
      });
      if (total === 1) await target.leave(shouldClose, staysBehind);
      return;
    }
    const next = firstUnhanded();
    draft.turnTo(next);
    tell(notice("success", t("postInserted", index + 1, next + 1)));
    whenSent(box, held, signal).then((state) => {
      if (signal.aborted) return;
      // A form that reloads its page takes the box away when the post is sent.
      if (state === "gone") tell(notice("info", t("postBoxGone", index + 1, next + 1)));
      else tell(notice("success", t("postSent", index + 1, next + 1)));
      home();
    });
  }

  return {
    element,
    advice,
    inBox,
    onClipboard,
    draw,
    /** How far a thread has come, if some of it is handed over and some is not. */
    midway: () => (handed.size > 0 && handed.size < total ? { handed: handed.size, total } : null),
    /** From then on no post may change, since those that have left would no longer fit it. */
    hasBegunThread: () => total > 1 && handed.size > 0,
    isInserting: () => inserting,
    allHanded: () => total > 0 && handed.size === total,
    allInserted: () =>
      total > 0 && [...handed.values()].filter((it) => it === "inserted").length === total,

    boxChanged() {
      waiting.abort();
      tell(target.box && notice("info", t("boxChanged", target.host)));
    },

    reset() {
      waiting.abort();
      handed.clear();
      warned.clear();
      generation++;
      [total, current] = [0, ""];
      fill(notes);
    },
  };
}
