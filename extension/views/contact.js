/** One contact: its invite, safety code and profile, and renaming and removing it. */

import { change } from "../daemon/session.js";
import { field, input } from "../ui/controls.js";
import { confirmed } from "../ui/dialog.js";
import { facts, h, heading, stack } from "../ui/dom.js";
import { form } from "../ui/job.js";
import { named, t } from "../ui/strings.js";
import { contactProblem } from "./contact-problem.js";
import { inviteCard, safetyCard } from "./invite.js";
import { styleLabel } from "./styles.js";

/**
 * @param {import("../daemon/types.js").Contact} contact
 * @param {boolean} inviteShown
 */
export function contactPage(contact, inviteShown) {
  const { name } = contact;
  const newName = input();
  newName.value = name;

  const rename = () => change("contacts.rename", { name, new_name: newName.value });
  async function remove() {
    if (await confirmed(named("removeQuestion", name), t("removeContactHelp"), t("remove"))) {
      await change("contacts.remove", { name });
    }
  }

  return stack(
    heading("h1", h("bdi", {}, name)),
    contactProblem(contact),
    inviteCard(contact, inviteShown),
    safetyCard(contact),
    h(
      "section",
      { class: "card stack" },
      facts([
        [t("style"), styleLabel(contact.style)],
        [t("model"), contact.model.name],
        [t("engine"), contact.engine],
      ]),
      form([field(t("name"), newName)], t("rename"), rename, { kind: "" }),
    ),
    form([], t("removeContact"), remove, { kind: "danger" }),
  );
}
