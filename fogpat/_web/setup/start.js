// The first page: a new roster, a recipe, earlier work, or a stored run.

import { make } from "../common/dom.js";
import { action, card, counted, input, labelled } from "./controls.js";
import { fileButton, offerPaste } from "./files.js";
import { adopt, ask, busyWith, go, openBoard, store } from "./store.js";

/** @type {Intl.DateTimeFormatOptions} */
const WHEN = { dateStyle: "medium", timeStyle: "short" };

/** @returns {Drawn} */
export function drawStart() {
  const { configs, runs, runsFault, recipes } = store.first;
  const tries = recipes.map(([name, title, about]) => {
    const recipe = action("recipe", "", () => open("recipe", name));
    recipe.append(make("b", "", title), make("i", "", about));
    recipe.dataset.key = name;
    return recipe;
  });
  const earlier = configs.map((name) => action("", name, () => open("open", name)));
  return {
    body: [
      dropZone(),
      configs.length > 0 && card("Go on with earlier work", make("div", "buttons", ...earlier)),
      runs.length > 0 && card("Stored runs", runTable(runs)),
      runsFault !== null && card("Stored runs", make("p", "caution", `! ${runsFault}`)),
      card("Or try an example, with made-up people", make("div", "recipes", ...tries)),
    ],
  };
}

function dropZone() {
  const [sheet, row] = [input("Sheet", "text"), input("Row of titles", "number")];
  const use = () => ({ purpose: "roster", sheet: sheet.value, header_row: row.value });
  return make(
    "section",
    "card drop",
    make("h2", "", "Drop your roster here"),
    make("p", "", "A class list or a survey's answers, with a row for each person."),
    make(
      "div",
      "buttons",
      fileButton("primary", "Choose a file", use),
      action("", "Paste from a spreadsheet", offerPaste),
    ),
    make(
      "p",
      "aside",
      `Excel, CSV, OpenDocument or Parquet, up to ${store.first.megabytes} MB. It stays on this `,
      `computer, and is copied to ${store.first.folder}`,
    ),
    make(
      "details",
      "",
      make("summary", "", "Choose a sheet, or the row of titles"),
      make("div", "fields", labelled("Sheet", sheet), labelled("Row of titles", row)),
    ),
  );
}

/** @param {StoredRun[]} runs */
function runTable(runs) {
  const titles = ["For", "Made", "Teams", "State", ""].map((one) => make("th", "", one));
  const rows = runs.map((run) => {
    const name = run.run_id;
    const reopen = () => busyWith(async () => openBoard(await ask("board", { name })));
    const cells = [
      make("b", "", run.cohort),
      new Date(`${run.started_utc.replace(" ", "T")}Z`).toLocaleString(undefined, WHEN),
      `${counted(run.people, "person", "people")} in ${counted(run.teams, "team")}`,
      run.unsaved ? `${run.state}, with unsaved changes` : run.state,
      make(
        "div",
        "buttons",
        action("", "Open", reopen, `run ${name}`),
        action("", "Late arrivals or drop-outs", () => open("late", name), `run ${name}`),
      ),
    ];
    const row = make("tr", "", ...cells.map((cell) => make("td", "", cell)));
    row.title = `Run ${name}`;
    return row;
  });
  return make("div", "runs", make("table", "plain", make("tr", "", ...titles), ...rows));
}

/**
 * @param {string} how
 * @param {string} name
 */
function open(how, name) {
  busyWith(async () => {
    adopt(await ask(how, { name }));
    go("roster");
  });
}
