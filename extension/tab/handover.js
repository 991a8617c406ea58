/**
 * Carries a task from the background to a window. A task may hold a secret, so it stays in
 * memory and travels by message; the window's address holds only a random ticket.
 */

/** @import { Task } from "./task.js" */

/** @type {Map<string, Task>} */
const untaken = new Map();

/**
 * Listens to the extension's own pages only, not to code running in a website's process.
 * @param {(message: any, reply: (answer: unknown) => void) => void} listener
 * @returns {() => void} Stops listening.
 */
function listen(listener) {
  /** @type {Parameters<typeof chrome.runtime.onMessage.addListener>[0]} */
  const guarded = (message, sender, reply) => {
    if (sender.url?.startsWith(chrome.runtime.getURL(""))) listener(message, reply);
  };
  chrome.runtime.onMessage.addListener(guarded);
  return () => chrome.runtime.onMessage.removeListener(guarded);
}

/**
 * @param {object} message
 * @returns {Promise<any>} The first answer, or null if nobody gives one.
 */
async function ask(message) {
  return (await chrome.runtime.sendMessage(message).catch(() => null)) ?? null;
}

/** In the background: gives each task out once, to the window that holds its ticket. */
export function serveTasks() {
  listen((message, reply) => {
    if (message.type !== "take") return;
    reply(untaken.get(message.ticket));
    untaken.delete(message.ticket);
  });
}

/** @param {string} [query] */
export async function openWindow(query = "") {
  const url = chrome.runtime.getURL(`window.html${query}`);
  await chrome.windows.create({ url, type: "popup", width: 460, height: 720 });
}

/**
 * In the background: gives a box to a window that waits for one, and all else to a new window.
 * @param {Task} task
 */
export async function handOver(task) {
  // Asking first makes sure that only one window gets the box, however many are waiting.
  const waiter = task.kind === "hide" && (await ask({ type: "whoWaits" }));
  if (waiter && (await ask({ type: "box", waiter, task }))) return;
  const ticket = crypto.randomUUID();
  untaken.set(ticket, task);
  await openWindow(`?task=${ticket}`);
}

/** @returns {Promise<Task | null>} Null after the toolbar button, an install or a reload. */
export async function takeTask() {
  const ticket = new URLSearchParams(location.search).get("task");
  return ticket ? ask({ type: "take", ticket }) : null;
}

/**
 * Makes the user's next "Hide message" raise this window and not open another.
 * @param {(task: Task) => void} listener
 * @returns {() => void} Stops waiting.
 */
export function waitForBox(listener) {
  const waiter = crypto.randomUUID();
  return listen((message, reply) => {
    if (message.type === "whoWaits") reply(waiter);
    if (message.type !== "box" || message.waiter !== waiter) return;
    reply(true);
    chrome.windows.update(chrome.windows.WINDOW_ID_CURRENT, { focused: true });
    listener(message.task);
  });
}
