// Rules and quotas: those that there are, any conflict among them, and how to add one.

import { show } from "../common/dialog.js";
import { fill, make } from "../common/dom.js";
import { faultBanner } from "./banners.js";
import {
  action,
  card,
  distinct,
  input,
  labelled,
  levelChoices,
  numberIn,
  picker,
  select,
} from "./controls.js";
import { editByPlace, editNow } from "./store.js";

/** @param {Setup} setup */
export function rulesCard(setup) {
  const blamed = setup.rules.filter((rule) => rule.blamed);
  const others = setup.rules.filter((rule) => !rule.blamed);
  const countable = (setup.tables[0]?.columns ?? []).filter((column) => column.levels.length);
  const buttons = make(
    "div",
    "buttons",
    action("", "Add a rule about people", () => addRule(setup)),
    countable.length > 0 && action("", "Add a quota", () => addQuota(setup, countable)),
  );
  return card(
    "Rules",
    make("p", "aside", "A rule always holds, whatever it costs the priorities."),
    blamed.length > 0 && faultBanner(setup, true),
    make("ul", "items rules", ...[...blamed, ...others].map(ruleRow)),
    buttons,
  );
}

/** @param {StatedRule} rule */
function ruleRow({ words, rows, quota, blamed }) {
  const remove = () =>
    quota === null
      ? editByPlace("remove_rule", { rows })
      : editByPlace("remove_quota", { place: quota });
  return make(
    "li",
    blamed ? "blamed" : "",
    make("span", "", blamed && make("b", "", "✕ At fault: "), words),
    (quota !== null || rows.length > 0) && action("quiet", "Remove", remove, words),
  );
}

/** @param {Setup} setup */
function addRule({ people, teams }) {
  const kind = select("The rule", [
    ["apart", "must be on different teams"],
    ["together", "must be on one team"],
    ["allow", "must be on a certain team"],
    ["forbid", "must not be on a certain team"],
  ]);
  const [who, where] = [picker("People", distinct(people)), picker("Teams", teams.names)];
  const showTeams = () => {
    where.element.hidden = kind.value === "apart" || kind.value === "together";
  };
  kind.addEventListener("change", showTeams);
  showTeams();
  const body = [labelled("The people that you pick", kind), who.element, where.element];
  show("Add a rule", body, "Add the rule", () =>
    editNow("add_rule", { rule: kind.value, people: who.picked(), teams: where.picked() }),
  );
}

/**
 * @param {Setup} setup
 * @param {RosterColumn[]} columns
 */
function addQuota({ teams }, columns) {
  const limit = select("The limit", [
    ["at_least", "at least"],
    ["at_most", "at most"],
    ["none_or_at_least", "either none, or at least"],
  ]);
  const number = Object.assign(input("How many", "number", 1), { min: "0", required: true });
  limit.addEventListener("change", () => {
    if (limit.value === "none_or_at_least" && Number(number.value) < 2) number.value = "2";
  });
  const column = select(
    "The column",
    columns.map(({ name, title }) => [name, title]),
    columns.find(({ role }) => role === "balance")?.name,
  );
  const [place, where] = [make("div", ""), picker("Teams", teams.names)];
  const levelPicker = () => {
    const { levels } = columns[column.selectedIndex];
    const answers = picker("Answers", levelChoices(levels));
    fill(place, answers.element);
    return answers;
  };
  let levels = levelPicker();
  column.addEventListener("change", () => {
    levels = levelPicker();
  });
  const body = [
    make("p", "sentence", "Every team has", limit, number, "people, going by"),
    make("p", "sentence", column),
    place,
    make("details", "", make("summary", "", "Only in some teams"), where.element),
  ];
  show("Add a quota", body, "Add the quota", () =>
    editNow("add_quota", {
      column: column.value,
      levels: levels.picked(),
      limit: limit.value,
      number: numberIn(number),
      teams: where.picked(),
    }),
  );
}
