import Quill from "quill";
import "quill/dist/quill.core.css";

export function mountQuill(root, text) {
  const quill = new Quill(root, { placeholder: "Write something" });
  quill.setText(text);
  // Quill's documents always end with a line break.
  window.model = () => quill.getText().slice(0, -1);
}
