// Teams that have names, and perhaps sizes of their own: to show, and to edit.

import { show } from "../common/dialog.js";
import { button, make } from "../common/dom.js";
import { input, numberIn } from "./controls.js";
import { editNow } from "./store.js";

const TITLES = ["Team", "Fewest people", "Most people"];

/** @param {string[]} titles */
function titleRow(titles) {
  return make("tr", "", ...titles.map((title) => make("th", "", title)));
}

/** @param {ListedTeam[]} teams */
export function teamTable(teams) {
  if (teams.every(({ least, most }) => !least && !most)) {
    return make("p", "chips", ...teams.map(({ name }) => make("span", "", name)));
  }
  const rows = teams.map(({ name, least, most }) =>
    make("tr", "", ...[name, least, most].map((cell) => make("td", "", cell))),
  );
  return make("div", "listed", make("table", "plain", titleRow(TITLES), ...rows));
}

/**
 * Without a row of titles, or any columns of words between the names and the sizes.
 * @param {string} text
 * @param {number} left The column that it is pasted into.
 */
function pastedRows(text, left) {
  const rows = text.split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  const isCount = (cell = "") => /^\d+$/.test(cell);
  const from = left ? 0 : 1;
  const columns = [...Array(Math.max(...rows.map((row) => row.length))).keys()].slice(from);
  const sizes = columns.filter((column) => rows.some((row) => isCount(row[column])));
  const hasTitles = sizes.length > 0 && sizes.every((n) => rows[0][n] && !isCount(rows[0][n]));
  return rows.slice(hasTitles ? 1 : 0).map((row) => {
    const counts = sizes.map((column) => (isCount(row[column]) ? row[column] : ""));
    if (left) return counts;
    return counts.length === 1 ? [row[0], "", counts[0]] : [row[0], ...counts]; // one is a capacity
  });
}

/** @param {TeamSettings} teams */
export function editTeamList(teams) {
  const table = make("table", "plain editable", titleRow([...TITLES, ""]));
  /** @type {{fields: HTMLInputElement[], was: number | null}[]} */
  const rows = [];
  /** @type {(team: Partial<ListedTeam>, was: number | null) => HTMLInputElement[]} */
  const add = ({ name = "", least = "", most = "" }, was) => {
    const fields = [name, least, most].map((value, column) =>
      input(TITLES[column], column ? "number" : "text", value),
    );
    const row = { fields, was };
    const remove = button("quiet", "Remove", () => {
      rows.splice(rows.indexOf(row), 1);
      line.remove();
      more.focus();
    });
    const line = make("tr", "", ...[...fields, remove].map((cell) => make("td", "", cell)));
    for (const [column, field] of fields.entries()) {
      field.addEventListener("paste", (event) => spread(event, rows.indexOf(row), column));
    }
    rows.push(row);
    table.append(line);
    return fields;
  };
  /** @type {(event: ClipboardEvent, top: number, left: number) => void} */
  const spread = (event, top, left) => {
    const text = event.clipboardData?.getData("text/plain").trimEnd() ?? "";
    if (!/[\t\n]/.test(text)) return;
    event.preventDefault();
    for (const [down, cells] of pastedRows(text, left).entries()) {
      const fields = rows[top + down]?.fields ?? add({}, null);
      for (const [across, cell] of cells.slice(0, fields.length - left).entries()) {
        fields[left + across].value = cell;
      }
    }
  };
  const more = button("", "Add a team", () => add({}, null)[0].focus());
  for (const [place, team] of teams.rows.entries()) add(team, place);
  while (!teams.rows.length && rows.length < Math.min(teams.count ?? 2, 12)) add({}, null);

  const advice = "Sizes may stay blank. You can paste names, with sizes, from a spreadsheet.";
  show("The teams", [make("p", "aside", advice), table, more], "Use these teams", () => {
    const filled = rows.filter(({ fields }) => fields.some((field) => field.value.trim()));
    const stated = filled.map(({ fields: [name, least, most], was }) => ({
      name: name.value,
      least: numberIn(least),
      most: numberIn(most),
      was,
    }));
    return editNow("list_teams", { rows: stated });
  });
}
