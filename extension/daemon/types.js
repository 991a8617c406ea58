/** The shapes of the daemon's protocol, as docs/spec/protocol.md gives them. */

/**
 * @typedef {{code: string, message: string}} Problem
 *
 * @typedef {object} Vault
 * @property {"open" | "locked" | "missing" | "broken"} state
 * @property {"keyring" | "passphrase" | null} protection
 * @property {Problem | null} problem
 *
 * @typedef {{name: string, default: boolean, gpu: string | null, problem: Problem | null}} Engine
 * @typedef {{name: string, builtin: boolean, default: boolean, note: string}} Style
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
 * @property {boolean} recommended
 * @property {boolean} poor Whether it is a poor writer.
 * @property {boolean} suggested Whether it is the writer that suits this computer's GPU.
 * @property {Model | null} stand_in The same model, which is converted here from other files.
 * @property {string} note
 *
 * @typedef {{name: string, path: string, size: number, program: string}} Found
 * @typedef {{name: string | null, note: string, poor: boolean}} Writer
 *
 * @typedef {object} Contact
 * @property {string} id It outlasts a rename, and is never given to another key.
 * @property {string} name
 * @property {string} engine
 * @property {string} style
 * @property {Model} model The one that Quick writes with.
 * @property {boolean} model_fixed Whether the invite fixes it.
 * @property {string} safety_code It may change every week, so it identifies nobody.
 * @property {number | null} safety_week
 * @property {string[]} safety_advice
 * @property {WayName[]} ways How a secret can be hidden for it now.
 * @property {WayName | null} way The one that was last used for it.
 * @property {number | null} upgrade_to
 * @property {number[]} earlier_formats Those that it can go back to.
 * @property {number} format The one that it writes.
 * @property {"maker" | "importer" | null} side
 * @property {boolean} outdated Whether its posts cannot be redone from a sentence.
 * @property {string[]} notes
 * @property {string[]} samples Of a style that came in the invite, so the other person's words.
 * @property {Problem | null} problem
 * @property {string | null} made The day on which it was added, if that is known.
 * @property {number} keep The weeks for which keys are kept, or 0 for ever.
 * @property {string | null} opens_from The day of its oldest key. An old key opens every post.
 * @property {string | null} clock Today, while erasing waits for the user to confirm that.
 * @property {boolean} revoked
 * @property {boolean} replaced
 * @property {boolean} second_computer
 *
 * @typedef {object} Change What a restore does to one contact or style.
 * @property {"contact" | "style"} kind
 * @property {"add" | "keep" | "remove" | "skip" | "side" | "revoke"} action
 * @property {string} name
 * @property {string} backup_name Empty unless the backup has another name for it.
 * @property {string | null} id
 *
 * @typedef {{added: number, kept: number, changes: Change[], notes: string[]}} Restored
 *
 * @typedef {object} Site
 * @property {string} name
 * @property {string} label
 * @property {number} limit
 * @property {boolean} weighted
 * @property {string[]} hosts
 *
 * @typedef {{idle_minutes: number, guide_style: string, writer: string}} Settings
 *
 * @typedef {object} Status
 * @property {string} version
 * @property {Vault} vault
 * @property {Engine[]} engines
 * @property {Model} model
 * @property {Record<string, number>} sites
 * @property {Site[]} site_table
 * @property {{number: number, voices: boolean, needs_model: boolean}[]} formats Newest first.
 * @property {number} max_selection
 * @property {number} max_file In bytes.
 * @property {Writer} writer The model for On topic and My own words.
 * @property {Writer} quick The model for Quick, unless a contact has another.
 * @property {Model | null} recommended Null once it is here.
 * @property {number} max_request In bytes of JSON.
 *
 * @typedef {object} Progress
 * @property {string} stage
 * @property {number} fraction
 * @property {string} text
 * @property {number} length
 * @property {number} part
 * @property {number} parts
 * @property {Message[]} [found] All that a search has found so far.
 *
 * @typedef {{posts: string[], lengths: number[], limit: number | null, notes: string[]}} Cover
 *
 * @typedef {object} DraftPost
 * @property {string} lead
 * @property {string[]} phrases
 * @property {string} text
 * @property {number} length
 * @property {boolean} steerable Whether it can be redone from a phrase other than the first.
 *
 * @typedef {object} Draft
 * @property {string} draft
 * @property {number | null} limit
 * @property {boolean} can_undo
 * @property {DraftPost[]} posts
 * @property {string[]} notes
 *
 * @typedef {"quick" | "topic" | "own"} WayName
 * @typedef {{start: number, end: number}} Span In UTF-16 units.
 * @typedef {Span & {text: string, swap: Swap | null}} Segment Its span is of `plain`.
 * @typedef {{segments: Segment[], text: string, length: number}} OwnPost
 *
 * @typedef {object} Gauge
 * @property {number} words
 * @property {number | null} more
 * @property {number} unread
 * @property {boolean} ready
 * @property {boolean} plainly_short No writer could make up for the missing words.
 *
 * @typedef {object} Swap
 * @property {string} id
 * @property {string} original
 * @property {"author" | "assistant" | "writer"} source
 * @property {boolean} new
 * @property {string[]} options
 *
 * @typedef {object} OwnDraft
 * @property {string} draft
 * @property {Gauge} gauge
 * @property {Problem | null} problem
 * @property {Span | null} place Of the problem, in the text as it was typed.
 * @property {string} plain The text with the first alternative of each pair of braces.
 * @property {OwnPost[]} posts
 * @property {boolean} can_undo
 * @property {boolean} exposed Whether the secret can be read in the text or the posts.
 * @property {number | null} limit
 * @property {string[]} notes
 *
 * @typedef {object} Message
 * @property {string} contact
 * @property {string} contact_id
 * @property {string} secret
 * @property {string | null} data A file, in base64. The secret is then empty.
 * @property {boolean} unconfirmed The search was so large that chance may have made it.
 * @property {number} parts
 * @property {string | null} day
 * @property {boolean | null} own
 * @property {string[]} covers
 * @property {boolean} old
 * @property {boolean} future
 * @property {number} place Sorts the messages of one search into the order of the text.
 * @property {number | null} number
 * @property {boolean} second_computer
 * @property {boolean | null} seen Whether it was revealed here before, if that can be told.
 * @property {boolean} revoked
 *
 * @typedef {object} Missed A contact's messages that were never revealed, between two that were.
 * @property {string} contact
 * @property {string} contact_id
 * @property {boolean} second_computer
 * @property {number[]} numbers
 * @property {number} after
 * @property {string} after_day
 * @property {number} before
 * @property {string} before_day
 *
 * @typedef {object} Damaged
 * @property {string} contact
 * @property {string} contact_id
 * @property {string} cover
 * @property {"cut" | "edited" | "unreadable" | "newer" | "malformed"} cause
 * @property {string} message
 * @property {boolean} unconfirmed
 *
 * @typedef {object} Incomplete A thread of which some posts are missing.
 * @property {string} contact
 * @property {string} contact_id
 * @property {number} parts
 * @property {number[]} missing
 * @property {boolean} unconfirmed
 *
 * @typedef {object} Skipped A contact who could not be tried, or whose post could not be read.
 * @property {string} contact
 * @property {string} contact_id
 * @property {Problem} problem
 * @property {Model | null} model The one that a post needs, if it is not here.
 * @property {boolean} unconfirmed Whether the only sign of such a post may be chance.
 *
 * @typedef {object} Revealed
 * @property {Message[]} messages
 * @property {Missed[]} missed
 * @property {Damaged[]} damaged
 * @property {string[]} decoys
 * @property {string[]} decoy_ids
 * @property {Incomplete[]} incomplete
 * @property {boolean} stopped_early
 * @property {Skipped[]} skipped
 * @property {string[]} causes
 *
 * @typedef {{
 *   "status": Status,
 *   "touch": object,
 *   "vault.create": Vault,
 *   "vault.unlock": Vault,
 *   "vault.lock": Vault,
 *   "vault.passphrase": Vault,
 *   "vault.backup": {backup: string},
 *   "vault.restore": Restored,
 *   "stop": object,
 *   "settings.get": Settings,
 *   "settings.set": Settings,
 *   "passphrase.check": {weak: boolean, lasts: string, note: string},
 *   "passphrase.generate": {passphrase: string},
 *   "pairings.list": {pairings: Pairing[]},
 *   "pairings.revoke": object,
 *   "contacts.list": {contacts: Contact[], notes: string[]},
 *   "contacts.get": Contact,
 *   "contacts.add": Contact,
 *   "contacts.import": Contact,
 *   "contacts.agree": Contact,
 *   "contacts.rename": Contact,
 *   "contacts.upgrade": Contact,
 *   "contacts.side": Contact,
 *   "contacts.computer": Contact,
 *   "contacts.keep": Contact,
 *   "contacts.clock": object,
 *   "contacts.revoke": Contact,
 *   "contacts.replace": Contact,
 *   "contacts.prefer": Contact,
 *   "contacts.remove": object,
 *   "contacts.invite": {invite: string, qr: string[] | null, notes: string[]},
 *   "styles.list": {styles: Style[]},
 *   "styles.add": Style & {notes: string[]},
 *   "styles.remove": object,
 *   "models.list": {models: Model[], found?: Found[]},
 *   "models.pull": Model,
 *   "draft.start": Draft,
 *   "draft.show": Draft,
 *   "draft.redo": Draft,
 *   "draft.undo": Draft,
 *   "draft.take": Cover,
 *   "draft.check": {opens: boolean},
 *   "draft.close": object,
 *   "own.start": OwnDraft,
 *   "own.update": OwnDraft,
 *   "own.prepare": OwnDraft,
 *   "own.solve": OwnDraft,
 *   "own.refuse": OwnDraft,
 *   "own.choose": OwnDraft,
 *   "own.undo": OwnDraft,
 *   "own.accept": OwnDraft,
 *   "own.answer": OwnDraft,
 *   "own.ask": {request: string, discloses: string},
 *   "own.finish": Cover,
 *   "own.check": {opens: boolean},
 *   "own.close": object,
 *   "reveal": Revealed,
 * }} Results
 *
 * @typedef {{signal?: AbortSignal, onProgress?: (progress: Progress) => void}} Watch
 */

export {};
