// Step 3: the search as it goes on, beside the last try, and the teams to keep.

import { compareNames, make, scoreList } from "../common/dom.js";
import { inTurn } from "../common/server.js";
import { faultBanner, keepBanners, questionBanners } from "./banners.js";
import { action, bullets, distinct } from "./controls.js";
import { act, adopt, ask, busyWith, go, openBoard, redraw, store } from "./store.js";

const [UNTIL_FIRST_TEAMS, BETWEEN_LOOKS] = [100, 700]; // milliseconds
const MOST_SHOWN = 3000; // people

let timer = 0;
let isKeeping = false;

async function look() {
  if (store.step !== "solve" || !store.setup?.progress.running) return;
  /** @type {Progress} */
  const progress = await ask("progress");
  if (!progress.running) return adopt(await ask("state"));
  if (JSON.stringify(progress) === JSON.stringify(store.setup.progress)) return lookLater(progress);
  store.setup.progress = progress;
  redraw();
}

/** @param {Progress} progress */
function lookLater({ running, now }) {
  clearTimeout(timer);
  if (running) timer = setTimeout(() => inTurn(look), now ? BETWEEN_LOOKS : UNTIL_FIRST_TEAMS);
}

/**
 * @param {Setup} setup
 * @returns {Drawn}
 */
export function drawSolve(setup) {
  const { running, now, earlier, changes } = setup.progress;
  lookLater(setup.progress);
  const waiting = running && make("section", "card", make("h2", "", "Making the first teams…"));
  const changed = [make("h3", "", "What you have changed since"), bullets(changes)];
  return {
    body: [
      ...keepBanners(setup),
      faultBanner(setup),
      ...questionBanners(setup),
      !!now?.late.length && make("div", "card late", make("h2", "", "Changes"), bullets(now.late)),
      make(
        "div",
        "pair",
        now ? tryCard("This try", now, running) : waiting,
        earlier
          ? tryCard("The last try", earlier, false, ...changed)
          : now !== null && spreads(now),
      ),
      now !== null && teamsCard(setup.people, now.teamNames, now.team),
    ],
    standing: standing(setup.progress),
    onward: buttons(setup.progress),
  };
}

/** @param {Progress} progress */
function standing({ running, now }) {
  if (isKeeping) return "Checking the teams and storing them…";
  if (running) return "Searching for better teams. You can stop whenever these are good enough.";
  if (!now) return "";
  return now.run ? `Stored as run ${now.run}` : "Nothing is stored until you keep these teams.";
}

/** @param {Progress} progress */
function buttons({ running, now }) {
  const back = action("", "Change a setting", () => go("teams"));
  if (running) return [back, action("primary", "Stop", () => act("stop"))];
  if (!now) return [back, action("primary", "Try again", () => act("solve"))];
  const reopen = () => busyWith(async () => openBoard(await ask("board", { name: now.run })));
  const all = [
    back,
    now.stopped && action("", "Search to the end", () => act("solve")),
    action("", "Shuffle again", () => act("edit", { name: "draw_again" })),
    now.run
      ? action("primary", "Open these teams", reopen)
      : action("primary", "Keep these teams", () => keep(now.team)),
  ];
  for (const one of all) if (one) one.disabled = isKeeping;
  return all;
}

/** @param {number[]} team */
function keep(team) {
  isKeeping = true;
  redraw();
  busyWith(async () => {
    try {
      openBoard(await ask("keep", { team }));
    } finally {
      isKeeping = false;
    }
  });
}

/**
 * @param {string} title
 * @param {Card} card
 * @param {boolean} running
 * @param {Piece[]} more
 */
function tryCard(title, card, running, ...more) {
  const proven = card.kept ? "✓ Proven best around the kept teams" : "✓ Proven best";
  const meaning = `“Proven best” means that no teams do better, given ${card.given}.`;
  const ended = card.stopped ? "Stopped early" : "Best found, not proven";
  const state = running ? "Searching…" : card.optimal ? proven : ended;
  const pill = make("span", `pill ${running ? "running" : card.optimal ? "proven" : ""}`, state);
  const lines = card.lines.map((line) => ({
    ...line,
    was: line.words,
    proof: running && !line.proven ? "so far" : line.proof,
  }));
  const facts = [...card.spreads.map((pair) => pair.join(", per team: ")), ...card.details];
  const details = make("details", "", make("summary", "", "Details"), bullets(facts));
  details.dataset.opens = title;
  const section = make(
    "section",
    "card try",
    make("div", "heading", make("h2", "", title), pill),
    make("p", "lead", card.headline),
    scoreList(lines),
    !running && card.lines.some((line) => line.proven) && make("p", "aside", meaning),
    ...card.warnings.map((words) => make("p", "caution", `! ${words}`)),
    !running && details,
    ...more,
  );
  section.setAttribute("aria-label", title);
  return section;
}

/** @param {Card} card */
function spreads(card) {
  const rows = card.spreads.map(([attribute, counts]) =>
    make("tr", "", make("th", "", attribute), make("td", "", counts)),
  );
  const table = make("table", "plain spreads", ...rows);
  return rows.length > 0 && make("section", "card", make("h2", "", "Every team has"), table);
}

/**
 * @param {Choice[]} people
 * @param {string[]} names
 * @param {number[]} team
 */
function teamsCard(people, names, team) {
  if (people.length > MOST_SHOWN) {
    return make("p", "aside", "These teams are too many to list here. The board will show them.");
  }
  const members = names.map(() => /** @type {string[]} */ ([]));
  for (const [person, [, label]] of distinct(people).entries()) members[team[person]].push(label);
  const teams = names.map((name, place) =>
    make(
      "section",
      "made",
      make("h3", "", make("span", "", name), make("i", "", String(members[place].length))),
      make("ul", "", ...members[place].sort(compareNames).map((label) => make("li", "", label))),
    ),
  );
  return make("div", "made-teams", ...teams);
}
