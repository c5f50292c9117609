// The side panel: the picked person, what a drop would do, the standing, and one team's counts.

import { button, fill, make, part, scoreList } from "../common/dom.js";
import { choose, drop, pick, putDown, toggleLock, unchoose } from "./actions.js";
import { focusOn, focusOnPerson } from "./keys.js";
import { store } from "./store.js";
import { markOf } from "./teams.js";
import { figure, MARKS, moveList, SIGNS, signed } from "./words.js";

export function drawPanel() {
  drawPicked();
  drawStanding();
  drawPreview();
  drawMakeup();
}

/** Once a target is chosen, Enter confirms it. */
export function focusOnConfirm() {
  const buttons = part("preview").querySelectorAll("button");
  [...buttons].find((one) => !one.disabled)?.focus();
}

export function cancel() {
  const { picked, target, chosen } = store;
  if (chosen && target) {
    unchoose();
    focusOn(target);
  } else if (picked !== null) {
    putDown();
    focusOnPerson(picked);
  }
}

function drawPicked() {
  const { picked, hints, roster, state } = store;
  const section = part("picked");
  section.hidden = picked === null;
  if (picked === null) return fill(section);
  const [label, id] = [roster.labels[picked], roster.ids[picked]];
  const locked = state.locked.includes(picked);
  const lock = button("", locked ? "Unlock" : "Lock", () => {
    toggleLock(picked).then(() => focusOnPerson(picked));
  });
  lock.title = "Nothing moves a locked person, not even a repair (L)";
  const close = button("quiet", "Put down", () => {
    putDown();
    focusOnPerson(picked);
  });
  const facts = (hints?.facts ?? []).map(([name, value]) =>
    make("span", "fact", make("i", "", name), " ", value || "(blank)"),
  );
  const team = roster.teams[state.team[picked]].title;
  fill(
    section,
    make("div", "title", make("h2", "", label), lock, close),
    make("p", "aside", label === id ? `On ${team}` : `On ${team} · id ${id}`),
    make("p", "facts", ...facts),
    ...(hints?.rules ?? []).map((rule) => make("p", "rule", rule)),
    ...(hints?.wishes ?? []).map(({ words, met }) =>
      make("p", "wish", `${met ? "✓" : "✕"} ${words}`),
    ),
    hints !== null && teamChooser(),
  );
}

function teamChooser() {
  const marked = store.roster.teams.flatMap(({ title }, team) => {
    const mark = markOf(team);
    return mark ? [{ title, team, mark }] : [];
  });
  const free = marked.filter(({ mark }) => mark === "free").length;
  const options = marked.map(
    ({ title, team, mark }) => new Option(`${title}: ${MARKS[mark].words}`, String(team)),
  );
  const select = make("select", "", ...options);
  select.setAttribute("aria-label", "Another team");
  const look = button("", "Try", () => select.value && choose({ team: Number(select.value) }));
  return make(
    "div",
    "chooser",
    make("p", "", make("b", "", `Teams with a free swap: ${free} of ${marked.length}`)),
    make("div", "title", select, look),
  );
}

export function drawPreview() {
  const { picked, target, preview, roster } = store;
  const section = part("preview");
  section.hidden = picked === null;
  if (picked === null) return fill(section);
  if (!target) return fill(section, ...hintKey());
  const [swap, team] = [target.other !== undefined, roster.teams[target.team].title];
  const title = swap
    ? `Swap with ${roster.labels[target.other ?? 0]} of ${team}`
    : `Move to ${team}`;
  fill(section, make("h2", "", title));
  if (!preview) return;
  const lines = preview.lines.map(({ words, trend }) =>
    make("li", trend, make("span", "sign", SIGNS[trend]), words),
  );
  const refused = preview.broken.length > 0;
  fill(
    section,
    make("h2", "", title),
    outcome(preview),
    ...preview.broken.map((rule) => make("p", "rule", rule)),
    store.chosen && confirmation(target, refused),
    preview.moves.length > (swap ? 2 : 1) && moveList(preview.moves),
    !swap && partners(target.team),
    !refused && make("ul", "effects", ...lines),
  );
}

function hintKey() {
  const keys = [
    ["free", "A free swap: no priority suffers"],
    ["costs", "Every swap costs something"],
    ["barred", "A rule or a lock bars it"],
  ];
  const rows = keys.map(([mark, words]) =>
    make("li", mark, make("span", "sign", MARKS[/** @type {Mark} */ (mark)].sign), words),
  );
  return [
    make("p", "", "Choose a person to swap with, or a team to move to."),
    make("ul", "effects", ...rows),
  ];
}

