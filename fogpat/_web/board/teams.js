// The columns of people, and the strip of all teams. Only columns that are in sight are drawn.

import { compareNames, fill, make, part } from "../common/dom.js";
import { lens, passes, tag } from "./lens.js";
import { store } from "./store.js";
import { MARKS } from "./words.js";

const COUNTS_IN_HEAD = 8;
const TAGS_ON_CARD = 3;

/**
 * @typedef {object} Column
 * @property {HTMLElement} root
 * @property {HTMLElement} head
 * @property {HTMLElement} list
 * @property {HTMLElement} chip
 * @property {number[]} members Those who are shown, in order.
 * @property {boolean} stale
 * @property {boolean} inSight
 */

/** @type {Column[]} */
export const columns = [];
/** @type {Map<number, HTMLElement>} */
const cards = new Map();
/** @type {WeakMap<HTMLElement, string>} */
const drawn = new WeakMap();
/** @type {number[]} */
let byName = [];
let locked = new Set();
let moved = new Set();

/**
 * The team, and the person if there is one, that an element belongs to.
 * @param {EventTarget | null} element
 * @returns {Target | null}
 */
export function placeOf(element) {
  if (!(element instanceof Element)) return null;
  const team = element.closest("[data-team]")?.getAttribute("data-team");
  const person = element.closest("[data-person]")?.getAttribute("data-person");
  return team ? { team: Number(team), other: person ? Number(person) : undefined } : null;
}

/** @param {Target} place */
export function elementOf({ team, other }) {
  const column = columns[team];
  drawColumn(team);
  return other !== undefined && column.members.includes(other) ? cardOf(other) : column.head;
}

export function drawTeams() {
  if (!columns.length) build();
  const { state, picked, found } = store;
  const focused = placeOf(document.activeElement)?.other;
  [locked, moved] = [new Set(state.locked), new Set(state.moved)];
  for (const column of columns) Object.assign(column, { members: [], stale: true });
  for (const person of byName) {
    const shown = passes(person) || person === picked || found.has(person);
    if (shown) columns[state.team[person]].members.push(person);
  }
  const level = (/** @type {number} */ person) => lens.held.get(person)?.[0] ?? lens.levels.length;
  for (const [team, column] of columns.entries()) {
    column.members.sort((one, other) => level(one) - level(other));
    column.list.style.setProperty("--rows", String(column.members.length));
    drawChip(team);
    if (column.inSight) drawColumn(team);
  }
  // The focus stays with a person whose column was redrawn, or who is now in another.
  if (focused !== undefined) {
    elementOf({ team: state.team[focused], other: focused }).focus({ preventScroll: true });
  }
  drawTarget();
}

export function drawTarget() {
  for (const element of document.querySelectorAll(".target")) element.classList.remove("target");
  if (!store.target) return;
  const { team, other } = store.target;
  columns[team].chip.classList.add("target");
  (other === undefined ? columns[team].root : cardOf(other)).classList.add("target");
}

function build() {
  const { labels, teams } = store.roster;
  byName = [...labels.keys()].sort((one, other) => compareNames(labels[one], labels[other]));
  const sight = new IntersectionObserver(noteSight, { root: part("teams"), rootMargin: "300px" });
  /** @type {Map<string, {row: HTMLElement, chips: HTMLElement}>} */
  const groups = new Map();
  for (const [team, { name, heading }] of teams.entries()) {
    const group = groups.get(heading) ?? { row: make("div", "row"), chips: make("div", "chips") };
    if (!groups.has(heading)) {
      groups.set(heading, group);
      part("teams").append(make("section", "", !!heading && make("h2", "", heading), group.row));
      part("strip").append(group.chips);
    }
    const [head, list] = [make("button", "head", name), make("div", "people")];
    const [root, chip] = [make("div", "team", head, list), make("button", "chip")];
    root.dataset.team = chip.dataset.team = String(team);
    head.tabIndex = team ? -1 : 0;
    chip.tabIndex = -1;
    group.row.append(root);
    group.chips.append(chip);
    columns.push({ root, head, list, chip, members: [], stale: true, inSight: false });
    sight.observe(root);
  }
  const longest = labels.reduce((most, label) => Math.max(most, label.length), 0);
  part("teams").style.setProperty("--letters", String(Math.min(Math.max(longest, 7), 20)));
}

/** @param {IntersectionObserverEntry[]} entries */
function noteSight(entries) {
  for (const { target, isIntersecting } of entries) {
    const team = Number(target.getAttribute("data-team"));
    columns[team].inSight = isIntersecting;
    if (isIntersecting) drawColumn(team);
  }
}

/**
 * Whether a swap with a team is free, once someone of another team is picked.
 * @param {number} team
 */
