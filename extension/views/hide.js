/** Hide: the secret, whom it is for, the way in which its cover is written, and the handing over. */

import { DaemonError, isDownloading } from "../daemon/client.js";
import { contactById, onLock, onRemoval, session, watch } from "../daemon/session.js";
import { isUsable } from "../ui/chords.js";
import { lineBreaker, onEnter } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { fill, h } from "../ui/dom.js";
import { stepChanged } from "../ui/keyboard.js";
import { onLeftAlone } from "../ui/left-alone.js";
import { failure, notice, noticeArea } from "../ui/notice.js";
import { named, t } from "../ui/strings.js";
import { sendAgain } from "./hide/again.js";
import { arrivals } from "./hide/arrivals.js";
import { handover } from "./hide/cover.js";
import { hideFields } from "./hide/fields.js";
import { putAwayNotice } from "./hide/put-away.js";
import { canBeWrittenTo } from "./hide/recipient.js";
import { Target } from "./hide/target.js";
import { writtenWay } from "./hide/written.js";
import { dismissLosses, noteAtStake, reportLoss } from "./losses.js";
import { ownWay } from "./own/way.js";
import { setPartner } from "./partner.js";

/** @import {Task} from "../tab/index.js" */
/** @import {Values} from "./hide/fields.js" */
/** @import {Manner} from "./hide/ways.js" */
/** @typedef {{contactId: string, host: string, post: string}} Reply With the post that is answered. */
/** @typedef {Manner & {contactId: string, values: Values}} Written What a cover is written from. */

/**
 * @param {Task | null} firstTask
 * @param {() => void} addContact
 */
