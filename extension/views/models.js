/** Models, with their downloads, and the engines that run them. */

import { change, session, watch } from "../daemon/session.js";
import { fill, h } from "../ui/dom.js";
import { form } from "../ui/job.js";
import { badge, entry, section } from "../ui/list.js";
import { fileSize, prose, t } from "../ui/strings.js";

/** @import {Engine, Model} from "../daemon/types.js" */

const ENGINE_NOTES = new Map([
  ["portable", t("enginePortable")],
  ["llama.cpp", t("engineLlama")],
]);

export function modelsSection() {
  const list = h("ul", { class: "entries" });
  /** Kept between drawings, so that a download under way keeps its progress bar. */
  const downloads = /** @type {Map<string, HTMLElement>} */ (new Map());

  /** @param {Model} model */
  function download({ name }) {
    const pull = (/** @type {import("../daemon/types.js").Watch} */ progress) =>
      change("models.pull", { model: name }, progress);
    const look = { kind: "plain", label: t("downloadNamed", name) };
    if (!downloads.has(name)) downloads.set(name, form([], t("download"), pull, look));
    return downloads.get(name);
  }

  /** @param {Model} model */
  function modelEntry(model) {
    const size = fileSize(model.installed ? model.size : model.download_size);
    const detail = [size, model.note, !model.tested && t("modelUntested")];
    const aside = model.installed ? badge(t("installed")) : model.downloadable && download(model);
    return entry(model.name, detail.filter(Boolean).join(" · "), aside);
  }

  watch(
    () => session.models,
    () => fill(list, ...session.models.map(modelEntry)),
  );
  return section(t("models"), t("modelsHelp"), list);
}

export function enginesSection() {
  const list = h("ul", { class: "entries" });

  /** @param {Engine} engine */
  function engineEntry({ name, gpu, problem }) {
    if (problem)
      return entry(name, prose(problem.message), badge(t("engineUnavailable"), "warning"));
    return entry(name, ENGINE_NOTES.get(name), badge(gpu ? t("onGpu", gpu) : t("onProcessor")));
  }

  watch(
    () => session.status?.engines ?? [],
    () => fill(list, ...(session.status?.engines ?? []).map(engineEntry)),
  );
  return section(t("engines"), null, list);
}
