/** Why a contact cannot be used on this computer yet, and the download that mends it if any. */

import { change, session } from "../daemon/session.js";
import { h } from "../ui/dom.js";
import { form } from "../ui/job.js";
import { notice } from "../ui/notice.js";
import { fileSize, prose, t } from "../ui/strings.js";

/** @param {import("../daemon/types.js").Contact} contact */
export function contactProblem({ name, model, problem }) {
  if (!problem) return null;
  if (model.installed || !model.downloadable) return notice("warning", prose(problem.message));
  const listed = session.models.some(({ sha256 }) => sha256 === model.sha256);
  return notice(
    "warning",
    t("contactNeedsModel", model.name, fileSize(model.download_size)),
    !listed && h("p", {}, t("modelUnlisted")),
    form([], t("download"), (watch) => change("models.pull", { contact: name }, watch), {
      kind: "",
    }),
  );
}
