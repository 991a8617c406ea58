/** Why a contact cannot be used on this computer yet, and the download that mends it if any. */

import { change } from "../daemon/session.js";
import { form } from "../ui/job.js";
import { notice } from "../ui/notice.js";
import { fileSize, prose, t } from "../ui/strings.js";

/** @param {import("../daemon/types.js").Contact} contact */
export function contactProblem({ name, model, problem }) {
  if (!problem) return null;
  if (model.installed || !model.downloadable) return notice("warning", prose(problem.message));
  return notice(
    "warning",
    t("contactNeedsModel", model.name, fileSize(model.download_size)),
    form([], t("download"), (watch) => change("models.pull", { contact: name }, watch), {
      kind: "",
    }),
  );
}
