/** Whom a secret is for. It is never guessed among several, since the wrong person could read it. */

import { DaemonError } from "../daemon/client.js";
import { session, watch } from "../daemon/session.js";
import { button, select, setChoices } from "../ui/controls.js";
import { fill } from "../ui/dom.js";
import { notice, noticeArea } from "../ui/notice.js";
import { t } from "../ui/strings.js";
import { contactProblem } from "./contact-problem.js";

/** @param {() => void} addContact */
export async function recipientChoice(addContact) {
  // Contacts go by their safety codes, which outlast a rename. Session storage is memory only.
  const { lastContact } = await chrome.storage.session.get("lastContact");
  const list = select();
  const notes = noticeArea();
  /** @param {unknown} code */
  const find = (code) => session.contacts.find(({ safety_code }) => safety_code === code);
  /** It stays when that contact is removed, so that no other takes its place unasked. */
  let chosen = "";

  function draw() {
    const { contacts, phase } = session;
    const only = contacts.length === 1 ? contacts[0] : undefined;
    chosen ||= (find(lastContact) ?? only)?.safety_code ?? "";
    const contact = find(chosen);
    /** @type {[string, string][]} */
    const choices = contacts.map(({ safety_code, name }) => [safety_code, name]);
    setChoices(list, contact ? choices : [["", t("toChoose")], ...choices], chosen);
    const none = phase === "ready" && contacts.length === 0;
    fill(
      notes,
      none && notice("info", t("noContacts"), button(t("addContact"), addContact)),
      contact && contactProblem(contact),
    );
  }

  list.addEventListener("input", () => {
    chosen = list.value;
    draw();
  });
  watch(() => [session.contacts, session.phase === "ready"], draw);

  return {
    list,
    notes,
    remember: () => chrome.storage.session.set({ lastContact: chosen }),

    require() {
      const contact = find(list.value);
      if (contact) return contact;
      if (session.contacts.length === 0) throw new DaemonError("no_keys", t("errorNoContact"));
      list.focus();
      throw new DaemonError("unknown_contact", t("errorNotChosen"));
    },
  };
}
