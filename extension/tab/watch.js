/** Watches a box that a cover was put into. */

import { raiseWindow } from "./handover.js";
import { inject } from "./inject.js";
import { tabTrouble } from "./insert.js";

/** @import { Box } from "./task.js" */

const EVERY_MS = 500;

/**
 * Waits until the box no longer holds a text, or has gone.
 * @param {Box} box
 * @param {string} text It is sent to the page's frame, so it must have come from there.
 * @param {AbortSignal} signal
 * @returns {Promise<boolean>} False if the wait was ended.
 */
export async function whenChanged(box, text, signal) {
  const target = { tabId: box.tabId, frameIds: [box.frameId] };
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, EVERY_MS));
    if (signal.aborted) return false;
    const [answer] = await inject(target, (...args) => checkBox(...args), box.key, text);
    if (answer?.result !== "unsent") return !signal.aborted;
  }
}

/**
 * @param {Box} box
 * @param {string} cover
 */
async function stateOf(box, cover) {
  if (await tabTrouble(box)) return "gone";
  const target = { tabId: box.tabId, frameIds: [box.frameId] };
  const [answer] = await inject(target, (...args) => checkBox(...args), box.key, cover);
  return answer?.result ?? "gone";
}

/**
 * Waits for the user to send the post that was inserted. A form that loads a new page on sending
 * takes its box with it, and that counts too.
 * @param {Box} box
 * @param {string} cover
 * @param {AbortSignal} signal
 * @returns {Promise<"empty" | "gone" | null>} What became of the box; null if the wait was ended.
 */
export async function whenLeft(box, cover, signal) {
  while (!signal.aborted) {
    const state = await stateOf(box, cover);
    if (!signal.aborted && (state === "empty" || state === "gone")) return state;
    await new Promise((resolve) => setTimeout(resolve, EVERY_MS));
  }
  return null;
}

/**
 * The same, and then it brings the calling window back to the front.
 * @param {Box} box
 * @param {string} cover
 * @param {AbortSignal} signal
 */
export async function whenSent(box, cover, signal) {
  const state = await whenLeft(box, cover, signal);
  if (state) raiseWindow();
  return state;
}
