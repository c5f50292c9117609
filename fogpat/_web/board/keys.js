// The keyboard among the teams, and the search. The teams are one stop for Tab.

import { control, part, plain } from "../common/dom.js";
import { point, toggleLock } from "./actions.js";
import { announce, store } from "./store.js";
import { columns, elementOf, placeOf } from "./teams.js";

/** @param {Target} place */
export function focusOn(place) {
  const element = elementOf(place);
  element.focus({ preventScroll: true });
  element.scrollIntoView({ block: "nearest" });
}

/** @param {number} person */
export function focusOnPerson(person) {
  focusOn({ team: store.state.team[person], other: person });
}

export function listenToKeys() {
  const teams = part("teams");
  teams.addEventListener("keydown", steer);
  teams.addEventListener("focusin", ({ target }) => {
    const place = placeOf(target);
    if (!place) return;
    // A head is the stop, since a person may be moved or filtered away.
    for (const [team, { head }] of columns.entries()) head.tabIndex = team === place.team ? 0 : -1;
    point(place);
  });
  control("search").addEventListener("input", search);
  control("search").addEventListener("keydown", (event) => {
    const [first] = store.found;
    if (event.key !== "Enter" || first === undefined) return;
    event.preventDefault();
    store.found.delete(first); // to the back, so that the next Enter goes to the next match
    store.found.add(first);
    focusOnPerson(first);
  });
}

/** @param {KeyboardEvent} event */
function steer(event) {
  const place = placeOf(event.target);
  if (!place || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key.toLowerCase() === "l" && place.other !== undefined) toggleLock(place.other);
  const row = columns[place.team].members.indexOf(place.other ?? -1); // the head is row -1
  /** @type {Record<string, [across: number, row: number]>} */
  const ways = {
    ArrowLeft: [-1, row],
    ArrowRight: [1, row],
    ArrowUp: [0, row - 1],
    ArrowDown: [0, row + 1],
    Home: [0, -1],
    End: [0, Number.POSITIVE_INFINITY],
  };
  if (!(event.key in ways)) return;
  event.preventDefault();
  const [across, wanted] = ways[event.key];
  const asShown = [...part("teams").querySelectorAll(".team")];
  const next = placeOf(asShown[asShown.indexOf(columns[place.team].root) + across]) ?? place;
  const { members } = columns[next.team];
  focusOn({ team: next.team, other: members[Math.min(wanted, members.length - 1)] });
}

function search() {
  const { labels, ids } = store.roster;
  const words = plain(control("search").value).split(/\s+/).filter(Boolean);
  const matches = [...(words.length ? labels.keys() : [])].filter((person) => {
    const known = plain(`${labels[person]} ${ids[person]}`);
    return words.every((word) => known.includes(word));
  });
  matches.sort((one, other) => store.state.team[one] - store.state.team[other]);
  store.found = new Set(matches);
  part("found").textContent = words.length ? `${matches.length.toLocaleString("en")} found` : "";
  announce("board");
  if (!matches.length) return;
  elementOf({ team: store.state.team[matches[0]], other: matches[0] }).scrollIntoView({
    block: "nearest",
  });
}
