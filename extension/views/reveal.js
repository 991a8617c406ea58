/** Reveal: searches a selection, a whole page or pasted text for secrets. */

import { DaemonError, request } from "../daemon/client.js";
import { session } from "../daemon/session.js";
import { allowFrames } from "../tab/index.js";
import { button, field, onEnter, textarea } from "../ui/controls.js";
import { fill, focusStart, h, row, stack } from "../ui/dom.js";
import { Job } from "../ui/job.js";
import { notice, noticeArea } from "../ui/notice.js";
import { t } from "../ui/strings.js";
import { findings } from "./findings.js";
import { hostsOf } from "./target.js";

/** @import {Task} from "../tab/index.js" */

/** @param {Task | null} task */
export function revealView(task) {
  const text = textarea({ rows: 5, "data-start": true });
  const job = new Job();
  const results = h("div", { class: "stack findings" });
  const pageNotes = noticeArea();
  const paste = stack(
    field(t("posts"), text, t("postsHelp")),
    row(button(t("reveal"), reveal, { class: "primary" })),
  );
  const source = h("details", {}, h("summary", {}, t("searchedText")), paste);

  async function reveal() {
    fill(results);
    await job.runWhenReady(async (watch) => {
      if (!text.value.trim()) throw new DaemonError("bad_selection", t("errorNoText"));
      if (session.contacts.length === 0) throw new DaemonError("no_keys", t("errorNoKeys"));
      const whole = text.value;
      const searched = whole.slice(0, session.status?.max_selection);
      // A page can hold half a character, and so can the cut; the daemon takes only valid text.
      const revealed = await request("reveal", { text: searched.toWellFormed() }, watch);
      revealed.stopped_early ||= searched.length < whole.length;
      fill(results, ...findings(revealed));
      focusStart(results);
    });
    // Whoever has no whole secret yet may want to see what was searched, add to it or try again.
    if (!job.running && !results.querySelector(".secret")) source.open = true;
  }

  /** @param {Task} from */
  function searchPage(from) {
    const allow = async () => {
      const allowed = await allowFrames(from);
      if (allowed) searchPage(allowed);
    };
    const unread = from.blocked.length > 0;
    const empty = !from.text.trim();
    const emptyReason = from.problem === "noAccess" ? t("pageOffLimits") : t("nothingSelected");
    fill(
      pageNotes,
      unread &&
        notice("info", t("framesUnread", hostsOf(from.blocked)), button(t("allowAccess"), allow)),
      empty && !unread && notice("info", emptyReason),
    );
    text.value = from.text;
    source.open = empty;
    if (!empty) reveal();
  }

  onEnter(text, reveal);
  const title = h("h1", { class: "unseen" }, t("tabReveal"));
  const element = task
    ? stack(title, job.element, results, pageNotes, source)
    : stack(title, paste, job.element, results);
  document.addEventListener("keydown", ({ key }) => {
    if (key === "Escape" && element.isConnected) job.cancel();
  });
  if (task) searchPage(task);
  return element;
}
