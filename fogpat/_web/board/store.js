// All that the page knows, and its one way of asking the server.

import { post } from "../common/server.js";

/** The app may have opened several runs, each on a board of its own. */
const board = Number(new URLSearchParams(location.search).get("board"));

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

/**
 * @template {keyof Answers} Action
 * @param {Action} action
 * @param {object} details
 * @returns {Promise<Answers[Action]>}
 */
export function ask(action, details = {}) {
  return post(action, { board, revision: store.state.revision, shown: store.shown, ...details });
}
