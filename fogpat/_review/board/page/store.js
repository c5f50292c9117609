// All that the page knows, and its one way of asking the server.

const GONE =
  "The board's server does not answer. Your changes are kept: start fogpat review again, " +
  "and open the address that it prints.";

export const store = {
  roster: /** @type {Roster} */ ({}),
  state: /** @type {State} */ ({}),
  shown: { hidden: false, wishes: false },
  /** @type {number | null} */
  picked: null,
  /** @type {Hints | null} */
  hints: null,
  /** @type {Target | null} */
  target: null,
  /** Whether the target was chosen, and so no longer follows the pointer. */
  chosen: false,
  /** @type {Preview | null} */
  preview: null,
  /** The team whose counts the panel shows. */
  inspected: 0,
  /** @type {Set<number>} */
  found: new Set(),
};

/**
 * Calls each listener when its topic changes: the "board" itself, or only the "target".
 * @param {"board" | "target"} topic
 * @param {(() => void)[]} listeners
 */
export function watch(topic, ...listeners) {
  for (const listener of listeners) document.addEventListener(topic, listener);
}

/** @param {"board" | "target"} topic */
export function announce(topic) {
  document.dispatchEvent(new Event(topic));
}

export class Refusal extends Error {
  /** @param {{error: string, details?: string[], stale?: boolean}} answer */
  constructor({ error, details = [], stale = false }) {
    super(error);
    this.details = details;
    this.stale = stale;
  }
}

/**
 * @template {keyof Answers} Action
 * @param {Action} action
 * @param {object} details
 * @returns {Promise<Answers[Action]>}
 */
export async function ask(action, details = {}) {
  const body = JSON.stringify({ revision: store.state.revision, shown: store.shown, ...details });
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(action, { method: "POST", headers, body }).catch(() => null);
  if (!response || response.status === 403) throw new Refusal({ error: GONE });
  if (!response.ok) {
    throw new Refusal({ error: "That failed, through a fault in FOGPAT. The terminal says more." });
  }
  const answer = await response.json();
  if (answer.error) throw new Refusal(answer);
  return answer;
}