/** @param {Preview} preview */
function outcome({ broken, free, deviation }) {
  const change = deviation ? ` Deviation ${signed(deviation)}.` : "";
  if (broken.length) return make("p", "outcome barred", "✕ Not allowed");
  if (free) return make("p", "outcome free", `✓ Free: no priority suffers.${change}`);
  return make("p", "outcome costs", `▲ This has a cost.${change}`);
}

/**
 * @param {Target} target
 * @param {boolean} refused
 */
function confirmation(target, refused) {
  const { other } = target;
  const person = store.picked ?? 0;
  const confirm = button("primary", other === undefined ? "Move" : "Swap", () => {
    drop(target).then(() => focusOnPerson(person));
  });
  confirm.disabled = refused;
  const instead =
    other !== undefined &&
    button("quiet", "Pick them instead", () => {
      pick(other);
      focusOnPerson(other);
    });
  return make("div", "buttons", confirm, button("", "Cancel", cancel), instead);
}

/** @param {number} team */
function partners(team) {
  const { hints, roster } = store;
  if (!hints?.partners[team].length) return false;
  const offers = hints.partners[team].map((other) => {
    const mark = hints.people[other];
    const words = `${MARKS[mark].sign} ${roster.labels[other]}`;
    const offer = button(`offer ${mark}`, words, () => choose({ team, other }));
    offer.title = MARKS[mark].words;
    return offer;
  });
  return make("div", "", make("h3", "", "Or swap with"), make("div", "buttons", ...offers));
}

function drawStanding() {
  const { scorecard, warnings, status, steps } = store.state;
  part("standing").hidden = store.picked !== null;
  const changes = steps.map(({ kind, moves }) =>
    make("li", "", kind === "repair" && make("i", "", "Repair"), moveList(moves)),
  );
  const advice =
    "Drag a person onto another to swap, or onto a team to move. Or click, or use the arrow " +
    "keys and Enter.";
  fill(
    part("standing"),
    make("h2", "", "Scorecard"),
    scoreList(scorecard),
    ...warnings.map((words) => make("p", "caution", `! ${words}`)),
    make("p", "aside", status),
    make("h2", "", steps.length ? "Unsaved changes" : "To make a change"),
    steps.length ? make("ol", "steps", ...changes.reverse()) : make("p", "aside", advice),
  );
}

export function drawMakeup() {
  const { size, properSize, sizeOff, counts, ranges, means, combinationsOff } =
    store.state.teams[store.inspected];
  const rows = counts.map(([attribute, level, members, low, high]) => {
    const name = level === "yes" ? attribute : `${attribute} ${level}`;
    const share = low === high ? `${low}` : `${low} or ${high}`;
    return countRow(name, String(members), share, members < low || members > high);
  });
  const titles = ["", "Has", "Fair share"].map((words) => make("th", "", words));
  fill(
    part("makeup"),
    make("h2", "", `${store.roster.teams[store.inspected].title} now`),
    make(
      "table",
      "",
      make("tr", "titles", ...titles),
      countRow("people", String(size), properSize, sizeOff !== 0),
      ...rows,
      ...ranges.map(([name, range]) => countRow(name, range, "", false)),
      ...means.map(([name, mean]) => countRow(`average ${name}`, mean, "", false)),
      combinationsOff > 0 && countRow("uneven combinations", String(combinationsOff), "", false),
    ),
  );
}

/**
 * @param {string} name
 * @param {string} has
 * @param {string} share
 * @param {boolean} off
 */
function countRow(name, has, share, off) {
  const cells = [make("td", "", off ? `! ${has}` : has), make("td", "share", share)];
  return make("tr", off ? "worse" : "", make("th", "", name), ...cells);
}

export function drawVerdict() {
  const { headline, optimal, lost, against, deviation } = store.state;
  const change = lost.length ? `▲ Worse than ${against} in ${lost.join(", ")}.` : "";
  const words = [headline, optimal ? "Optimal." : change].join(" ").trim();
  if (part("headline").textContent !== words) part("headline").textContent = words;
  part("verdict").className = optimal ? "optimal" : lost.length ? "worse" : "";
  fill(
    part("deviation"),
    "Deviation ",
    make("b", "", figure(deviation.total)),
    deviation.rise !== 0 && make("b", "rise", ` (${signed(deviation.rise)})`),
    make("i", "", `Whole people allow no less than ${figure(deviation.floor)}`),
  );
}
