/**
 * Real editors for test pages. `editors[name](root, text)` mounts one and defines `model()`,
 * the text that it would submit. A library is required only then, since each takes long to start.
 */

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
  "react-textarea": (...args) => require("./react.jsx").mountField("textarea", ...args),
  "react-input": (...args) => require("./react.jsx").mountField("input", ...args),
  contenteditable: mountEditable.bind(null, "true"),
  "plaintext-only": mountEditable.bind(null, "plaintext-only"),
  draft: (...args) => require("./draft.jsx").mountDraft(...args),
  lexical: (...args) => require("./lexical.js").mountLexical(...args),
  prosemirror: (...args) => require("./prosemirror.js").mountProseMirror(...args),
  slate: (...args) => require("./slate.jsx").mountSlate(...args),
  quill: (...args) => require("./quill.js").mountQuill(...args),
};
