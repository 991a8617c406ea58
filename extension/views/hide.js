/** Hide: the secret, whom it is for, and the writing of its cover. */

import { DaemonError, request } from "../daemon/client.js";
import { session, watch } from "../daemon/session.js";
import { button, field, input, onEnter, textarea } from "../ui/controls.js";
import { fill, focusStart, h, row, stack } from "../ui/dom.js";
import { Job } from "../ui/job.js";
import { notice, noticeArea } from "../ui/notice.js";
import { t } from "../ui/strings.js";
import { coverCard, draftCard } from "./cover.js";
import { limitChoice } from "./limit.js";
import { recipientChoice } from "./recipient.js";
import { Target } from "./target.js";

/**
 * @param {import("../tab/index.js").Task | null} task
 * @param {() => void} addContact
 */
export async function hideView(task, addContact) {
  const to = await recipientChoice(addContact);
  const secret = textarea({ rows: 3, class: "growing", "data-start": true });
  const wasInPage = noticeArea();
  const lead = input({ placeholder: t("leadExample") });
  const limit = limitChoice(task);
  const target = task && new Target(task, offer, onNewBox);
  const job = new Job();
  const output = stack();
  const writeButton = button(t("write"), write, { class: "primary" });
  const writeRow = row(writeButton, h("span", { class: "hint" }, t("writeKeys")));
  const outdated = notice("info", t("coverOutdated"));

  /** The last cover, with the inputs it was written from. */
  let written = /** @type {{inputs: string, card: ReturnType<typeof coverCard>} | null} */ (null);
  /** The cover being written, with the inputs it is being written from. */
  let draft = /** @type {{inputs: string, card: ReturnType<typeof draftCard>} | null} */ (null);

  const inputs = () => JSON.stringify([secret.value, to.list.value, lead.value, limit.value()]);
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
    if (!secret.value) throw new DaemonError("bad_secret", t("errorNoSecret"));
    const recipient = to.require();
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
    to.remember();
  }

  /** @param {import("../tab/index.js").Task} from */
  function offer({ text }) {
    if (secret.value || !text) return false;
    secret.value = text;
    secret.select();
    fill(wasInPage, notice("warning", t("secretWasInPage")));
    return true;
  }

  /** @param {import("../tab/index.js").Task} newTask */
  function onNewBox(newTask) {
    if (!written?.card.unfinished()) limit.follow(newTask);
    draw();
    written?.card.boxChanged();
    (offered() ?? secret).focus();
  }

  const element = stack(
    h("h1", { class: "unseen" }, t("tabHide")),
    h("div", { class: "stack tight" }, field(t("secret"), secret), wasInPage),
    h("div", { class: "columns" }, field(t("to"), to.list), limit.field),
    limit.customField,
    to.notes,
    field(t("lead"), lead),
    target?.element,
    writeRow,
    job.element,
    output,
  );

  if (task) offer(task);
  for (const control of [secret, to.list, lead, limit.custom]) onEnter(control, write);
  element.addEventListener("input", () => {
    job.clear();
    draw();
  });
  element.addEventListener("keydown", ({ key }) => key === "Escape" && job.cancel());
  window.addEventListener("beforeunload", (event) => {
    if (written?.card.unfinished()) event.preventDefault();
  });
  watch(() => session.contacts, draw);
  return element;
}
