/** How long a post may be: guessed from the site and the box, and the user's to change. */

import { DaemonError } from "../daemon/client.js";
import { session, watch } from "../daemon/session.js";
import { field, input, select, setChoices } from "../ui/controls.js";
import { t } from "../ui/strings.js";

/** @import {Task} from "../tab/index.js" */

/** Keyed as the daemon's `status.sites`. Mastodon has no one address, so these are the usual. */
const SITES = new Map([
  ["x", { label: "X", hosts: /(^|\.)(x|twitter)\.com$/ }],
  ["bluesky", { label: "Bluesky", hosts: /(^|\.)bsky\.app$/ }],
  [
    "mastodon",
    { label: "Mastodon", hosts: /^(mastodon|mstdn|masto)\.|^(mas\.to|fosstodon\.org)$/ },
  ],
  ["discord", { label: "Discord", hosts: /(^|\.)discord(app)?\.com$/ }],
  ["telegram", { label: "Telegram", hosts: /(^|\.)telegram\.org$/ }],
  ["reddit", { label: "Reddit", hosts: /(^|\.)reddit\.com$/ }],
]);

/** @param {Task | null} firstTask */
export function limitChoice(firstTask) {
  const choice = select();
  const custom = input({ inputmode: "numeric", dir: "ltr", class: "short" });
  const customField = field(t("limitCustomLength"), custom);
  let task = firstTask;
  let chosenByUser = false;

  function draw() {
    const sites = session.status?.sites ?? {};
    const boxLimit = task?.box?.maxLength;
    /** @type {[string, string][]} */
    const choices = Object.entries(sites).map(([site, size]) => [
      site,
      t("limitOf", SITES.get(site)?.label ?? site, size),
    ]);
    if (boxLimit) choices.unshift(["box", t("limitOf", t("limitBox"), boxLimit)]);
    setChoices(choice, [["none", t("limitNone")], ...choices, ["custom", t("limitCustom")]]);
    if (!chosenByUser) choice.value = guess(task?.host ?? "", boxLimit ?? null, sites);
    customField.hidden = choice.value !== "custom";
  }

  choice.addEventListener("input", () => {
    chosenByUser = true;
    customField.hidden = choice.value !== "custom";
  });
  watch(() => session.status?.sites ?? null, draw);

  return {
    field: field(t("limit"), choice),
    customField,
    custom,

    /** @param {Task} newTask The box that the user has now pointed at. */
    follow(newTask) {
      task = newTask;
      draw();
    },

    /** @returns {{site?: string, limit?: number | null}} The choice as parameters of `hide`. */
    value() {
      if (choice.value === "none") return {};
      if (choice.value === "box") return { limit: task?.box?.maxLength };
      if (choice.value === "custom") return { limit: Number(custom.value) };
      return { site: choice.value };
    },

    /** The chosen limit in characters, if there is one. */
    size() {
      const { site, limit } = this.value();
      return (site ? session.status?.sites[site] : limit) ?? null;
    },

    check() {
      if (choice.value === "custom" && !/^[1-9]\d{0,8}$/.test(custom.value.trim())) {
        throw new DaemonError("bad_limit", t("errorLimit"));
      }
    },
  };
}

/**
 * The site's limit or the box's own, whichever is smaller.
 * @param {string} host
 * @param {number | null} boxLimit
 * @param {Record<string, number>} sites
 */
function guess(host, boxLimit, sites) {
  const [site, size] = Object.entries(sites).find(([name]) =>
    SITES.get(name)?.hosts.test(host),
  ) ?? ["none", Number.POSITIVE_INFINITY];
  return boxLimit && boxLimit < size ? "box" : site;
}
