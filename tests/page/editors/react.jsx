/** Fields whose value React owns: it undoes any change that it was not told of. */

import { useState } from "react";
import { createRoot } from "react-dom/client";

export function mountField(Tag, root, text) {
  function Field() {
    const [value, setValue] = useState(text);
    window.model = () => value;
    return <Tag className="box" value={value} onChange={(event) => setValue(event.target.value)} />;
  }
  createRoot(root).render(<Field />);
}
