/** Fields whose value React owns: it undoes any change that it was not told of. */

import { useState } from "react";
import { createRoot } from "react-dom/client";

function Field({ Tag, initial }) {
  const [value, setValue] = useState(initial);
  window.model = () => value;
  return <Tag className="box" value={value} onChange={(event) => setValue(event.target.value)} />;
}

export function mountField(tag, root, text) {
  createRoot(root).render(<Field Tag={tag} initial={text} />);
}
