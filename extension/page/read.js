/* Reads a frame for a task. It changes nothing, so the site cannot tell that it ran. */

/**
 * @typedef {object} Reading
 * @property {string} origin
 * @property {boolean} focused
 * @property {string[]} inner Addresses of the frames inside this one that the task concerns.
 * @property {string} text
 * @property {{ text: string, maxLength: number | null } | null} box
 */

/**
 * The two ends of the selection, or none if nothing is selected.
 * @returns {Point[]}
 */
function selectionEnds() {
  const selection = getSelection();
  if (!selection?.rangeCount) return [];
  // Firefox before 142 lacks composed ranges, but there a plain range enters shadow trees.
  const composed = selection.getComposedRanges?.({ shadowRoots: shadowsIn(document) });
  const first = composed?.[0] ?? selection.getRangeAt(0);
  // Firefox splits a selection around whatever cannot be selected.
  const last = selection.rangeCount > 1 ? selection.getRangeAt(selection.rangeCount - 1) : first;
  const start = selection.rangeCount > 1 ? selection.getRangeAt(0) : first;
  if (first.collapsed && last === first) return [];
  return [
    { node: start.startContainer, offset: start.startOffset },
    { node: last.endContainer, offset: last.endOffset },
  ];
}

/**
 * A part of a text, widened to whole paragraphs: a post is one paragraph, perhaps hard-wrapped.
 * @param {string} text
 * @param {number} start
 * @param {number} end
 */
function widen(text, start, end) {
  // Longer than any post. It keeps a log without blank lines from being taken whole.
  const reach = 5000;
  const blankLine = /\n[ \t>]*\n/;
  const selected = text.slice(start, end);
  if (!selected.trim()) return "";
  // A triple click ends at the start of the next paragraph, which must not come along.
  const from = end - selected.trimStart().length;
  const to = start + selected.trimEnd().length;
  const before = text.slice(Math.max(0, from - reach), from).split(blankLine);
  const after = text.slice(to, to + reach).split(blankLine);
  return `${before.at(-1)}${text.slice(from, to)}${after[0]}`.trim();
}

/** @param {Element | null} focused */
function widenedSelection(focused) {
  if (isField(focused)) {
    return widen(focused.value, focused.selectionStart ?? 0, focused.selectionEnd ?? 0);
  }
  const ends = selectionEnds();
  if (!ends.length) return "";
  const { text, places } = textOf(document.documentElement, "\n\n", ends);
  if (places.length < 2) return plainSelection(focused);
  return widen(text, Math.min(...places), Math.max(...places));
}

/** @param {Element | null} focused */
function plainSelection(focused) {
  if (isField(focused)) {
    return focused.value.slice(focused.selectionStart ?? 0, focused.selectionEnd ?? 0);
  }
  return focused instanceof HTMLInputElement ? "" : String(getSelection() ?? "");
}

/** The addresses of the frames that are shown in this one. */
function innerFrames() {
  return [document, ...shadowsIn(document)]
    .flatMap((root) => [...root.querySelectorAll("iframe, frame")])
    .filter(isFrame)
    .filter((frame) => frame.clientWidth > 1 && frame.clientHeight > 1)
    .map((frame) => frame.src);
}

/**
 * @param {"hide" | "reveal" | "revealAll"} kind
 * @param {string} key The name under which to remember the box.
 * @returns {Reading}
 */
function readFrame(kind, key) {
  const focused = focusedElement();
  const empty = { origin, focused: document.hasFocus(), inner: [], text: "", box: null };
  if (kind === "revealAll") {
    const { text } = textOf(document.documentElement, "\n\n");
    return { ...empty, inner: innerFrames(), text: text.trim() };
  }
  if (isFrame(focused)) return { ...empty, inner: [focused.src] };
  if (kind === "reveal") return { ...empty, text: widenedSelection(focused) };
  const box = rememberBox(focused, key);
  return { ...empty, box, text: plainSelection(focused) || (box?.text ?? "") };
}
