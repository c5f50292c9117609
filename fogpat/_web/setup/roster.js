// Step 1: what each column is for, who is left out, and what was noted in reading the files.

import { show } from "../common/dialog.js";
import { make } from "../common/dom.js";
import { faultBanner, keepBanners, questionBanners } from "./banners.js";
import {
  action,
  bullets,
  card,
  counted,
  distinct,
  levelChoices,
  menu,
  picker,
} from "./controls.js";
import { fileButton } from "./files.js";
import { namesCard } from "./names.js";
import { edit, editByPlace, editNow, go } from "./store.js";

const LEVELS_SHOWN = 6;

/** @type {Map<string, boolean[]>} For each table's list of columns. */
const unusedAtFirst = new Map();
/** @type {Set<string>} Configs whose names come first. They stay there once enough are confirmed. */
const stoppedByNames = new Set();

/** @type {Record<string, [title: string, meaning: string]>} */
const ROLES = {
  id: ["Id", "tells people apart"],
  name: ["Name", "shown on the teams"],
  balance: ["Balance", "spread evenly"],
  alike: ["Keep alike", "teammates share it"],
  "measure only": ["Measure only", "reported, not used"],
  friends: ["Friends", "people to be with"],
  avoid: ["Avoid", "people to keep from"],
  choices: ["Choices", "teams that they want"],
  section: ["Section", "teams stay within it"],
  "former team": ["Former team", "part old teammates"],
  copied: ["Copy to exports", "kept beside each id"],
  "left out": ["Ignore", ""],
};

/**
 * @param {Setup} setup
 * @returns {Drawn}
 */
export function drawRoster(setup) {
  const open = setup.unmatched.names.length;
  const toConfirm = open ? `, and ${counted(open, "unmatched name")} to confirm` : "";
  if (setup.fault?.remedy?.[0] === "allow_unmatched") stoppedByNames.add(setup.name);
  const isStopped = stoppedByNames.has(setup.name);
  return {
    body: [
      ...keepBanners(setup),
      faultBanner(setup),
      ...questionBanners(setup),
      isStopped && namesCard(setup),
      ...setup.tables.map((table, place) => tableCard(table, place ? [] : fileButtons(setup))),
      !setup.tables.length && card("Files", make("div", "buttons", ...fileButtons(setup))),
      make("div", "pair", !isStopped && namesCard(setup), notesCard(setup)),
    ],
    standing: `${counted(setup.people.length, "person", "people")} to place${toConfirm}`,
    onward: [action("primary", "Next: teams and priorities", () => go("teams"))],
  };
}

/** @param {Setup} setup */
function fileButtons({ files }) {
  const newer = files.map((name, which) => {
    const words = files.length > 1 ? `Replace ${name}` : "Replace with a newer file";
    return fileButton("", words, () => ({ purpose: "newer", which: String(which) }));
  });
  return [fileButton("", "Add a survey", () => ({ purpose: "survey" })), ...newer];
}

/**
 * Those in use come first, so that they are in sight. None moves when its use is changed.
 * @param {RosterColumn[]} columns
 */
function inOrder(columns) {
  const key = JSON.stringify(columns.map(({ name }) => name));
  const unused = unusedAtFirst.get(key) ?? columns.map(({ role }) => role === "left out");
  unusedAtFirst.set(key, unused);
  return [...columns.filter((_, n) => !unused[n]), ...columns.filter((_, n) => unused[n])];
}

/**
 * @param {RosterTable} table
 * @param {Piece[]} buttons
 */
