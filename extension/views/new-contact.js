/** The three ways to gain a contact: make an invite, import one, or agree on a passphrase. */

import { DaemonError } from "../daemon/client.js";
import { change, session, watch } from "../daemon/session.js";
import { field, input, select, setChoices, textarea } from "../ui/controls.js";
import { fill, h, hint, stack } from "../ui/dom.js";
import { form } from "../ui/job.js";
import { passphraseField } from "../ui/passphrase.js";
import { fileSize, t } from "../ui/strings.js";
import { styleLabel } from "./styles.js";

/** @import {Contact, Watch} from "../daemon/types.js" */
/** @typedef {"invite" | "import" | "agree"} Way */

/** @param {(contact: Contact, way: Way) => void} onAdded */
export function newContactForm(onAdded) {
  const name = input({ "data-start": true });
  const invite = textarea({ rows: 3, class: "code growing", dir: "ltr", "data-one-line": true });
  const passphrase = passphraseField(t("sharedPassphrase"), {
    help: t("sharedPassphraseHelp"),
    suggest: true,
  });
  const profile = profileChoice();
  const inviteField = field(t("invite"), invite);
  const explanation = hint();
  /** @type {Way} */
  let way = "invite";

  /** @type {Record<Way, {label: string, help: string}>} */
  const ways = {
    invite: { label: t("wayInvite"), help: t("wayInviteHelp") },
    import: { label: t("wayImport"), help: t("wayImportHelp") },
    agree: { label: t("wayAgree"), help: t("wayAgreeHelp") },
  };

  /** @param {Way} chosen */
  function choose(chosen) {
    way = chosen;
    explanation.textContent = ways[way].help;
    inviteField.hidden = way !== "import";
    passphrase.element.hidden = way !== "agree";
    profile.element.hidden = way === "import";
  }

  /** @param {Watch} progress */
  function add(progress) {
    if (!name.value.trim()) throw new DaemonError("bad_name", t("errorNoName"));
    const who = { name: name.value };
    if (way === "import") {
      return change("contacts.import", { ...who, invite: invite.value }, progress);
    }
    const params = { ...who, ...profile.value() };
    if (way === "invite") return change("contacts.add", params, progress);
    return change("contacts.agree", { ...params, passphrase: passphrase.control.value }, progress);
  }

  const options = /** @type {Way[]} */ (Object.keys(ways)).map((value) => {
    const radio = input({ type: "radio", name: "way", checked: value === way });
    radio.addEventListener("change", () => choose(value));
    return h("label", {}, radio, ways[value].label);
  });
  const chooser = h("div", { class: "segments", role: "radiogroup", "aria-label": t("way") });
  fill(chooser, ...options);
  choose(way);

  return form(
    [
      h("div", { class: "stack tight" }, chooser, explanation),
      field(t("name"), name, t("nameHelp")),
      inviteField,
      passphrase.element,
      profile.element,
    ],
    t("addContact"),
    async (progress) => {
      const used = way;
      const contact = await add(progress);
      name.value = "";
      invite.value = "";
      passphrase.clear();
      onAdded(contact, used);
    },
  );
}

/** The settings that two people must share. An invite carries them. */
function profileChoice() {
  const [style, model, engine] = [select(), select(), select()];
  const download = hint();

  /**
   * @template {{name: string, default: boolean}} Item
   * @param {HTMLSelectElement} list
   * @param {Item[]} items
   * @param {(item: Item) => string} label
   */
  const offer = (list, items, label) =>
    setChoices(
      list,
      items.map((item) => [item.name, label(item)]),
      list.value || items.find((item) => item.default)?.name,
    );

  function drawDownload() {
    const chosen = session.models.find(({ name }) => name === model.value);
    const missing = chosen && !chosen.installed;
    fill(download, missing && t("modelWillDownload", chosen.name, fileSize(chosen.download_size)));
    download.hidden = !missing;
  }

  model.addEventListener("input", drawDownload);
  watch(
    () => [session.styles, session.models, session.status?.engines],
    () => {
      const usable = session.models.filter((item) => item.installed || item.default);
      offer(style, session.styles, (item) => styleLabel(item.name));
      offer(model, usable, (item) => item.name);
      offer(engine, session.status?.engines ?? [], (item) => item.name);
      drawDownload();
    },
  );

  const element = stack(
    field(t("style"), style, t("styleHelp")),
    h(
      "details",
      {},
      h("summary", {}, t("modelAndEngine")),
      stack(field(t("model"), model, t("modelHelp")), field(t("engine"), engine, t("engineHelp"))),
    ),
    download,
  );
  return {
    element,
    value: () => ({ style: style.value, model: model.value, engine: engine.value }),
  };
}
