// The one way of asking the server, and of taking turns to do so.

import { notify } from "./dom.js";

const GONE =
  "FOGPAT does not answer. Your work is kept: start it again, and open the address that it prints.";

export class Refusal extends Error {
  /** @param {{error: string, details?: string[], stale?: boolean}} answer */
  constructor({ error, details = [], stale = false }) {
    super(error);
    this.details = details;
    this.stale = stale;
  }
}

/**
 * Sends a file as it is, and anything else as JSON.
 * @param {string} route
 * @param {Blob | object} content
 */
export async function post(route, content) {
  const [type, body] =
    content instanceof Blob
      ? ["application/octet-stream", content]
      : ["application/json", JSON.stringify(content)];
  const request = { method: "POST", headers: { "Content-Type": type }, body };
  const response = await fetch(route, request).catch(() => null);
  if (!response || response.status === 403) throw new Refusal({ error: GONE });
  if (!response.ok) {
    throw new Refusal({ error: "That failed, through a fault in FOGPAT. The terminal says more." });
  }
  const answer = await response.json();
  if (answer.error) throw new Refusal(answer);
  return answer;
}

let queue = Promise.resolve();
let catchUp = async () => {};

/** @param {() => Promise<void>} refresh How a page that is out of date gets the latest. */
export function whenStale(refresh) {
  catchUp = refresh;
}

/**
 * Work is done in the order that it was asked for, so each request sees the last one's answer.
 * @param {() => Promise<void>} work
 */
export function inTurn(work) {
  queue = queue.then(work).catch(report);
  return queue;
}

/** @param {unknown} error */
async function report(error) {
  if (!(error instanceof Refusal)) return reportError(error);
  if (error.stale) await catchUp().catch(report);
  notify("refused", error.message, error.details);
}
