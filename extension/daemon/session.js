/** What the window knows of the daemon. It lives in memory only, and the views watch it. */

import { DaemonError, limitRequests, request } from "./client.js";
import { DEFAULT_PORT, stayConnected, wake } from "./link.js";

/** @import {Obstacle} from "./link.js" */
/** @import {Contact, Found, Model, Pairing, Results, Settings, Status, Style, Watch} from "./types.js" */
/** @typedef {"connecting" | Obstacle | "locked" | "missing" | "broken" | "ready"} Phase */

/**
 * Why the window was blanked: Lock was pressed here, the vault went unused, it was locked from
 * elsewhere, or the daemon, the pairing or the vault was lost.
 * @typedef {"asked" | "idle" | "elsewhere" | "lost"} LockCause
 */

export const session = {
  phase: /** @type {Phase} */ ("connecting"),
  port: DEFAULT_PORT,
  /** Whether the launcher, and not a pairing, gave the way in. */
  launched: false,
  /** Why the daemon or the vault cannot be used, in its own words. */
  problem: "",
  status: /** @type {Status | null} */ (null),
  settings: /** @type {Settings | null} */ (null),
  contacts: /** @type {Contact[]} */ ([]),
  /** Of records in the vault that could not be read. */
  notes: /** @type {string[]} */ ([]),
  styles: /** @type {Style[]} */ ([]),
  models: /** @type {Model[]} */ ([]),
  /** The model files that other programs have put on this computer. */
  found: /** @type {Found[]} */ ([]),
  pairings: /** @type {Pairing[]} */ ([]),
};

/** @type {Set<() => void>} */
const watchers = new Set();
/** @type {Set<(cause: LockCause) => void>} */
const lockListeners = new Set();
/** @type {Set<(contactId: string) => void>} */
const removalListeners = new Set();
/** @type {Set<string>} The ids of the contacts that were removed while this window was open. */
const removed = new Set();
/** @type {Set<() => void>} */
const connectListeners = new Set();
let loading = Promise.resolve();
/** @type {Promise<void> | null} */
let queued = null;

/** A window that has found the daemon, or opened the vault, tells the others. */
const otherWindows = new BroadcastChannel("ready");

export function startSession() {
  let connected = false;
  stayConnected(({ state, ...link }) => {
    const wasConnected = connected;
    connected = state === "connected";
    if (state === "connected") {
      update({ port: link.port, launched: link.launched });
      refresh();
    } else if (wasConnected) blank("lost", { ...link, phase: state });
    else update({ ...link, phase: state });
  }, onEvent);
  // Another window, or the command line, may have changed the vault meanwhile. But asking a locked
  // keyring opens its dialog, and closing that brings the focus back here.
  window.addEventListener("focus", () => keyringLocked() || refresh());
  otherWindows.onmessage = () => {
    if (session.phase === "stopped" || session.phase === "failed") wake();
    else if (session.phase !== "ready") refresh();
  };
  onConnect(() => otherWindows.postMessage(null));
}

/** @param {import("./client.js").DaemonEvent} event */
function onEvent({ name, idle, stopping }) {
  if (name === "locked") blank(idle ? "idle" : stopping ? "lost" : "elsewhere");
  if (name === "contacts" && session.phase === "ready") refresh();
}

/** Locks the vault. This window is blanked at once, however busy the daemon is. */
export async function lock() {
  const locking = request("vault.lock");
  blank("asked");
  // If it fails, the daemon's state is shown as it is.
  await locking.catch(refresh);
}

/** Stops the daemon. As with a lock, this window need not be told what that costs. */
export async function stop() {
  const stopping = request("stop");
  blank("asked");
  await stopping.catch(refresh);
}

/**
 * Drops all that is private. Every way of losing the open vault leads here.
 * @param {LockCause} cause
 * @param {Partial<typeof session>} [state] The state that follows, if it is not "locked".
 */
function blank(cause, state = {}) {
  const nothing = { problem: "", contacts: [], notes: [], styles: [], settings: null };
  Object.assign(session, { phase: "locked", ...nothing, ...state });
  for (const forget of lockListeners) forget(cause);
  update({});
}

/**
 * Enters a state in which the vault cannot be used.
 * @param {Partial<typeof session>} state
 */
function withoutVault(state) {
  if (session.phase === "ready") blank(state.phase === "locked" ? "elsewhere" : "lost", state);
  else update(state);
}

