import { ContentState, Editor, EditorState } from "draft-js";
import "draft-js/dist/Draft.css";
import { useState } from "react";
import { createRoot } from "react-dom/client";

export function mountDraft(root, text) {
  function Draft() {
    const [state, setState] = useState(() =>
      EditorState.createWithContent(ContentState.createFromText(text)),
    );
    window.model = () => state.getCurrentContent().getPlainText();
    return <Editor editorState={state} onChange={setState} placeholder="What is happening?" />;
  }
  createRoot(root).render(<Draft />);
}
