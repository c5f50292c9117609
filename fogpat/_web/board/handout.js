// The "Hand out" dialog: sheets to print for the class, and files to download for staff.

import { dialog, show, showRefusal } from "../common/dialog.js";
import { button, fill, make, part } from "../common/dom.js";
import { inTurn } from "../common/server.js";
import { adopt } from "./actions.js";
import { offerSave } from "./dialogs.js";
import { keep } from "./download.js";
import { SITES, showSite } from "./groups.js";
import { nameList, preview, teamSheets } from "./paper.js";
import { ask, store } from "./store.js";

export function offerHandOut() {
  if (store.state.unsaved) {
    return offerSave("You can only hand out teams that are saved, so save first.", offerHandOut);
  }
  inTurn(async () => {
    const offer = await ask("handouts");
    adopt(await ask("state")); // another run may have been published meanwhile
    showMenu(offer, "sheets");
  });
}

/**
 * @param {Handouts} offer
 * @param {string} focused The handout whose button takes the focus.
 */
function showMenu(offer, focused) {
  const who = offer.named ? "names" : "ids";
  const free = offer.hasFreeTime ? " and shared free time" : "";
  const body = [
    standing(offer.official),
    heading("For the class", "These show no attribute and no wish."),
    row("sheets", "Team sheets", `A page for each team, with ${who}${free}.`, [
      "Preview",
      () => showPaper(offer, "sheets"),
    ]),
    row("list", "List by name", `All the ${who} in order, each with its team.`, [
      "Preview",
      () => showPaper(offer, "list"),
    ]),
    heading("For staff only", "Do not pass these on to the class."),
    row(
      "workbook",
      "Workbook",
      `For Excel. It lists everyone, with the columns ${offer.exported}. Its summary shows how each attribute is spread, hidden ones too.`,
      ["Download", (outcome) => download("workbook", outcome)],
    ),
    row(
      "report",
      "Report",
      "It lists no people, but it counts each team's attributes, hidden ones too. A small count can give someone away.",
      ["Download", (outcome) => download("report", outcome)],
    ),
    .../** @type {Site[]} */ (Object.keys(SITES)).map((site) =>
      row(site, `${SITES[site]} file`, `To import the teams into ${SITES[site]} as groups.`, [
        "Choose…",
        async () => showSite(offer, site, () => showMenu(offer, site)),
      ]),
    ),
  ];
  show("Hand out", body);
  part(`hand-${focused}`).focus();
}

/** @param {string | null} official */
function standing(official) {
  if (official === store.state.run) return make("p", "standing", "✓ These teams are published.");
  const instead = official ? `The official teams are those of run ${official}.` : "";
  const words = make("b", "", "These teams are not published yet. ");
  return make("p", "standing draft", words, instead || "Publish them first if they are final.");
}

/**
 * @param {string} title
 * @param {string} words
 */
function heading(title, words) {
  return make("div", "audience", make("h3", "", title), make("span", "aside", words));
}

/**
 * A refusal is shown in the row, under its words.
 * @param {string} name
 * @param {string} title
 * @param {string} words
 * @param {[verb: string, act: (outcome: HTMLElement) => Promise<void>]} action
 */
function row(name, title, words, [verb, act]) {
  const [about, outcome] = [make("span", "aside", words), make("div", "result")];
  const start = button("", verb, () =>
    inTurn(async () => {
      try {
        if (dialog.open) await act(outcome);
      } catch (error) {
        showRefusal(error, outcome);
      }
    }),
  );
  start.id = `hand-${name}`;
  about.id = `about-${name}`;
  start.setAttribute("aria-label", `${title}: ${verb}`);
  start.setAttribute("aria-describedby", about.id);
  outcome.setAttribute("role", "status");
  return make("div", "handout", make("b", "", title), about, start, outcome);
}

/**
 * @param {Handouts} offer
 * @param {"sheets" | "list"} kind
 */
async function showPaper(offer, kind) {
  const { teams } = await ask("sheets");
  const back = () => {
    part("hand-out").focus(); // where the dialog returns it on closing
    showMenu(offer, kind);
  };
  dialog.close();
  if (kind === "sheets") preview("Team sheets", teamSheets(teams), back);
  else preview("List by name", [nameList(teams)], back);
}

/**
 * @param {"workbook" | "report"} kind
 * @param {HTMLElement} outcome
 */
async function download(kind, outcome) {
  fill(outcome, make("i", "", "Making it…"));
  const file = await ask(kind);
  keep(file);
  fill(outcome, `✓ Downloaded as ${file.name}`);
}
