import { ContentState, Editor, EditorState } from "draft-js";
import "draft-js/dist/Draft.css";
import { useState } from "react";
import { createRoot } from "react-dom/client";

function Draft({ initial }) {
  const [state, setState] = useState(initial);
  window.model = () => state.getCurrentContent().getPlainText();
  return <Editor editorState={state} onChange={setState} placeholder="What is happening?" />;
}

export function mountDraft(root, text) {
  const initial = EditorState.createWithContent(ContentState.createFromText(text));
  createRoot(root).render(<Draft initial={initial} />);
}