export async function hideView(firstTask, addContact) {
  let written = /** @type {Written | null} */ (null);
  /** What the user has asked for that would drop a thread, until they confirm it. */
  let dropFor = /** @type {Manner | null} */ (null);

  const target = new Target((task) => take(task));
  const fields = await hideFields(target, addContact);
  const { secret, to } = fields;
  const element = h("div", { class: "stack hide" });
  const endLine = lineBreaker(secret);

  /** A cover is on offer only while every field is what it was written from. */
  const isCurrent = () => JSON.stringify(written?.values) === JSON.stringify(fields.values());
  const wayOf = (/** @type {string} */ name) => (name === "own" ? ways.own : ways.written);
  const writer = () => written && wayOf(written.values.way);
  const offered = () => (isCurrent() && writer()?.offered()) || null;
  /** Whether the cover carries all that the fields hold. A decoy does not carry a typed secret. */
  const mayClose = () => isCurrent() && !(written?.decoy && fields.hasSecret());
  /** Whether the secret has been neither inserted nor copied, as it now stands. */
  const isUnsent = () => fields.hasSecret() && !(mayClose() && cover.allHanded());
  const writtenFor = () => contactById(written?.contactId ?? "")?.name ?? "";
  const cover = handover({
    target,
    offered,
    contactId: () => written?.contactId ?? "",
    secret: fields.secretText,
    mayClose: () => mayClose() && !ways.own.hasUnsentText(),
    staysBehind,
    home,
    onHanded,
  });
  const [problems, droppedCover] = [noticeArea(), noticeArea()];
  const putAway = putAwayNotice(askToGoBack);
  const again = sendAgain(sendAlsoTo, () => {
    draw();
    home();
  });
  const [underSecret, underCover] = [0, 1].map(() => h("div", { class: "slot" }));
  const frame = { fields, target, cover, write, discard, redraw: draw, home, pointAtFault, title };
  const ways = { written: writtenWay(frame), own: ownWay(frame) };
  const { take, reply } = arrivals(frame, {
    written: () => written,
    finished: () => writer()?.finished(),
    ...{ mayClose, isUnsent, blank, goBack },
  });

  function home() {
    if (isUsable(fields.home())) fields.home().focus({ preventScroll: true });
  }

  /** @param {unknown} error */
  function pointAtFault(error) {
    const control = error instanceof DaemonError && fields.atFault(error.code);
    if (!control || !isUsable(control) || control === document.activeElement) return;
    stepChanged();
    control.focus();
  }

  /**
   * @param {number} number
   * @param {number} total
   */
  function title(number, total) {
    const name = writtenFor();
    if (written?.decoy) return named("decoyFor", name);
    return total > 1 ? named("postFor", name, number, total) : named("coverFor", name);
  }

  function draw() {
    fields.draw();
    const current = isCurrent();
    if (!current && writer()?.outlastsChanges() === false) return discard();
    cover.draw();
    for (const way of Object.values(ways)) {
      const isChosen = way === wayOf(fields.way.value());
      way.draw({ isChosen, isCurrent: current && way === writer() });
    }
    const isSent = mayClose() && cover.allHanded() && !written?.decoy;
    again.draw(isSent ? underCover : !written && !fields.hasSecret() ? underSecret : null);

    const midway = cover.midway();
    noteAtStake("thread", midway !== null);
    noteAtStake("text", ways.own.hasUnsentText());
    const manner = dropFor;
    // While a thread in the user's own words is put away, its editor is hidden too. So the notice
    // must offer to drop the thread.
    const hidesText = writer() === ways.own && fields.way.value() === "own";
    const drop = manner ? () => begin(manner) : hidesText ? discard : null;
    const isPutAway = (written !== null && !current) || manner !== null;
    putAway.draw(isPutAway ? { name: writtenFor(), midway, drop } : null);
  }

  function onHanded() {
    if (written && !written.decoy && cover.allHanded()) {
      const { secret, file } = written.values;
      again.remember({ secret: String(secret), file }, written.contactId);
    }
    draw();
    again.element.scrollIntoView({ block: "nearest" });
  }

  /** Empties the window if it should stay open behind the page, and says whether it should. */
  function staysBehind() {
    if (!again.hasOffer() && !isDownloading()) return false;
    target.forgetText();
    blankForSameBox();
    home();
    window.scrollTo(0, 0);
    return true;
  }

  /**
   * @param {string} contactId
   * @param {import("./hide/again.js").Carried} carried
   */
  function sendAlsoTo(contactId, carried) {
    if (written) blankForSameBox();
    to.choose(contactId);
    fields.carry(carried);
    draw();
    home();
    // The other ways first need a look at the thread, or a text.
    if (fields.way.value() === "quick") write({});
  }

  function goBack() {
    dropFor = null;
    if (written) fields.restore(written.values);
    draw();
    home();
  }

  async function askToGoBack() {
    const now = fields.values();
    const isNew = now.secret !== written?.values.secret || now.file !== written?.values.file;
    const mustAsk = fields.hasSecret() && isNew;
    if (!mustAsk || (await confirmed(t("backQuestion"), t("backHelp"), t("backAnyway")))) goBack();
    else home();
  }

  function onEnterKey() {
    endLine();
    // The cursor stays in the secret, since its next line must not be typed into the public text.
    const awaitsText = fields.way.value() === "own" && !ways.own.hasText();
    if (awaitsText || (mayClose() && writer()?.isUnderWay())) home();
    else write({});
  }

  /** @param {Manner} manner */
  function write(manner) {
    leaveFields();
    if (!cover.midway()) return begin(manner);
    dropFor = manner;
    draw();
    putAway.element.scrollIntoView({ block: "nearest" });
  }

  /**
   * The cursor leaves the lead, which is public, and the lists, where an arrow would choose anew.
   * It stays in the user's own text, whose next words are not meant for the secret.
   */
  function leaveFields() {
    if (!ways.own.element.contains(document.activeElement)) home();
    secret.setSelectionRange(secret.value.length, secret.value.length);
  }

  /** @param {Manner} manner */
  function begin(manner) {
    const { decoy } = manner;
    leaveFields();
    clearNotices();
    try {
      if (!fields.hasSecret() && !decoy) throw new DaemonError("bad_secret", t("errorNoSecret"));
      const params = fields.params();
      discard();
      written = { decoy, contactId: params.contact_id, values: fields.values() };
      writer()?.start(manner, params);
      if (!decoy && !again.holds(fields.carried())) again.forget();
      setPartner(params.contact_id);
      fields.way.remember();
      if (!ways.own.hasUnsentText()) fields.way.release();
      dismissLosses();
    } catch (error) {
      fill(problems, failure(error));
      draw();
      pointAtFault(error);
    }
  }

  function discard() {
    const last = writer();
    [written, dropFor] = [null, null];
    cover.reset();
    last?.close();
    draw();
  }

  function blank() {
    if (isCurrent()) cover.inBox.outlastDraft();
    fields.clear();
    if (!ways.own.hasUnsentText()) fields.way.release();
    clearNotices();
    discard();
  }

  function blankForSameBox() {
    blank();
    fields.offerThread(target.box?.thread ?? "", false);
  }

  function clearNotices() {
    fill(problems);
    fill(droppedCover);
  }

  /** @param {import("../daemon/session.js").LockCause} cause */
  function dropEverything(cause) {
    const midway = cover.midway();
    if (midway) reportLoss(cause, t("lostThread", midway.handed, midway.total));
    else if (isUnsent()) reportLoss(cause, t("lostSecret"));
    if (ways.own.hasUnsentText()) reportLoss(cause, t("lostText"));
    target.forgetText();
    cover.inBox.forget();
    cover.onClipboard.forget();
    again.forget();
    blank();
    ways.own.clear();
    draw();
  }

  /**
   * The secret stays, since the user may want to send it to someone else.
   * @param {string} contactId
   */
  function dropCoverFor(contactId) {
    if (written?.contactId !== contactId) return;
    discard();
    fill(droppedCover, notice("warning", t("coverOfRemoved")));
  }

  fill(
    element,
    h("h1", { class: "unseen" }, t("tabHide")),
    fields.secretElement,
    underSecret,
    ...fields.elements,
    cover.inBox.element,
    cover.onClipboard.element,
    putAway.element,
    droppedCover,
    problems,
    ways.written.element,
    ways.own.element,
    underCover,
  );
  for (const control of fields.lines) onEnter(control, onEnterKey);
  element.addEventListener("input", () => {
    clearNotices();
    draw();
  });
  element.addEventListener("change", draw);
  window.addEventListener("beforeunload", (event) => {
    if (cover.midway() || ways.own.hasUnsentText()) event.preventDefault();
  });
  onLock(dropEverything);
  onRemoval(dropCoverFor);
  onLeftAlone(() => {
    again.forget();
    again.draw(null);
  });
  watch(
    () => session.contacts,
    () => {
      for (const contact of session.contacts)
        if (!canBeWrittenTo(contact)) dropCoverFor(contact.id);
      draw();
    },
  );
  // A complaint that there is no contact, or that one lacks a way, may no longer be true.
  watch(
    () => session.contacts.map(({ id, ways }) => [id, ways]),
    () => fill(problems),
  );
  if (firstTask) take(firstTask);
  return { element, take, reply };
}
