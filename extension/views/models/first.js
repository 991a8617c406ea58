/** The choice of a first model: the one that Shimer recommends, or the small one. */

import { session, watch } from "../../daemon/session.js";
import { button, input, onEnter } from "../../ui/controls.js";
import { fill, h, hint, row, stack } from "../../ui/dom.js";
import { badge } from "../../ui/list.js";
import { fileSize, t } from "../../ui/strings.js";
import { download } from "./downloads.js";
import { poorBadge } from "./labels.js";

/** @import {Model} from "../../daemon/types.js" */

let made = 0;

/**
 * @param {() => void} [onChosen] Called at once. The download goes on meanwhile.
 * @param {import("../../ui/dom.js").Child} [otherwise] Shown beside the button.
 */
export function firstModelChoice(onChosen, otherwise) {
  const name = `first-model-${++made}`;
  const group = h("div", { class: "model-choices", role: "radiogroup", "aria-label": t("model") });
  const go = button("", choose, { class: "primary" });
  const source = hint(t("downloadSource"));
  const models = () =>
    [session.status?.recommended, session.status?.model].flatMap((model) => model ?? []);
  const chosen = () => models()[[...group.querySelectorAll("input")].findIndex((it) => it.checked)];

  /**
   * @param {Model} model
   * @param {number} place
   */
  function choice(model, place) {
    const radio = input({ type: "radio", name, checked: place === 0, "data-start": place === 0 });
    const size = model.installed ? t("installed") : fileSize(model.download_size);
    const mark = model.poor ? poorBadge() : badge(t("modelRecommended"));
    const title = h("span", { class: "row" }, model.name, mark, h("span", { class: "size" }, size));
    const help = h(
      "span",
      { class: "hint" },
      model.poor ? t("firstSmallHelp") : t("firstBestHelp"),
    );
    return h("label", { class: "card" }, radio, h("span", { class: "stack tight" }, title, help));
  }

  function drawButton() {
    const model = chosen();
    fill(go, model?.installed ? t("continue") : t("downloadSized", fileSize(model?.download_size)));
    source.hidden = Boolean(model?.installed);
  }

  function choose() {
    const model = chosen();
    if (model && !model.installed) download(model);
    onChosen?.();
  }

  group.addEventListener("input", drawButton);
  onEnter(group, choose);
  watch(models, () => {
    fill(group, ...models().map(choice));
    drawButton();
  });
  return stack(group, row(go, otherwise), source);
}
