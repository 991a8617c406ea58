/**
 * Real editors for test pages. `editors[name](root, text)` mounts one and defines `model()`,
 * the text that it would submit.
 */

import { mountDraft } from "./draft.jsx";
import { mountLexical } from "./lexical.js";
import { mountProseMirror } from "./prosemirror.js";
import { mountQuill } from "./quill.js";
import { mountField } from "./react.jsx";
import { mountSlate } from "./slate.jsx";

function mountPlainField(tag, root, text) {
  const field = Object.assign(document.createElement(tag), { className: "box", value: text });
  root.append(field);
  window.model = () => field.value;
}

function mountEditable(mode, root, text) {
  Object.assign(root, { contentEditable: mode, innerText: text });
  // biome-ignore lint/performance/useDomNodeTextContent: textContent drops the line breaks
  window.model = () => root.innerText;
}

window.editors = {
  textarea: mountPlainField.bind(null, "textarea"),
  input: mountPlainField.bind(null, "input"),
  "react-textarea": mountField.bind(null, "textarea"),
  "react-input": mountField.bind(null, "input"),
  contenteditable: mountEditable.bind(null, "true"),
  "plaintext-only": mountEditable.bind(null, "plaintext-only"),
  draft: mountDraft,
  lexical: mountLexical,
  prosemirror: mountProseMirror,
  slate: mountSlate,
  quill: mountQuill,
};
