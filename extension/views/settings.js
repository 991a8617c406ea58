/** Settings: everything that is set up once and seldom looked at again. */

import { session, watch } from "../daemon/session.js";
import { button } from "../ui/controls.js";
import { facts, fill, h, heading, row, stack } from "../ui/dom.js";
import { entry, section } from "../ui/list.js";
import { t } from "../ui/strings.js";
import { enginesSection, modelsSection } from "./models.js";
import { pairingsSection } from "./pairings.js";
import { portForm } from "./port.js";
import { stylesSection } from "./styles.js";

/** @param {() => void} openGuide */
export function settingsView(openGuide) {
  const connected = stack(stylesSection(), modelsSection(), enginesSection(), pairingsSection());
  const daemon = stack();
  watch(
    () => [session.phase, session.status],
    () => {
      const { phase, status } = session;
      connected.hidden = phase !== "ready";
      const keyring = status?.vault.protection === "keyring";
      fill(
        daemon,
        phase === "ready" &&
          facts([
            [t("version"), status?.version],
            [t("vault"), keyring ? t("vaultByKeyring") : t("vaultByPassphrase")],
          ]),
      );
    },
  );
  return stack(
    heading("h1", t("tabSettings")),
    connected,
    section(t("daemon"), null, daemon, portForm()),
    shortcutsSection(),
    section(t("limitsTitle"), null, honestLimits()),
    row(button(t("openGuide"), openGuide, { class: "plain" })),
  );
}

function shortcutsSection() {
  const list = h("ul", { class: "entries" });
  chrome.commands.getAll().then((commands) => {
    for (const { description, shortcut } of commands) {
      if (!description) continue;
      const keys = shortcut ? h("code", {}, shortcut) : h("span", { class: "hint" }, t("notSet"));
      list.append(entry(description, null, keys));
    }
  });
  return section(t("shortcuts"), t("shortcutsHelp"), list);
}

/** What nobody should rely on Shimer for. The first run shows it too. */
export function honestLimits() {
  const limits = [t("limitsDetect"), t("limitsEdit"), t("limitsKey"), t("limitsAudit")];
  return h("ul", { class: "quiet causes" }, ...limits.map((limit) => h("li", {}, limit)));
}