export function markOf(team) {
  const { hints, picked, state } = store;
  return hints && picked !== null && state.team[picked] !== team ? hints.teams[team] : null;
}

/** @param {number} team */
function faultOf(team) {
  const { sizeOff, off } = store.state.teams[team];
  if (sizeOff) return sizeOff > 0 ? "too large" : "too small";
  return off ? `${off} uneven` : "";
}

/** @param {number} team */
function drawChip(team) {
  const { name, title } = store.roster.teams[team];
  const [mark, fault, { chip }] = [markOf(team), faultOf(team), columns[team]];
  const uneven = store.picked === null && fault;
  const sign = mark ? MARKS[mark].sign : uneven ? "!" : "";
  if (isDrawn(chip, [mark, fault, sign])) return;
  fill(chip, make("span", "name", name), make("span", "sign", sign));
  chip.className = `chip ${mark ?? (uneven ? "uneven" : "")}`;
  chip.title = `${title}: ${mark ? MARKS[mark].words : fault || "even"}`;
}

/** @param {number} team */
function drawColumn(team) {
  const column = columns[team];
  if (!column.stale) return;
  column.stale = false;
  drawHead(team);
  const shown = column.members.map(drawCard);
  const { children } = column.list;
  if (shown.length !== children.length || shown.some((card, row) => card !== children[row])) {
    fill(column.list, ...shown);
  }
}

/** @param {number} team */
function drawHead(team) {
  const { size, ranges, means, counts } = store.state.teams[team];
  const [mark, fault, { head, members }] = [markOf(team), faultOf(team), columns[team]];
  const everyone = lens.only.size ? byName.filter((p) => store.state.team[p] === team) : members;
  const tallies = lens.levels.slice(0, COUNTS_IN_HEAD).map(({ name }, level) => {
    const count = everyone.filter((person) => lens.held.get(person)?.includes(level)).length;
    const share = counts.find((row) => row[0] === lens.title && row[1] === name);
    const off = share && (count < share[3] || count > share[4]);
    return make("span", off ? "tally off" : "tally", tag(level), `${count}${off ? "!" : ""}`);
  });
  const judged = fault ? make("span", "state uneven", `! ${fault}`) : make("span", "state", "even");
  const hint = mark && `${MARKS[mark].sign} ${mark === "free" ? "free swap" : mark}`;
  const title = make("b", "", store.roster.teams[team].title);
  title.title = store.roster.teams[team].title;
  fill(
    head,
    make("span", "line", title, make("span", "size", String(size))),
    hint ? make("span", `state ${mark}`, hint) : judged,
    make("span", "tallies", ...tallies),
    ...[...ranges, ...means]
      .slice(0, 3)
      .map(([name, figure]) => make("span", "line mean", make("i", "", name), figure)),
  );
}

/** @param {number} person */
function cardOf(person) {
  const card = cards.get(person) ?? make("button", "person");
  if (!cards.has(person)) {
    cards.set(person, card);
    card.dataset.person = String(person);
    card.tabIndex = -1;
  }
  return card;
}

/** @param {number} person */
function drawCard(person) {
  const { roster, state, hints, picked, found } = store;
  const [card, label] = [cardOf(person), roster.labels[person]];
  const hint = hints && markOf(state.team[person]) && hints.people[person];
  const mark = hint === "costs" ? null : hint; // as most swaps do, so it would only be clutter
  const levels = lens.held.get(person) ?? [];
  const states = { picked: person === picked, found: found.has(person), moved: moved.has(person) };
  const words = [
    label,
    ...levels.map((level) => lens.levels[level].name),
    ...(locked.has(person) ? ["locked"] : []),
    ...(states.moved ? ["moved"] : []),
    ...(mark ? [MARKS[mark].words] : []),
  ].join(", ");
  if (isDrawn(card, [words, states, lens.title])) return card;
  const sign = mark ? MARKS[mark].sign : states.moved && "↷";
  fill(
    card,
    make("span", "name", label),
    locked.has(person) && make("span", "lock"),
    sign && make("span", "sign", sign),
    ...levels.slice(0, TAGS_ON_CARD).map(tag),
  );
  card.className = `person ${mark ?? ""}`;
  for (const [name, on] of Object.entries(states)) card.classList.toggle(name, on);
  card.title = words;
  card.setAttribute("aria-label", words);
  card.setAttribute("aria-pressed", String(states.picked));
  return card;
}

/**
 * Whether an element already shows these facts. Most do, and drawing is slow.
 * @param {HTMLElement} element
 * @param {unknown[]} facts
 */
function isDrawn(element, facts) {
  const [before, now] = [drawn.get(element), JSON.stringify(facts)];
  drawn.set(element, now);
  return before === now;
}