function tableCard({ name, rows, columns: asInTheFile }, buttons) {
  const columns = inOrder(asInTheFile);
  /** @type {(tag: "th" | "td", classes: string, draw: (one: RosterColumn) => Piece[]) => Node} */
  const row = (tag, classes, draw) =>
    make(
      "tr",
      classes,
      ...columns.map((one) => make(tag, one.role === "left out" ? "unused" : "", ...draw(one))),
    );
  const shown = Math.max(0, ...columns.map((one) => one.cells.length));
  const table = make(
    "table",
    "columns",
    row("td", "uses", useOf),
    row("th", "", (one) => [clipped(one.title)]),
    ...Array.from({ length: shown }, (_, n) => row("td", "", (one) => [clipped(one.cells[n])])),
    row("td", "levels", levelsOf),
  );
  const scroller = make("div", "scroller", table);
  scroller.dataset.scrolls = name;
  const size = `${counted(rows, "row")} and ${counted(columns.length, "column")}`;
  const about = `${size}. Check what each column is for. Those in use come first.`;
  const title = make("div", "", make("h2", "", name), make("p", "aside", about));
  const head = make("div", "heading", title, make("div", "buttons", ...buttons));
  return make("section", "card", head, scroller);
}

function clipped(text = "") {
  const element = make("span", "clipped", text);
  element.title = text;
  return element;
}

/** @param {RosterColumn} column */
function useOf({ name, title, role, roles, remark, kind, best }) {
  const change = (/** @type {string} */ what) => (/** @type {string} */ value) =>
    edit(`set_${what}`, what === "best" ? { best: value } : { column: name, [what]: value });
  const uses = roles.map((one) => /** @type {Choice} */ ([one, ROLES[one][0]]));
  /** @type {Choice[]} */
  const kinds = [
    ["number", "as amounts"],
    ["category", "as categories"],
  ];
  /** @type {Choice[]} */
  const ends = [
    ["lowest", "lowest is best"],
    ["highest", "highest is best"],
  ];
  return [
    menu(`Use of ${title}`, uses, role, change("role")),
    make("p", "aside", remark || ROLES[role][1]),
    kind !== null && menu(`How to read ${title}`, kinds, kind, change("kind")),
    best !== null && menu("The best rank", ends, best, change("best")),
  ];
}

/** @param {RosterColumn} column */
function levelsOf(column) {
  const { levels, summary, title, merged } = column;
  const lines = levels.map(([level, count]) =>
    make("p", "level", clipped(level), make("b", "", count.toLocaleString("en"))),
  );
  const rest = lines.length > LEVELS_SHOWN ? lines.splice(LEVELS_SHOWN - 1) : [];
  const more = make("details", "", make("summary", "", `${rest.length} more`), ...rest);
  const mayMerge = merged || (merged !== null && levels.length > 2);
  return [
    summary !== "" && make("p", "aside", summary),
    ...lines,
    rest.length > 0 && more,
    mayMerge && action("quiet", "Merge answers", () => mergeLevels(column), title),
  ];
}

/** @param {RosterColumn} column */
function mergeLevels({ name, title, levels, merged }) {
  const same = picker("Answers that mean the same", levelChoices(levels));
  const advice = merged ? "Pick none to part all that were merged." : "Such as CS and Computing.";
  show(`Merge answers to “${title}”`, [make("p", "aside", advice), same.element], "Merge", () => {
    const commonestFirst = levels.map(([level]) => level);
    const picked = commonestFirst.filter((level) => same.picked().includes(level));
    return editNow("merge_levels", { column: name, levels: picked });
  });
}

/** @param {Setup} setup */
function notesCard(setup) {
  const absent = setup.leftOut.map(({ words, ...which }) =>
    make(
      "li",
      "",
      make("span", "", `Left out: ${words}`),
      action("quiet", "Bring back", () => editByPlace("bring_back", which), words),
    ),
  );
  const isQuiet = !setup.notes.length && !absent.length && !setup.fault;
  return card(
    "Notes on the rows",
    isQuiet && make("p", "", "✓ Every row was read, and nobody is left out."),
    bullets(setup.notes),
    absent.length > 0 && make("ul", "items", ...absent),
    setup.hasId &&
      make(
        "div",
        "buttons",
        action("", "Leave someone out", () => leaveOut(setup)),
      ),
  );
}

/** @param {Setup} setup */
function leaveOut({ people }) {
  const who = picker("People", distinct(people));
  const about = make("p", "", "They will be on no team. The file itself is not changed.");
  show("Leave someone out", [about, who.element], "Leave out", () =>
    editNow("leave_out", { people: who.picked() }),
  );
}
