/* Recognises text boxes, and remembers the very element that the user pointed at. */

/**
 * Kept here because a mark on the element would be visible to the site.
 * @type {Map<string, { box: HTMLElement, address: string }>}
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
  // Rich editors end with a line break or a zero-width space that is not part of their text.
  return isField(box) ? box.value : textOf(box, "\n").text.trim();
}

/**
 * @param {Element | null} box
 * @param {string} key
 */
function rememberBox(box, key) {
  if (!isWritable(box)) return null;
  shimerBoxes.set(key, { box, address: location.href });
  const maxLength = Number(box.getAttribute("maxlength"));
  return { text: boxText(box), maxLength: maxLength > 0 ? maxLength : null };
}
