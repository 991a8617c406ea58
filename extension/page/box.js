/* Recognises text boxes, and remembers the very element that the user pointed at. */

/**
 * @typedef {object} Remembered
 * @property {HTMLElement} box
 * @property {string} address The frame's.
 * @property {string} text What the box held then.
 * @property {() => boolean} isStale Whether the site would still submit that text.
 */

/**
 * Kept here because a mark on the element would be visible to the site.
 * @type {Map<string, Remembered>}
 */
var shimerBoxes;
shimerBoxes ??= new Map();

/**
 * A form field for free text. Password fields are never read or written.
 * @param {Element | null} element
 * @returns {element is HTMLInputElement | HTMLTextAreaElement}
 */
function isField(element) {
  if (element instanceof HTMLInputElement) return ["text", "search"].includes(element.type);
  return element instanceof HTMLTextAreaElement;
}

/**
 * @param {Element | null} element
 * @returns {element is HTMLElement}
 */
function isWritable(element) {
  if (!element?.isConnected || !element.checkVisibility()) return false;
  if (isField(element)) return !element.readOnly && !element.disabled;
  if (element instanceof HTMLInputElement) return false;
  return element instanceof HTMLElement && element.isContentEditable;
}

/** @param {HTMLElement} box */
function boxText(box) {
  if (isField(box)) return box.value;
  // Rich editors prop empty lines open with a break or a zero-width space that is not their text.
  return textOf(box, "\n").text.replaceAll("\ufeff", "").trim();
}

/**
 * Many editors are only a view, and the form submits a hidden field that they copy their text
 * to. An editor that misses an insertion shows the cover while that field keeps the secret.
 * @param {HTMLElement} box
 * @param {string} text
 * @returns {() => boolean} Whether such a field is still as it is now.
 */
function watchCopies(box, text) {
  /** @param {string} markup */
  const letters = (markup) => markup.replace(/<[^<>]*>|&#?\w+;|[^\p{L}\p{N}]/gu, "");
  const wanted = letters(text);
  /** @type {NodeListOf<HTMLInputElement | HTMLTextAreaElement>} */
  const fields = document.querySelectorAll("input, textarea");
  const copies = [...fields]
    .filter((field) => field.form === box.closest("form"))
    .filter((field) => wanted && !field.checkVisibility() && letters(field.value) === wanted)
    .map((field) => ({ field, value: field.value }));
  return () => copies.some(({ field, value }) => field.isConnected && field.value === value);
}

/**
 * @param {Element | null} box
 * @param {string} key
 */
function rememberBox(box, key) {
  if (!isWritable(box)) return null;
  const text = boxText(box);
  shimerBoxes.set(key, { box, address: location.href, text, isStale: watchCopies(box, text) });
  const maxLength = Number(box.getAttribute("maxlength"));
  return { text, maxLength: maxLength > 0 ? maxLength : null };
}
