/** The first run: from finding the daemon to a first contact and a practice message. */

import { session, watch } from "../daemon/session.js";
import { button } from "../ui/controls.js";
import { fill, focusStart, h, heading, row, stack } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { section } from "../ui/list.js";
import { named, t } from "../ui/strings.js";
import { gate } from "./gate.js";
import { inviteCard, safetyCard } from "./invite.js";
import { newContactForm } from "./new-contact.js";
import { practice } from "./practice.js";
import { honestLimits } from "./settings.js";

const STEPS = [t("daemon"), t("pair"), t("unlock"), t("stepContact"), t("stepPractice")];
const [DAEMON, PAIR, UNLOCK, CONTACT, PRACTICE, FINISHED] = [0, 1, 2, 3, 4, 5];

/** @param {() => void} finish */
export function setupView(finish) {
  const steps = h("ol", { class: "steps", "aria-label": t("setupSteps") });
  const body = stack();
  const obstacle = gate();
  /** @param {number} step */
  const onward = (step) => () => {
    reached = step;
    draw();
  };

  const contactStep = stack(
    heading("h2", t("firstContact")),
    newContactForm((contact, way) => {
      fill(
        contactStep,
        heading("h2", named("contactAdded", contact.name)),
        way === "invite" && inviteCard(contact, true),
        safetyCard(contact),
        row(button(t("continue"), onward(PRACTICE), { class: "primary" })),
      );
      focusStart(contactStep);
    }),
    row(button(t("skip"), onward(PRACTICE), { class: "plain" })),
  );
  const practiceStep = stack(
    heading("h2", t("practiceTitle")),
    practice(),
    row(button(t("continue"), onward(FINISHED))),
  );
  const uses = [t("useHide"), t("useReveal"), t("useToolbar"), t("useDaemon")].map((use) =>
    h("li", {}, use),
  );
  const lastStep = stack(
    heading("h2", t("setupDone")),
    section(t("useTitle"), null, h("ul", { class: "causes" }, ...uses)),
    section(t("limitsTitle"), null, honestLimits()),
    row(button(t("finish"), finish, { class: "primary" })),
  );
  /** How far the user has come among the steps that need a working daemon. */
  let reached = /** @type {number | null} */ (null);

  function currentStep() {
    const { phase } = session;
    if (phase === "unpaired" || phase === "rejected") return PAIR;
    if (phase === "locked" || phase === "missing" || phase === "broken") return UNLOCK;
    if (phase !== "ready") return DAEMON;
    reached ??= session.contacts.length > 0 ? PRACTICE : CONTACT;
    return reached;
  }

  function draw() {
    const current = currentStep();
    fill(
      steps,
      ...STEPS.map((label, step) =>
        h(
          "li",
          { class: step < current && "done", "aria-current": step === current && "step" },
          h("span", { class: "mark" }, step < current ? icon("check") : String(step + 1)),
          label,
        ),
      ),
    );
    const page = [contactStep, practiceStep, lastStep][current - CONTACT] ?? obstacle;
    if (body.firstChild !== page) {
      fill(body, page);
      if (body.isConnected) window.scrollTo(0, 0);
    }
    focusStart(body);
  }

  watch(() => session.phase, draw);
  return stack(
    h("div", {}, h("h1", {}, t("welcome")), h("p", { class: "quiet" }, t("welcomeHelp"))),
    steps,
    body,
  );
}
