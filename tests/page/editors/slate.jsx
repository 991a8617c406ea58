import { createRoot } from "react-dom/client";
import { createEditor, Node } from "slate";
import { Editable, Slate, withReact } from "slate-react";

export function mountSlate(root, text) {
  const editor = withReact(createEditor());
  const value = text.split("\n").map((line) => ({ children: [{ text: line }] }));
  window.model = () => editor.children.map(Node.string).join("\n");
  createRoot(root).render(
    <Slate editor={editor} initialValue={value}>
      <Editable placeholder="Message #general" />
    </Slate>,
  );
}
