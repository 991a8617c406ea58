/** A practice message: hidden with a throwaway key, then revealed again from its cover. */

import { DaemonError, request } from "../daemon/client.js";
import { field, input } from "../ui/controls.js";
import { fill, h, stack } from "../ui/dom.js";
import { form } from "../ui/job.js";
import { section } from "../ui/list.js";
import { t } from "../ui/strings.js";

export function practice() {
  const secret = input({ "data-start": true });
  const results = h("div", { class: "stack", "aria-live": "polite" });
  secret.value = t("practiceExample");

  /** @param {Required<import("../daemon/types.js").Watch>} watch */
  async function run(watch) {
    fill(results);
    if (!secret.value) throw new DaemonError("bad_secret", t("errorNoSecret"));
    const result = await request("practice", { secret: secret.value }, watch);
    const posts = result.posts.map((post) => h("p", { class: "post", dir: "auto" }, post));
    fill(
      results,
      section(t("practiceCover"), null, ...posts),
      section(t("practiceSecret"), null, h("p", { class: "secret", dir: "auto" }, result.secret)),
    );
  }

  return stack(form([field(t("secret"), secret, t("practiceHelp"))], t("practise"), run), results);
}
