/** What a cover is written from: the secret, whom it is for, and how it should begin and end. */

import { DaemonError } from "../../daemon/client.js";
import { button, field, input, textarea } from "../../ui/controls.js";
import { fill, h } from "../../ui/dom.js";
import { notice, noticeArea } from "../../ui/notice.js";
import { t } from "../../ui/strings.js";
import { awaitsFirstModel } from "../contacts/problem.js";
import { attachment } from "./attachment.js";
import { limitChoice } from "./limit.js";
import { quickModel } from "./quick.js";
import { recipientChoice } from "./recipient.js";
import { topicFields } from "./topic.js";
import { wayChoice } from "./ways.js";

/**
 * @typedef {object} Chosen
 * @property {import("../../daemon/types.js").WayName} way
 * @property {import("./attachment.js").Attached | null} file
 *
 * @typedef {Record<string, unknown> & Chosen} Values
 * @typedef {Awaited<ReturnType<typeof hideFields>>} Fields
 */

/**
 * @param {import("./target.js").Target} target
 * @param {() => void} addContact
 */
export async function hideFields(target, addContact) {
  const secret = textarea({ rows: 2, class: "growing secret-field", "data-start": true });
  const to = await recipientChoice(addContact);
  const limit = limitChoice();
  const way = wayChoice(to.contact);
  const attached = attachment((isNew) => {
    // Only the user's own words can carry a file.
    if (isNew) way.choose("own");
    announce();
    home().focus();
  });
  const secretField = h(
    "div",
    { class: "with-actions" },
    attached.action,
    field(t("secret"), secret),
    attached.card,
  );
  const announce = () => secretField.dispatchEvent(new Event("input", { bubbles: true }));
  const home = () => (attached.file() ? attached.card : secret);
  const wasInPage = noticeArea();
  const otherText = noticeArea();
  const lead = input();
  const leadField = field(t("lead"), lead);
  const pad = input({ type: "checkbox" });
  const quick = quickModel(to.contact);
  const topic = topicFields(announce);
  const isTopic = () => way.value() === "topic";
  const controls = {
    ...{ secret, to: to.list, lead, pad, ...topic.controls },
    ...{ limit: limit.choice, custom: limit.custom, keep: target.keep },
  };
  /** @param {HTMLElement} control */
  const property = (control) => (control.matches("[type=checkbox]") ? "checked" : "value");
  /** The text that was last taken from a box as the secret. */
  let offeredSecret = "";

  /** @param {string} text */
  function takeSecret(text) {
    attached.set(null);
    secret.value = text;
    offeredSecret = secret.value;
    fill(wasInPage, notice("warning", t("secretWasInPage")));
  }

  function draw() {
    way.draw();
    to.showFor(way.value());
    secretField.classList.toggle("has-file", attached.file() !== null);
    quick.draw();
    leadField.hidden = way.value() === "own";
    const contact = to.contact();
    const hasModel = contact?.ways.includes("quick") && !awaitsFirstModel(contact);
    quick.details.hidden = way.value() !== "quick" || !hasModel;
    for (const part of [topic.threadField, topic.aboutField, topic.details])
      part.hidden = !isTopic();
    lead.placeholder = isTopic() ? t("leadExampleShort") : t("leadExample");
  }

  /** What the secret is, as parameters of a draft. */
  function carriedParams() {
    const file = attached.file()?.data;
    return file ? { file } : { secret: secret.value || undefined };
  }

  const shape = () => ({ pad: pad.checked, reserve: target.kept().toWellFormed() });

  return {
    secret,
    to,
    limit,
    way,
    draw,
    /** The secret's field, or the file that stands in its place. */
    home,
    hasSecret: () => secret.value !== "" || attached.file() !== null,
    secretText: () => (attached.file() ? "" : secret.value),
    /** Those in which Enter begins the cover. */
    lines: [secret, to.list, limit.choice, limit.custom, lead, topic.controls.about, way.element],
    secretElement: h(
      "div",
      { class: "stack tight" },
      secretField,
      attached.problems,
      wasInPage,
      otherText,
    ),
    elements: [
      h("div", { class: "columns" }, field(t("to"), to.list), limit.field),
      limit.customField,
      way.element,
      to.notes,
      topic.threadField,
      h(
        "div",
        { class: "stack tight" },
        h("div", { class: "columns" }, topic.aboutField, leadField),
        h("label", { class: "tick", title: t("padHelp") }, pad, t("pad")),
        target.element,
        quick.details,
        topic.details,
      ),
    ],

    /** Which model would write a cover now, in which voice, and as which side and computer. */
    author() {
      const { model, side, second_computer: isSecond } = to.contact() ?? {};
      return JSON.stringify([isTopic() ? topic.author() : model?.sha256, side, isSecond]);
    },

    showAuthor() {
      (isTopic() ? topic : quick).details.open = true;
    },

    /** @returns {Values} */
    values: () => ({
      way: way.value(),
      file: attached.file(),
      ...Object.fromEntries(
        Object.entries(controls)
          .filter(([name]) => isTopic() || !(name in topic.controls))
          .map(([name, it]) => [name, Reflect.get(it, property(it))]),
      ),
    }),

    /** @param {Values} values */
    restore(values) {
      attached.set(values.file);
      for (const [name, control] of Object.entries(controls)) {
        if (!(name in values) || Reflect.get(control, property(control)) === values[name]) continue;
        Reflect.set(control, property(control), values[name]);
        control.dispatchEvent(new Event("input", { bubbles: true }));
      }
      way.restore(values.way);
    },

    /** The parameters of `draft.start`, but for the secret. Throws if a field is not in order. */
    params() {
      const { id } = to.require(way.value());
      limit.check();
      if (attached.file() && way.value() !== "own") {
        throw new DaemonError("bad_secret", t("errorFileWay"));
      }
      const wording = { lead: lead.value, ...limit.value(), ...shape() };
      return { contact_id: id, way: way.value(), ...wording, ...(isTopic() && topic.params()) };
    },

    /** The parameters of `own.update`, but for the text. What is not yet in order is left out. */
    paramsSoFar: () => ({
      contact_id: to.contact()?.id,
      ...carriedParams(),
      ...(limit.isValid() && limit.value()),
      ...shape(),
    }),

    /**
     * The field that an error is about, if the cursor should go there. It never goes to To, where
     * the secret's next line would be lost, or would choose the contact that it names.
     * @param {string} code
     */
    atFault(code) {
      const length = limit.customField.hidden ? limit.choice : limit.custom;
      /** @type {Record<string, HTMLElement | undefined>} */
      const byCode = { bad_secret: home(), bad_lead: lead, bad_limit: length };
      return byCode[code];
    },

    takeSecret,
    offerThread: topic.offerThread,

    /** @returns {import("./again.js").Carried} */
    carried: () => ({ secret: secret.value, file: attached.file() }),

    /** @param {import("./again.js").Carried} carried */
    carry({ secret: text, file }) {
      secret.value = text;
      attached.set(file);
      if (file) way.choose("own");
    },

    /**
     * Whether a box's text is the secret, or was before the user changed it here.
     * @param {string} text
     */
    knowsSecret: (text) =>
      !attached.file() &&
      secret.value !== "" &&
      [secret.value, offeredSecret].some((it) => it.trim() === text.trim()),

    /** Whether the secret was typed or attached here, and so is not simply a box's text. */
    hasTypedSecret: () =>
      attached.file() !== null || (secret.value !== "" && secret.value !== offeredSecret),

    /**
     * Says that the box holds other text than the secret, and offers to hide that instead.
     * @param {(() => void) | null} accept Null withdraws the offer.
     */
    askAboutBox(accept) {
      const offer = accept && button(t("hideBoxText"), accept);
      fill(otherText, offer && notice("warning", t("boxHoldsOtherText"), offer));
    },

    clear() {
      [secret.value, lead.value, offeredSecret] = ["", "", ""];
      topic.clear();
      attached.set(null);
      fill(wasInPage);
      fill(otherText);
    },
  };
}
