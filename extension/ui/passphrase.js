/** A passphrase field, hidden as it is typed unless the user asks to see it. */

import { request } from "../daemon/client.js";
import { button, field, input } from "./controls.js";
import { h, row } from "./dom.js";
import { Job } from "./job.js";
import { t } from "./strings.js";

/**
 * @param {string} label
 * @param {{help?: string, suggest?: boolean}} [options] `suggest` offers a generated passphrase.
 */
export function passphraseField(label, { help, suggest } = {}) {
  const control = input({ type: "password", "data-start": true });
  // Someone copying a long passphrase by hand must not miss the words past the field's edge.
  const whole = h("p", { class: "post", dir: "auto", hidden: true });
  const drawWhole = () => {
    whole.hidden = control.type === "password" || control.scrollWidth <= control.clientWidth;
    whole.textContent = whole.hidden ? "" : control.value;
  };
  control.addEventListener("input", drawWhole);
  /** @param {boolean} shown */
  const show = (shown) => {
    control.type = shown ? "text" : "password";
    toggle.textContent = shown ? t("passphraseConceal") : t("passphraseShow");
    drawWhole();
  };
  const toggle = button(t("passphraseShow"), () => show(control.type === "password"), {
    class: "plain",
  });
  const job = new Job();
  const generate = async () => {
    control.value = (await request("passphrase.generate")).passphrase;
    control.dispatchEvent(new Event("input", { bubbles: true }));
    show(true);
  };
  const suggestion =
    suggest && button(t("passphraseSuggest"), () => job.run(generate), { class: "plain" });
  const element = field(label, control, help);
  element.classList.add("with-actions");
  control.after(h("div", { class: "actions" }, row(suggestion, toggle)), whole);
  element.append(job.element);
  return {
    element,
    control,
    clear() {
      control.value = "";
      show(false);
    },
  };
}
