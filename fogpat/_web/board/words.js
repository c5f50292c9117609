// How the board writes marks, moves and figures.

import { make } from "../common/dom.js";

/** @type {Record<Mark, {sign: string, words: string}>} */
export const MARKS = {
  free: { sign: "✓", words: "free swap" },
  costs: { sign: "▲", words: "swap at a cost" },
  barred: { sign: "✕", words: "no swap allowed" },
};

/** @type {Record<Trend, string>} */
export const SIGNS = { worse: "▲", better: "▼", same: "•" };

/** @param {MoveWords[]} moves */
export function moveList(moves) {
  const rows = moves.map(([person, source, target]) =>
    make("li", "", make("b", "", person), make("span", "route", `${source} → ${target}`)),
  );
  return make("ul", "moves", ...rows);
}

/** @param {number} value */
export function figure(value) {
  return value.toLocaleString("en", { minimumFractionDigits: 1, maximumFractionDigits: 1 });
}

/** @param {number} rise */
export function signed(rise) {
  const size = Math.abs(rise) < 0.1 ? Math.abs(rise).toPrecision(1) : figure(Math.abs(rise));
  return `${rise < 0 ? "−" : "+"}${size}`;
}
