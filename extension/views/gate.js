/** Whatever stands between the user and a working daemon, with the way past it. */

import { DaemonError, pair } from "../daemon/client.js";
import { change, keyringLocked, session, watch } from "../daemon/session.js";
import { field, input } from "../ui/controls.js";
import { fill, h, heading, hint, stack } from "../ui/dom.js";
import { form } from "../ui/job.js";
import { passphraseField } from "../ui/passphrase.js";
import { prose, t } from "../ui/strings.js";
import { portForm } from "./port.js";

/** @import {Child} from "../ui/dom.js" */

export function gate() {
  const element = h("section", { class: "card stack gate", "aria-live": "polite" });
  // The forms are made once, so that a dropped connection does not empty them.
  const forms = { port: otherPort(), pair: pairForm(), unlock: unlockForm(), create: createForm() };

  /** @returns {[title: string, ...body: Child[]]} */
  function content() {
    const port = String(session.port);
    switch (session.phase) {
      case "absent":
        return [t("absentTitle"), say(t("absentHelp")), howToStart(), forms.port];
      case "stranger":
        return [t("strangerTitle"), say(t("strangerHelp", port)), forms.port];
      case "unpaired":
        return [t("pairTitle"), say(t("pairHelp")), forms.pair];
      case "rejected":
        return [t("rejectedTitle"), say(t("rejectedHelp")), forms.pair, forms.port];
      case "outdated":
        return [t("outdatedTitle"), say(t("outdatedHelp"))];
      case "crowded":
        return [t("crowdedTitle"), say(t("crowdedHelp"))];
      case "missing":
        return [t("createTitle"), say(t("createHelp")), forms.create];
      case "locked":
        return keyringLocked()
          ? [t("keyringTitle"), say(session.problem), retryForm()]
          : [t("unlockTitle"), forms.unlock];
      case "broken":
        return [t("brokenTitle"), say(session.problem), retryForm()];
      default:
        return [t("connecting")];
    }
  }

  watch(
    () => [session.phase, session.port, session.problem],
    () => {
      const [title, ...body] = content();
      element.hidden = session.phase === "ready";
      element.dataset.phase = session.phase;
      fill(element, heading("h2", title), ...body);
    },
  );
  return element;
}

/** @param {string} text */
const say = (text) => h("p", {}, prose(text));

function howToStart() {
  return h(
    "div",
    { class: "stack tight" },
    h("code", { class: "command" }, "shimer serve"),
    hint(prose(t("absentHint"))),
  );
}

function otherPort() {
  return h("details", {}, h("summary", {}, t("portOther")), stack(portForm()));
}

function pairForm() {
  const code = input({ class: "code", dir: "ltr", "data-start": true });
  const fields = [hint(prose(t("pairHint"))), field(t("pairCode"), code, t("pairCodeHelp"))];
  return form(fields, t("pair"), async () => {
    await pair(code.value);
    code.value = "";
  });
}

function unlockForm() {
  const passphrase = passphraseField(t("vaultPassphrase"));
  return form([passphrase.element], t("unlock"), async () => {
    passphrase.control.select();
    await change("vault.unlock", { passphrase: passphrase.control.value });
    passphrase.clear();
  });
}

function createForm() {
  const passphrase = passphraseField(t("vaultPassphrase"), {
    help: t("createWarning"),
    suggest: true,
  });
  const again = input({ type: "password" });
  return form([passphrase.element, field(t("createRepeat"), again)], t("create"), async () => {
    if (passphrase.control.value !== again.value) {
      throw new DaemonError("mismatch", t("errorMismatch"));
    }
    await change("vault.create", { passphrase: again.value });
    passphrase.clear();
    again.value = "";
  });
}

function retryForm() {
  return form([], t("tryAgain"), () => change("vault.unlock", {}));
}
