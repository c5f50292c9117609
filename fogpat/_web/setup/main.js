// Wires the page together.

import { dialog } from "../common/dialog.js";
import { control, fill, part } from "../common/dom.js";
import { whenStale } from "../common/server.js";
import { listenForFiles } from "./files.js";
import { rememberPlace } from "./place.js";
import { drawRoster } from "./roster.js";
import { drawSolve } from "./solve.js";
import { drawStart } from "./start.js";
import { act, adopt, ask, busyWith, go, solveIfNeeded, store } from "./store.js";
import { drawTeamsStep } from "./teams.js";

const STEPS = { roster: drawRoster, teams: drawTeamsStep, solve: drawSolve };
const ALL = /** @type {Step[]} */ (["start", ...Object.keys(STEPS)]);

let [isPressed, isOwed] = [false, false];

function draw() {
  // A button that was replaced between the press and the release would never be clicked.
  isOwed = isPressed || dialog.open;
  if (isOwed || !store.first.folder) return;
  const { setup } = store;
  const step = setup ? store.step : "start";
  const restore = rememberPlace();
  const drawn = setup && step !== "start" ? STEPS[step](setup) : drawStart();
  part("step").className = step;
  fill(part("step"), ...drawn.body);
  fill(part("onward"), ...(drawn.onward ?? []));
  if (part("standing").textContent !== drawn.standing) {
    part("standing").textContent = drawn.standing ?? "";
  }
  part("footer").hidden = !drawn.onward;
  part("saved").textContent = setup ? `Saved in ${setup.name}` : "";
  control("undo").disabled = step === "start" || !setup?.canUndo;
  for (const one of ALL) {
    control(`to-${one}`).disabled = one !== "start" && !setup;
    part(`to-${one}`).ariaCurrent = one === step ? "step" : null;
  }
  restore();
}

function drawIfOwed() {
  setTimeout(() => isOwed && draw());
}

/** Each step begins from the files as they are now. */
function arrive() {
  return busyWith(async () => {
    const named = ALL.find((step) => location.hash === `#${step}`);
    if (!store.first.folder || !named || named === "start") store.first = await ask("first_page");
    const answer = await ask("state").catch((error) => {
      store.setup = null; // its config can no longer be read
      throw error;
    });
    store.step = named ?? (answer.setup ? "roster" : "start");
    part("step").focus();
    fill(part("step"));
    adopt(answer);
    await solveIfNeeded();
  });
}

document.addEventListener("redraw", draw);
document.addEventListener("pointerdown", ({ target }) => {
  isPressed = !(target instanceof HTMLSelectElement); // a menu's release is never heard
});
for (const name of ["pointerup", "pointercancel", "contextmenu"]) {
  document.addEventListener(name, () => {
    isPressed = false;
    drawIfOwed();
  });
}
// After a double click's first half, another row's button may stand in the same place.
part("step").addEventListener(
  "click",
  (event) => event.detail > 1 && event.stopPropagation(),
  true,
);
dialog.addEventListener("close", drawIfOwed);
for (const step of ALL) part(`to-${step}`).addEventListener("click", () => go(step));
part("undo").addEventListener("click", () => act("undo"));
window.addEventListener("hashchange", arrive);
whenStale(async () => adopt(await ask("state")));
listenForFiles();
await arrive();
if (!location.hash) history.replaceState(null, "", `${location.href}#${store.step}`);
