/** All that the extension's window knows of web pages. */

export { onTask, takeTask } from "./handover.js";
export { insert, showBox } from "./insert.js";
export { widenWindow } from "./room.js";
export { showPost } from "./show.js";
export { revealAcross } from "./surroundings.js";
export { allowFrames, readAgain } from "./task.js";
export { whenChanged, whenLeft, whenSent } from "./watch.js";

/** @typedef {import("./task.js").Task} Task */
/** @typedef {import("./task.js").Box} Box */
/** @typedef {import("./insert.js").Insertion} Insertion */
