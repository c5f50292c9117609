// What stands above a step: a fault, open questions, and the teams that are being kept.

import { make } from "../common/dom.js";
import { action, bullets, labelled, numberField } from "./controls.js";
import { act, edit, editByPlace, go } from "./store.js";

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

/** @param {Setup} setup */
export function keepBanner({ keep }) {
  if (!keep) return false;
  const moves = numberField("People who may move", keep.moves, (most) => {
    act("moves", { moves: most ?? 0 });
  });
  moves.min = "0";
  return make(
    "div",
    "banner keeping",
    make(
      "p",
      "",
      make("b", "", `The teams of run ${keep.run} are kept. `),
      "Replace the roster with one that has the late arrivals, and they will be fitted in.",
    ),
    labelled("Others who may move", moves),
    action("", "Make all teams afresh", () => act("moves", { moves: null })),
  );
}
