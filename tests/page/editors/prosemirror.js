import { schema } from "prosemirror-schema-basic";
import { EditorState } from "prosemirror-state";
import { EditorView } from "prosemirror-view";
import "prosemirror-view/style/prosemirror.css";

export function mountProseMirror(root, text) {
  const paragraph = (line) => schema.node("paragraph", null, line ? schema.text(line) : []);
  const doc = schema.node("doc", null, text.split("\n").map(paragraph));
  const view = new EditorView(root, { state: EditorState.create({ doc }) });
  window.model = () => view.state.doc.textBetween(0, view.state.doc.content.size, "\n");
}
