/** What a search turned up: secrets, threads with posts missing, and reasons for finding less. */

import { session } from "../daemon/session.js";
import { copyButton } from "../ui/controls.js";
import { h, heading, hint } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { notice } from "../ui/notice.js";
import { named, prose, t } from "../ui/strings.js";

/** @import {Revealed} from "../daemon/types.js" */

/** @param {Revealed} revealed */
export function findings({ messages, incomplete, stopped_early, skipped, causes }) {
  const nothing = messages.length + incomplete.length === 0;
  return [
    messages.length > 1 && heading("h2", t("secretsFound", messages.length)),
    ...messages.map(secretCard),
    ...incomplete.map(incompleteCard),
    stopped_early && notice("warning", t("stoppedEarly")),
    ...skipped.map(skippedNotice),
    nothing && nothingCard(causes),
  ];
}

/** @param {Revealed["messages"][number]} message */
function secretCard({ contact, secret, parts }) {
  return h(
    "section",
    { class: "card stack tight message" },
    h("div", { class: "opener" }, icon("key"), heading("h2", named("openedWith", contact))),
    h("p", { class: "secret", dir: "auto" }, secret),
    h(
      "div",
      { class: "row spread" },
      copyButton(t("copy"), () => secret),
      parts > 1 && hint(t("joinedFrom", parts)),
    ),
  );
}

/** @param {Revealed["incomplete"][number]} thread */
function incompleteCard({ contact, parts, missing }) {
  const numbers = new Intl.ListFormat(chrome.i18n.getUILanguage()).format(missing.map(String));
  const which =
    missing.length > 1 ? t("missingPosts", numbers, parts) : t("missingPost", numbers, parts);
  return h(
    "section",
    { class: "card stack tight" },
    heading("h2", named("incompleteThread", contact)),
    notice("warning", which),
    h("p", { class: "quiet" }, t("missingHelp")),
  );
}

/** @param {Revealed["skipped"][number]} skipped */
function skippedNotice({ contact, problem }) {
  const model = session.contacts.find(({ name }) => name === contact)?.model;
  const fetchable = model?.downloadable && !model.installed;
  return notice(
    "warning",
    named("contactSkipped", contact),
    h("p", {}, fetchable ? t("contactSkippedModel", model.name) : prose(problem.message)),
  );
}

/** @param {string[]} causes */
function nothingCard(causes) {
  return h(
    "section",
    { class: "card stack tight" },
    heading("h2", t("noMessage")),
    h("p", {}, t("likelyCauses")),
    h("ul", { class: "quiet causes" }, ...causes.map((cause) => h("li", {}, prose(cause)))),
  );
}
