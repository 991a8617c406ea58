/** The shapes of the daemon's protocol, as docs/protocol.md gives them. */

/**
 * @typedef {{code: string, message: string}} Problem
 *
 * @typedef {object} Vault
 * @property {"open" | "locked" | "missing" | "broken"} state
 * @property {"keyring" | "passphrase" | null} protection
 * @property {Problem | null} problem
 *
 * @typedef {{name: string, default: boolean, gpu: string | null, problem: Problem | null}} Engine
 * @typedef {{name: string, builtin: boolean, default: boolean}} Style
 * @typedef {{id: string, client: string, created: number, current: boolean}} Pairing
 *
 * @typedef {object} Model
 * @property {string} name
 * @property {string} sha256
 * @property {number | null} size
 * @property {number | null} download_size
 * @property {boolean} installed
 * @property {boolean} downloadable
 * @property {boolean} default
 * @property {boolean} tested
 * @property {string} note
 *
 * @typedef {object} Contact
 * @property {string} name
 * @property {string} engine
 * @property {string} style
 * @property {Model} model
 * @property {string} safety_code
 * @property {Problem | null} problem
 *
 * @typedef {object} Status
 * @property {string} version
 * @property {Vault} vault
 * @property {Engine[]} engines
 * @property {Model} model
 * @property {Record<string, number>} sites
 * @property {number} max_selection
 *
 * @typedef {object} Progress
 * @property {string} stage
 * @property {number} fraction
 * @property {string} text
 * @property {number} length
 * @property {number} part
 * @property {number} parts
 *
 * @typedef {{posts: string[], lengths: number[], limit: number | null}} Cover
 *
 * @typedef {object} Revealed
 * @property {{contact: string, secret: string, parts: number}[]} messages
 * @property {{contact: string, parts: number, missing: number[]}[]} incomplete
 * @property {boolean} stopped_early
 * @property {{contact: string, problem: Problem}[]} skipped
 * @property {string[]} causes
 *
 * @typedef {{
 *   "status": Status,
 *   "vault.create": Vault,
 *   "vault.unlock": Vault,
 *   "passphrase.generate": {passphrase: string},
 *   "pairings.list": {pairings: Pairing[]},
 *   "pairings.revoke": object,
 *   "practice": {posts: string[], secret: string},
 *   "contacts.list": {contacts: Contact[]},
 *   "contacts.add": Contact,
 *   "contacts.import": Contact,
 *   "contacts.agree": Contact,
 *   "contacts.rename": Contact,
 *   "contacts.remove": object,
 *   "contacts.invite": {invite: string, qr: string[] | null},
 *   "styles.list": {styles: Style[]},
 *   "styles.add": Style,
 *   "styles.remove": object,
 *   "models.list": {models: Model[]},
 *   "models.pull": Model,
 *   "hide": Cover,
 *   "reveal": Revealed,
 * }} Results
 *
 * @typedef {{signal?: AbortSignal, onProgress?: (progress: Progress) => void}} Watch
 */

export {};
