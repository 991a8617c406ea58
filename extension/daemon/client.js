/**
 * The one connection to the daemon. Requests go only over a socket whose far end has proved that
 * it holds the pairing key, and the connection is remade for as long as the window is open.
 */

import { answer, fromHex, keyOfCode, PROTOCOL } from "./proof.js";

/** @import {Results, Watch} from "./types.js" */
/** @typedef {"absent" | "unpaired" | "rejected" | "stranger" | "outdated" | "crowded"} Obstacle */
/** @typedef {"connecting" | "connected" | Obstacle} Link */

export const DEFAULT_PORT = 17446;
const RETRY_MS = 1500;
const KNOCK_MS = 5000;
const PATIENCE_MS = 20_000;

/** @type {Record<number, Obstacle>} */
const CLOSE_CODES = { 4401: "rejected", 4403: "rejected", 4426: "outdated", 4429: "crowded" };

/** A refusal by the daemon, with its message, or a failure to reach it, with only a code. */
export class DaemonError extends Error {
  /**
   * @param {string} code
   * @param {string} [message]
   */
  constructor(code, message = "") {
    super(message);
    this.code = code;
  }
}

/** @type {WebSocket | null} */
let proven = null;
let lastId = 0;
/** @type {Map<number, (frame: any) => void>} */
const pending = new Map();

/**
 * Keeps connected, starting afresh whenever any window changes the port or the pairing.
 * @param {(link: Link, port: number) => void} report
 */
export async function stayConnected(report) {
  let round = new AbortController();
  chrome.storage.local.onChanged.addListener((changes) => {
    if ("port" in changes || "key" in changes) round.abort();
  });
  /** @type {Obstacle | null} */
  let obstacle = null;
  for (;;) {
    round = new AbortController();
    const { signal } = round;
    const { port, key } = await settings();
    try {
      if (obstacle === "absent") await knock(port);
      const { socket, closed } = await dial(port, key, signal);
      proven = socket;
      socket.addEventListener("message", receive);
      report("connected", port);
      await closed;
    } catch (error) {
      obstacle = error instanceof DaemonError ? /** @type {Obstacle} */ (error.code) : "absent";
    }
    const wasConnected = proven !== null;
    proven = null;
    for (const settle of pending.values()) settle({ error: { code: "disconnected" } });
    if (signal.aborted) {
      if (wasConnected) report("connecting", port);
    } else {
      report(obstacle ?? "absent", port);
      await Promise.race([aborted(signal), new Promise((wake) => setTimeout(wake, RETRY_MS))]);
    }
  }
}

/**
 * @template {keyof Results} Method
 * @param {Method} method
 * @param {object} [params]
 * @param {Watch} [watch] Aborting the signal stops the daemon's work too.
 * @returns {Promise<Results[Method]>}
 */
export function request(method, params = {}, { signal, onProgress } = {}) {
  return new Promise((resolve, reject) => {
    const socket = proven;
    if (signal?.aborted) throw new DaemonError("cancelled");
    if (!socket) throw new DaemonError("disconnected");
    const id = ++lastId;
    const cancel = () => {
      socket.send(JSON.stringify({ id: ++lastId, method: "cancel", params: { id } }));
      pending.get(id)?.({ error: { code: "cancelled" } });
    };
    pending.set(id, (frame) => {
      if (frame.type === "progress") return onProgress?.(frame.progress);
      pending.delete(id);
      signal?.removeEventListener("abort", cancel);
      if (frame.error) reject(new DaemonError(frame.error.code, frame.error.message));
      else resolve(frame.result);
    });
    signal?.addEventListener("abort", cancel);
    socket.send(JSON.stringify({ id, method, params }));
  });
}

/**
 * Trades a one-time code for this browser's pairing key.
 * @param {string} code
 */
export async function pair(code) {
  const key = keyOfCode(code);
  if (!key) throw new DaemonError("malformed_code");
  const { port } = await settings();
  const { socket, pairingKey } = await dial(port, key, new AbortController().signal);
  await chrome.storage.local.set({ key: pairingKey });
  socket.close();
}

export const forgetPairing = () => chrome.storage.local.remove("key");

/** @param {number} port */
export const setPort = (port) => chrome.storage.local.set({ port });

async function settings() {
  const { port, key } = await chrome.storage.local.get(["port", "key"]);
  return { port: Number(port ?? DEFAULT_PORT), key: fromHex(key) };
}

/** @param {MessageEvent} event */
function receive(event) {
  const frame = JSON.parse(event.data);
  pending.get(frame.id)?.(frame);
}

/**
 * Fails unless the port answers this extension, as the daemon does. Browsers hold back a websocket after each failed
 * one, Firefox by up to a minute, so an absent daemon is watched for with plain requests.
 * @param {number} port
 */
function knock(port) {
  return fetch(`http://127.0.0.1:${port}/`, {
    method: "HEAD",
    cache: "no-store",
    credentials: "omit",
    signal: AbortSignal.timeout(KNOCK_MS),
  });
}

/**
 * Opens a socket and runs the handshake. Without a key it only learns whether a daemon is there.
 * @param {number} port
 * @param {import("./proof.js").Bytes | null} key
 * @param {AbortSignal} signal Closes the socket, now or later.
 */
async function dial(port, key, signal) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/`);
  /** @type {Promise<never>} */
  const closed = new Promise((_, reject) => {
    socket.onclose = ({ code }) => reject(new DaemonError(CLOSE_CODES[code] ?? "absent"));
    aborted(signal).then(() => {
      socket.close();
      reject(new DaemonError("absent"));
    });
  });
  const nextFrame = () => Promise.race([closed, firstFrame(socket)]);
  try {
    const challenge = await nextFrame();
    if (!fromHex(challenge?.nonce)) throw new DaemonError("stranger");
    if (!key) throw new DaemonError("unpaired");
    const { nonce, proof, pairingKey, isDaemon } = await answer(key, port, challenge.nonce);
    socket.send(JSON.stringify({ type: "proof", protocol: PROTOCOL, nonce, proof }));
    const welcome = await nextFrame();
    if (!(await isDaemon(welcome?.proof))) throw new DaemonError("stranger");
    return { socket, closed, pairingKey };
  } catch (error) {
    socket.close();
    throw error;
  }
}

/**
 * @param {WebSocket} socket
 * @returns {Promise<any>} The next frame, from a peer that is not yet trusted; null if not JSON.
 */
function firstFrame(socket) {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new DaemonError("absent")), PATIENCE_MS);
    const parse = (/** @type {MessageEvent} */ { data }) => {
      try {
        resolve(JSON.parse(data));
      } catch {
        resolve(null);
      }
    };
    socket.addEventListener("message", parse, { once: true });
  });
}

/** @param {AbortSignal} signal */
function aborted(signal) {
  return new Promise((resolve) => {
    if (signal.aborted) resolve(undefined);
    else signal.addEventListener("abort", resolve, { once: true });
  });
}
