// Pointing, clicking and dragging.

import { part } from "../common/dom.js";
import { choose, drop, pick, point, putDown } from "./actions.js";
import { store } from "./store.js";
import { columns, placeOf } from "./teams.js";

const DRAG_AFTER = 6; // pixels
const EDGE = 36;

/** @type {{person: number, x: number, y: number} | null} */
let pressed = null;
let dragging = false;
let justDragged = false;
let at = { x: 0, y: 0 };

export function listenToPointer() {
  for (const area of [part("teams"), part("strip")]) area.addEventListener("click", click);
  part("teams").addEventListener("pointerdown", press);
  document.addEventListener("pointermove", move);
  document.addEventListener("pointerup", release);
  document.addEventListener("pointercancel", stop);
}

/** @param {MouseEvent} event */
function click(event) {
  const place = placeOf(event.target);
  if (!place || justDragged) return;
  if (event.currentTarget === part("strip")) columns[place.team].root.scrollIntoView();
  choose(place);
}

/** @param {PointerEvent} event */
function press(event) {
  const person = placeOf(event.target)?.other;
  if (person === undefined || event.button || event.pointerType === "touch") return;
  pressed = { person, x: event.clientX, y: event.clientY };
}

/** @param {PointerEvent} event */
function move(event) {
  at = { x: event.clientX, y: event.clientY };
  if (pressed && !dragging && Math.hypot(at.x - pressed.x, at.y - pressed.y) > DRAG_AFTER) {
    dragging = true;
    pick(pressed.person);
    part("ghost").textContent = store.roster.labels[pressed.person];
    part("ghost").hidden = false;
    document.body.classList.add("dragging");
    requestAnimationFrame(follow);
  }
  if (dragging) part("ghost").style.translate = `${at.x + 14}px ${at.y + 10}px`;
  const place = placeUnderPointer();
  if (place) point(place);
}

function placeUnderPointer() {
  return placeOf(document.elementFromPoint(at.x, at.y));
}

/** Scrolls while a drag rests near an edge of the teams, and ends it after Escape. */
function follow() {
  if (dragging && store.picked === null) stop();
  if (!dragging) return;
  const { top, bottom, right } = part("teams").getBoundingClientRect();
  const way = Number(at.y > bottom - EDGE) - Number(top < at.y && at.y < top + EDGE / 2);
  if (way && at.x < right) part("teams").scrollBy(0, 12 * way);
  const place = placeUnderPointer();
  if (place) point(place);
  requestAnimationFrame(follow);
}

function release() {
  if (dragging) {
    const place = placeUnderPointer();
    if (place) drop(place);
    else putDown();
    justDragged = true;
    setTimeout(() => {
      justDragged = false;
    });
  }
  stop();
}

function stop() {
  [pressed, dragging] = [null, false];
  part("ghost").hidden = true;
  document.body.classList.remove("dragging");
}
