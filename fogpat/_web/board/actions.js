// What the administrator can do, whether by dragging, by clicking or by keyboard.

import { dismiss, notify, part } from "../common/dom.js";
import { inTurn } from "../common/server.js";
import { announce, ask, store } from "./store.js";

const EMPTY_HANDED = { picked: null, hints: null, target: null, chosen: false, preview: null };

/** @param {State} state */
export function adopt(state) {
  store.state = state;
  putDown();
}

/** Whoever is picked stays so, even if they were picked while this was under way. */
export function reload() {
  return inTurn(async () => {
    const [roster, state] = [await ask("roster"), await ask("state")];
    const { picked } = store;
    store.roster = roster;
    adopt(state);
    if (picked !== null) pick(picked);
  });
}

/** @param {number} person */
export function pick(person) {
  Object.assign(store, EMPTY_HANDED, { picked: person });
  store.inspected = store.state.team[person];
  dismiss();
  announce("board");
  return inTurn(async () => {
    if (store.picked !== person) return;
    const hints = await ask("pick", { person });
    if (store.picked !== person) return;
    store.hints = hints;
    announce("board");
  });
}

export function putDown() {
  Object.assign(store, EMPTY_HANDED);
  announce("board");
}

/**
 * The pointer or the focus has come to a place.
 * @param {Target} place
 */
export function point(place) {
  const { picked, target, state } = store;
  if (store.chosen || (target?.team === place.team && target.other === place.other)) return;
  if (picked !== null && place.team !== state.team[picked]) {
    aim(place);
  } else if (target || store.inspected !== place.team) {
    Object.assign(store, { inspected: place.team, target: null, preview: null });
    announce("target");
  }
}

/**
 * A click or Enter. It picks a person, or chooses where the picked one would go.
 * @param {Target} place
 */
export function choose(place) {
  const { picked, state } = store;
  if (picked !== null && place.team !== state.team[picked]) {
    store.chosen = true;
    aim(place).then(
      () => store.target === place && part("panel").dispatchEvent(new Event("ready")),
    );
  } else if (place.other !== undefined && place.other !== picked) {
    pick(place.other);
  } else {
    store.inspected = place.team;
    putDown();
  }
}

export function unchoose() {
  Object.assign(store, { target: null, chosen: false, preview: null });
  announce("target");
}

/** @param {Target} target */
function aim(target) {
  Object.assign(store, { target, inspected: target.team, preview: null });
  announce("target");
  return inTurn(async () => {
    if (store.target !== target) return;
    const preview = await ask("preview", { person: store.picked, ...target });
    if (store.target !== target) return;
    store.preview = preview;
    announce("target");
  });
}

/** @param {Target} target */
export function drop(target) {
  const person = store.picked;
  Object.assign(store, EMPTY_HANDED);
  return inTurn(async () => {
    if (person === null || target.team === store.state.team[person]) return announce("board");
    store.state = await ask("move", { person, ...target }).catch((error) => {
      announce("board");
      throw error;
    });
    putDown();
    const moves = store.state.steps.at(-1)?.moves ?? [];
    notify("done", `Moved ${moves.map(([who, , team]) => `${who} to ${team}`).join(", and ")}.`);
  });
}

/** @param {"undo" | "redo"} action */
export function step(action) {
  dismiss();
  return inTurn(async () => adopt(await ask(action)));
}

/** @param {number} person */
export function toggleLock(person) {
  return inTurn(async () => {
    adopt(await ask("lock", { person, locked: !store.state.locked.includes(person) }));
  });
}
