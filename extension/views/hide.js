/** Hide: the secret, whom it is for, and the writing of its cover. */

import { DaemonError, request } from "../daemon/client.js";
import { session, watch } from "../daemon/session.js";
import { button, field, input, onEnter, select, setChoices, textarea } from "../ui/controls.js";
import { fill, focusStart, h, row, stack } from "../ui/dom.js";
import { Job } from "../ui/job.js";
import { notice, noticeArea } from "../ui/notice.js";
import { t } from "../ui/strings.js";
import { contactProblem } from "./contact-problem.js";
import { coverCard, draftCard } from "./cover.js";
import { limitChoice } from "./limit.js";
import { Target } from "./target.js";

/**
 * @param {import("../tab/index.js").Task | null} task
 * @param {() => void} addContact
 */
export async function hideView(task, addContact) {
  const { lastContact } = await chrome.storage.session.get("lastContact");
  const secret = textarea({ rows: 3, "data-start": true });
  const to = select();
  const lead = input({ placeholder: t("leadExample") });
  const limit = limitChoice(task);
  const target = task && new Target(task, onNewBox);
  const job = new Job();
  const contactNotes = noticeArea();
  const output = stack();
  const writeButton = button(t("write"), write, { class: "primary" });
  const writeRow = row(writeButton, h("span", { class: "hint" }, t("writeKeys")));
  const outdated = notice("info", t("coverOutdated"));

  /** The last cover, with the inputs it was written from. */
  let written = /** @type {{inputs: string, card: ReturnType<typeof coverCard>} | null} */ (null);
  /** The cover being written, with the inputs it is being written from. */
  let draft = /** @type {{inputs: string, card: ReturnType<typeof draftCard>} | null} */ (null);

  // A safety code names a key and a profile, so it outlasts a rename and is not a name itself.
  const contact = () => session.contacts.find(({ safety_code }) => safety_code === to.value);
  const inputs = () => JSON.stringify([secret.value, to.value, lead.value, limit.value()]);
  const offered = () => (!draft && written?.inputs === inputs() ? written.card : null);

  /** A cover is on offer only while every input is what it was written from. */
  function draw() {
    if (draft && draft.inputs !== inputs()) job.cancel();
    const card = draft?.card ?? offered();
    const shown = card?.element ?? (written && outdated);
    if (output.firstChild !== shown) fill(output, shown);
    writeRow.hidden = card !== null;
  }

  async function write() {
    if (job.running) return;
    const card = offered();
    if (card) return card.focus();
    if (session.phase !== "ready") focusStart(document.querySelector(".gate") ?? output);
    await job.runWhenReady(writeCover);
  }

  /** @param {Required<import("../daemon/types.js").Watch>} watch */
  async function writeCover({ signal, onProgress }) {
    const recipient = contact();
    if (!secret.value) throw new DaemonError("bad_secret", t("errorNoSecret"));
    if (!recipient) throw new DaemonError("unknown_contact", t("errorNoContact"));
    limit.check();
    const params = { to: recipient.name, secret: secret.value, lead: lead.value, ...limit.value() };
    const mine = { inputs: inputs(), card: draftCard(recipient.name, limit.size()) };
    const endDraft = () => {
      if (draft !== mine) return;
      draft = null;
      draw();
    };
    signal.addEventListener("abort", endDraft);
    draft = mine;
    // The cursor waits in the secret field, where a second Enter that comes early does no harm.
    if (!element.querySelector(".field :focus")) secret.focus({ preventScroll: true });
    draw();
    try {
      const cover = await request("hide", params, {
        signal,
        onProgress(progress) {
          onProgress(progress);
          mine.card.show(progress);
        },
      });
      const rewrite = () => job.runWhenReady(writeCover);
      const card = coverCard(cover, { ...params, target, rewrite });
      written = { inputs: mine.inputs, card };
    } finally {
      endDraft();
    }
    offered()?.focus();
    chrome.storage.session.set({ lastContact: recipient.safety_code });
  }

  /** @param {import("../tab/index.js").Task} newTask */
  function onNewBox(newTask) {
    if (!written?.card.unfinished()) limit.follow(newTask);
    draw();
    written?.card.boxChanged();
    (offered() ?? secret).focus();
  }

  function drawContactNotes() {
    const chosen = contact();
    const none = session.phase === "ready" && !chosen;
    fill(
      contactNotes,
      none && notice("info", t("noContacts"), button(t("addContact"), addContact)),
      chosen && contactProblem(chosen),
    );
  }

  const element = stack(
    h("h1", { class: "unseen" }, t("tabHide")),
    h(
      "div",
      { class: "stack tight" },
      field(t("secret"), secret),
      task?.text && notice("warning", t("secretWasInPage")),
    ),
    h("div", { class: "columns" }, field(t("to"), to), limit.field),
    limit.customField,
    contactNotes,
    field(t("lead"), lead),
    target?.element,
    writeRow,
    output,
    job.element,
  );

  secret.value = task?.text ?? "";
  secret.select();
  for (const control of [secret, lead, limit.custom]) onEnter(control, write);
  element.addEventListener("input", () => {
    job.clear();
    draw();
  });
  to.addEventListener("input", drawContactNotes);
  element.addEventListener("keydown", ({ key }) => key === "Escape" && job.cancel());
  window.addEventListener("beforeunload", (event) => {
    if (written?.card.unfinished()) event.preventDefault();
  });
  watch(
    () => [session.contacts, session.phase === "ready"],
    () => {
      /** @type {[string, string][]} */
      const choices = session.contacts.map(({ safety_code, name }) => [safety_code, name]);
      setChoices(to, choices, to.value || String(lastContact));
      drawContactNotes();
      draw();
    },
  );
  return element;
}
