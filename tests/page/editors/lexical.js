import { registerRichText } from "@lexical/rich-text";
import { $createParagraphNode, $createTextNode, $getRoot, createEditor } from "lexical";

export function mountLexical(root, text) {
  const editor = createEditor({ namespace: "test" });
  root.contentEditable = "true";
  editor.setRootElement(root);
  registerRichText(editor);
  editor.update(() => {
    for (const line of text.split("\n")) {
      $getRoot().append($createParagraphNode().append($createTextNode(line)));
    }
  });
  const paragraphs = () => $getRoot().getChildren();
  window.model = () =>
    editor.read(() => paragraphs().map((paragraph) => paragraph.getTextContent())).join("\n");
}
