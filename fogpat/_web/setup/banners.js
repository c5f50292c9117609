// What stands above a step: a fault, open questions, and the teams that are being kept.

import { make } from "../common/dom.js";
import { action, bullets, labelled, numberField } from "./controls.js";
import { act, edit, editByPlace, go, store } from "./store.js";

/**
 * @param {Setup} setup
 * @param {boolean} besideRules
 */
export function faultBanner({ fault, rules }, besideRules = false) {
  if (!fault) return false;
  const { words, details, remedy } = fault;
  const blamed = besideRules ? [] : rules.filter((rule) => rule.blamed);
  const banner = make(
    "div",
    "banner fault",
    make(
      "div",
      "",
      make("b", "", `✕ ${words}`),
      bullets([...blamed.map((rule) => rule.words), ...details]),
    ),
    remedy !== null && action("", remedy[1], () => edit(remedy[0])),
    blamed.length > 0 && action("", "Go to the rules", () => go("teams")),
  );
  banner.setAttribute("role", "alert");
  return banner;
}

/** @param {Setup} setup */
export function questionBanners({ questions }) {
  return questions.map((question, place) =>
    make(
      "div",
      "banner question",
      make("p", "", make("b", "", "Please check: "), question),
      action("", "I have checked", () => editByPlace("settle_question", { place }), question),
    ),
  );
}

/**
 * Whether stored teams are kept, and an offer to keep the latest.
 * @param {Setup} setup
 * @returns {Piece[]}
 */
export function keepBanners(setup) {
  const { keep, newerRun, progress } = setup;
  if (!newerRun || (store.step === "solve" && newerRun === progress.now?.run)) {
    return [keepBanner(setup)];
  }
  const words = keep
    ? `Run ${newerRun} is newer than the one that is kept, so anyone placed in it may move.`
    : "Teams are already stored for this roster. If you make teams again, anyone may move.";
  const take = action("", "Keep the latest teams", () => act("late", { name: newerRun }));
  return [
    keepBanner(setup),
    make("div", `banner ${keep ? "question" : "stored"}`, make("p", "", words), take),
  ];
}

/** @param {Setup} setup */
function keepBanner({ keep, hasId }) {
  if (!keep) return false;
  const allow = (/** @type {number | null} */ moves) => act("moves", { moves });
  const moves = numberField("Others who may move", keep.moves, (most) => allow(most ?? 0));
  moves.min = "0";
  const where = hasId ? "" : ", at its end";
  return make(
    "div",
    "banner keeping",
    make(
      "p",
      "",
      make("b", "", `The teams of run ${keep.run} are kept. `),
      `Late arrivals come from a newer roster file${where}, and drop-outs can be left out. `,
      "If the sizes come out uneven, allow a few moves.",
    ),
    labelled("Others who may move", moves),
    action("", "Make all teams afresh", () => allow(null)),
  );
}
