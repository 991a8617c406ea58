/**
 * Whom a secret is for. Only the user changes it, in the list or by Reply, and it is never guessed
 * among several contacts, since the wrong person could read the secret.
 */

import { DaemonError } from "../../daemon/client.js";
import { contactById, session, watch } from "../../daemon/session.js";
import { button, select } from "../../ui/controls.js";
import { fill, h, hint } from "../../ui/dom.js";
import { notice, noticeArea } from "../../ui/notice.js";
import { named, t } from "../../ui/strings.js";
import { chooseByTyping } from "../../ui/type-ahead.js";
import { awaitsFirstModel, contactProblem } from "../contacts/problem.js";
import { firstModelChoice } from "../models/first.js";
import { lastPartner } from "../partner.js";
import { upgradeOffer } from "./upgrade.js";

/** @import {Contact, WayName} from "../../daemon/types.js" */

/** A contact whose key is revoked has no ways left. */
export const canBeWrittenTo = (/** @type {Contact} */ { ways }) => ways.length > 0;

/**
 * Whether a contact has been removed or revoked. Whoever has their key can still read a cover.
 * @param {string} contactId
 */
export function isCutOff(contactId) {
  const contact = contactById(contactId);
  return session.phase === "ready" && !(contact && canBeWrittenTo(contact));
}

/** @param {() => void} addContact */
export async function recipientChoice(addContact) {
  const list = select();
  const notes = noticeArea();
  const partner = await lastPartner();
  /** A contact's id. It stays when that contact is removed, so that no other takes its place. */
  let chosen = /** @type {string | null} */ (null);
  let way = /** @type {WayName} */ ("quick");
  const firstModel = h(
    "div",
    { class: "stack tight" },
    hint(t("quickNeedsModel")),
    firstModelChoice(),
  );

  function drawList() {
    const { contacts } = session;
    const only = contacts.length === 1 ? contacts[0] : undefined;
    chosen ??= partner || (only?.id ?? null);
    fill(
      list,
      h("option", { value: "", disabled: true, hidden: true }, t("toChoose")),
      ...contacts.filter(canBeWrittenTo).map(({ id, name }) => h("option", { value: id }, name)),
    );
    choose(chosen);
  }

  /**
   * The list is not refilled here, since that would interrupt a name that is being typed on it.
   * @param {string | null} id
   */
  function choose(id) {
    chosen = id;
    const contact = session.contacts.filter(canBeWrittenTo).find((it) => it.id === id);
    if (list.value !== contact?.id) list.value = contact?.id ?? "";
    const none = session.phase === "ready" && !session.contacts.some(canBeWrittenTo);
    const needsModel = contact && way === "quick" && awaitsFirstModel(contact);
    fill(
      notes,
      none && notice("info", t("noContacts"), button(t("addContact"), addContact)),
      contact && (needsModel ? firstModel : obstacleTo(contact, way)),
    );
  }

  chooseByTyping(list);
  list.addEventListener("input", () => choose(list.value));
  watch(() => [session.contacts, session.phase === "ready"], drawList);

  return {
    list,
    notes,
    choose,
    contact: () => contactById(list.value),

    /** @param {WayName} chosenWay What is said of the contact depends on it. */
    showFor(chosenWay) {
      if (way === chosenWay) return;
      way = chosenWay;
      choose(chosen);
    },

    /**
     * The contact that the list shows. Throws if it shows none, or one who lacks the way.
     * @param {WayName} wanted
     */
    require(wanted) {
      const contact = contactById(list.value);
      if (contact?.ways.includes(wanted)) return contact;
      if (contact) throw new DaemonError("bad_profile", t("errorWayLacking"));
      if (!session.contacts.some(canBeWrittenTo)) {
        throw new DaemonError("no_keys", t("errorNoContact"));
      }
      throw new DaemonError("unknown_contact", t("errorNotChosen"));
    },
  };
}

/**
 * Why a contact cannot be written to in a way, if they cannot. Only Quick needs their model.
 * @param {Contact} contact
 * @param {WayName} way
 */
function obstacleTo(contact, way) {
  if (contact.ways.includes(way)) return way === "quick" && contactProblem(contact);
  if (way === "quick") return notice("info", named("wayNeedsModel", contact.name));
  if (!contact.upgrade_to) return notice("info", named("wayUnavailable", contact.name));
  return upgradeOffer(contact, named("wayNeedsUpgrade", contact.name));
}
