// Step 2: which teams there are, and the order of the priorities. The rules are in rules.js.

import { make } from "../common/dom.js";
import { faultBanner, keepBanners, questionBanners } from "./banners.js";
import { action, card, input, labelled, menu, numberField, numberIn, tick } from "./controls.js";
import { fileButton } from "./files.js";
import { rulesCard } from "./rules.js";
import { edit, go, redraw } from "./store.js";
import { editTeamList, teamTable } from "./teamlist.js";

/**
 * @param {Setup} setup
 * @returns {Drawn}
 */
export function drawTeamsStep(setup) {
  const isBlamed = setup.rules.some((rule) => rule.blamed);
  const solve = action("primary", "Make teams", () => go("solve"));
  solve.disabled = setup.fault !== null;
  const wishes = make("div", "stack", prioritiesCard(setup), rulesCard(setup));
  return {
    body: [
      ...keepBanners(setup),
      !isBlamed && faultBanner(setup),
      ...questionBanners(setup),
      make("div", "pair uneven", teamsCard(setup), wishes),
    ],
    standing: setup.fault ? "✕ Fix the problem above first" : setup.teams.words,
    onward: [solve],
  };
}

/** @param {Setup} setup */
function teamsCard({ teams, tables, cohort }) {
  const counter = (/** @type {string} */ label, /** @type {"count" | "size"} */ by) => {
    const change = (/** @type {number | null} */ number) =>
      number === null ? redraw() : edit("count_teams", { by, number });
    return labelled(label, numberField(label, teams.by === by ? teams[by] : null, change));
  };
  const each = teams.within ? " in each" : "";
  const listWords = teams.rows.length ? "Edit the list" : "Name the teams";
  const listButtons = make(
    "div",
    "buttons",
    !teams.source && action("", listWords, () => editTeamList(teams)),
    fileButton("quiet", "Use a file of teams", () => ({ purpose: "teams" })),
  );
  return card(
    "Teams",
    teams.words !== "" && make("p", "lead", teams.words),
    teams.areChosen && make("p", "aside", "These are what people chose among."),
    !teams.areChosen &&
      make(
        "div",
        "fields",
        counter(`Number of teams${each}`, "count"),
        make("i", "", "or"),
        counter("People per team", "size"),
      ),
    teams.source !== null && make("p", "aside", `These come from ${teams.source}.`),
    teams.rows.length > 0 && teamTable(teams.rows),
    listButtons,
    make("h3", "", "If you need to"),
    teams.takesLimits && sizeLimits(teams),
    teams.optional !== null &&
      tick("A team that too few people want may stay empty", teams.optional, (optional) => {
        edit("let_teams_close", { optional });
      }),
    withinMenu(teams, tables[0]?.columns ?? []),
    cohortField(cohort),
  );
}

/** @param {string} cohort */
function cohortField(cohort) {
  const label = "Name of this class or cohort";
  const field = input(label, "text", cohort);
  field.addEventListener("change", () => {
    field.defaultValue = field.value;
    edit("name_cohort", { cohort: field.value });
  });
  return make("div", "fields", labelled(label, field));
}

/** @param {TeamSettings} teams */
function sizeLimits(teams) {
  const change = () => edit("limit_sizes", { least: numberIn(least), most: numberIn(most) });
  const least = numberField("Smallest size", teams.least, change);
  const most = numberField("Largest size", teams.most, change);
  return make("div", "fields", labelled("Smallest size", least), labelled("Largest size", most));
}

/**
 * @param {TeamSettings} teams
 * @param {RosterColumn[]} columns
 */
function withinMenu({ within }, columns) {
  const usable = columns.filter((one) => one.levels.length > 1 || one.name === within);
  if (!usable.length) return false;
  /** @type {Choice[]} */
  const choices = usable.map(({ name, title }) => [name, `each “${title}”`]);
  const label = "Form teams within";
  const choose = (/** @type {string} */ name) =>
    edit("form_teams_within", { column: name || null });
  const control = menu(label, [["", "the whole roster"], ...choices], within ?? "", choose);
  return make("div", "fields", labelled(label, control));
}

/** @param {Setup} setup */
function prioritiesCard({ priorities, pairs }) {
  const rows = priorities.map(([, words], place) => {
    const mover = (/** @type {string} */ way, /** @type {number} */ to) => {
      const order = priorities.map(([aim]) => aim);
      order.splice(to, 0, ...order.splice(place, 1));
      const move = action("quiet", way, () => edit("order_priorities", { order }), words);
      move.disabled = to < 0 || to >= priorities.length;
      return move;
    };
    const movers = make("div", "buttons", mover("↑ Up", place - 1), mover("↓ Down", place + 1));
    return make("li", "", make("b", "rank", String(place + 1)), make("span", "", words), movers);
  });
  const advice = rows.length
    ? "The most important is first. A lower one is never improved at the cost of a higher one."
    : "No column is used to shape the teams, so they will be random. Choose some under Roster.";
  return card(
    "Priorities",
    make("p", rows.length ? "aside" : "caution", advice),
    make("ol", "items priorities", ...rows),
    pairs !== null &&
      tick("Balance combinations of attributes too", pairs, (on) => {
        edit("balance_pairs", { pairs: on });
      }),
  );
}