/**
 * Drops what belongs to each contact that is not in the new list.
 * @param {Contact[]} contacts
 */
function dropRemoved(contacts) {
  const kept = new Set(contacts.map(({ id }) => id));
  // Restoring a backup can bring a contact back.
  for (const id of kept) removed.delete(id);
  for (const { id } of session.contacts) {
    if (kept.has(id)) continue;
    removed.add(id);
    for (const forget of removalListeners) forget(id);
  }
}

/**
 * Calls back when all that is private must go: the vault was locked, by any window or program, or
 * the daemon has gone, or this browser's pairing has ended.
 * @param {(cause: LockCause) => void} listener
 */
export const onLock = (listener) => void lockListeners.add(listener);

/**
 * Calls back when a contact is removed, by any window or program: all that is theirs must go.
 * @param {(contactId: string) => void} listener
 */
export const onRemoval = (listener) => void removalListeners.add(listener);

/**
 * An answer that was on its way during a removal may still name the contact.
 * @param {string} contactId
 */
export const isRemoved = (contactId) => removed.has(contactId);

/** @param {string} id */
export const contactById = (id) => session.contacts.find((contact) => contact.id === id);

/**
 * Calls back each time the daemon becomes usable: connected, with its vault open.
 * @param {() => void} listener
 */
export const onConnect = (listener) => void connectListeners.add(listener);

const keyringLocked = () =>
  session.phase === "locked" && session.status?.vault.problem?.code === "keyring_unavailable";

/**
 * Draws now, and again whenever the selected part changes. Nothing is redrawn without a change,
 * since that would take the focus from under the user.
 * @param {() => unknown} select
 * @param {() => void} draw
 * @returns {() => void} Stops watching.
 */
export function watch(select, draw) {
  /** @type {string | null} */
  let drawn = null;
  const check = () => {
    const now = JSON.stringify(select());
    if (now === drawn) return;
    drawn = now;
    draw();
  };
  watchers.add(check);
  check();
  return () => watchers.delete(check);
}

/**
 * Waits until the daemon is connected and the vault is open.
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
export function whenReady(signal) {
  return new Promise((resolve, reject) => {
    const check = () => {
      if (signal.aborted) reject(new DaemonError("cancelled"));
      else if (session.phase === "ready") resolve();
      else return;
      watchers.delete(check);
    };
    watchers.add(check);
    signal.addEventListener("abort", check);
    check();
  });
}

/**
 * Makes a request that changes the vault or the models, and brings the session up to date.
 * @template {keyof Results} Method
 * @param {Method} method
 * @param {object} params
 * @param {Watch} [progress]
 */
export async function change(method, params, progress) {
  const result = await request(method, params, progress);
  await refresh();
  return result;
}

/** Asks the daemon again. Calls made while one is under way share a single further round. */
export function refresh() {
  queued ??= loading.then(() => {
    queued = null;
    return load();
  });
  loading = queued;
  return queued;
}

/** @returns {Promise<void>} */
async function load(isRetry = false) {
  try {
    const status = await request("status");
    // A daemon left running across an update speaks this protocol, but cannot describe a contact.
    if (!status.formats?.length) return withoutVault({ phase: "outdated" });
    limitRequests(status.max_request);
    const { state, problem } = status.vault;
    if (state !== "open") {
      withoutVault({ status, phase: state, problem: problem?.message ?? "" });
      return;
    }
    const [{ contacts, notes }, { styles }, { models, found = [] }, { pairings }, settings] =
      await Promise.all([
        request("contacts.list"),
        request("styles.list"),
        request("models.list"),
        request("pairings.list"),
        request("settings.get"),
      ]);
    dropRemoved(contacts);
    update({
      status,
      contacts,
      notes,
      styles,
      models,
      found,
      pairings,
      settings,
      phase: "ready",
      problem: "",
    });
  } catch (error) {
    if (!(error instanceof DaemonError)) throw error;
    if (error.code === "disconnected") return;
    // The vault was lost after the status came. Only a new status says why, and what can be done.
    if (!isRetry) await load(true);
    else if (error.code === "vault_locked") withoutVault({ phase: "locked" });
    else withoutVault({ phase: "broken", problem: error.message });
  }
}

/** @param {Partial<typeof session>} changes */
function update(changes) {
  const before = session.phase;
  Object.assign(session, changes);
  for (const check of watchers) check();
  if (before !== "ready" && session.phase === "ready") for (const go of connectListeners) go();
}
