// Wires the page together.

import { control, part } from "../common/dom.js";
import { whenStale } from "../common/server.js";
import { adopt, reload, step } from "./actions.js";
import { offerPublish, offerRepair, offerSave } from "./dialogs.js";
import { offerHandOut } from "./handout.js";
import { listenToKeys } from "./keys.js";
import { drawLens } from "./lens.js";
import {
  cancel,
  drawMakeup,
  drawPanel,
  drawPreview,
  drawVerdict,
  focusOnConfirm,
} from "./panel.js";
import { listenToPointer } from "./pointer.js";
import { announce, ask, store, watch } from "./store.js";
import { drawTarget, drawTeams } from "./teams.js";

function drawHeader() {
  const { roster, state } = store;
  const stored = state.published ? "published" : "not published";
  part("cohort").textContent = roster.cohort === "default" ? "" : `: ${roster.cohort}`;
  part("to-setup").hidden = !roster.inApp;
  part("run").textContent = `Run ${state.run}`;
  part("run-state").textContent = state.unsaved ? "unsaved changes" : stored;
  part("run-state").classList.toggle("unsaved", state.unsaved);
  part("ask-hidden").hidden = !roster.hasHidden;
  part("ask-wishes").hidden = !roster.hasWishes;
  control("undo").disabled = !state.steps.length;
  control("redo").disabled = !state.canRedo;
  control("repair").disabled = !state.lost.length;
  control("save").disabled = !state.unsaved;
  control("publish").disabled = state.unsaved;
  control("publish").title = state.unsaved ? "Save first" : "Make this run the official one";
  control("hand-out").disabled = false;
  part("hand-out").classList.toggle("primary", !state.unsaved && state.published);
  part("save").classList.toggle("primary", state.unsaved);
  part("publish").classList.toggle("primary", !state.unsaved && !state.published);
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (part("dialog").hasAttribute("open") || !part("paper").hidden) return;
  const key = event.key.toLowerCase();
  const command = event.ctrlKey || event.metaKey;
  if (event.target === part("search")) return;
  if (key === "escape") cancel();
  else if (key === "/") part("search").focus();
  else if (command && key === "z") step(event.shiftKey ? "redo" : "undo");
  else if (command && key === "y") step("redo");
  else return;
  event.preventDefault();
}

watch("board", drawHeader, drawVerdict, drawLens, drawTeams, drawPanel);
watch("target", drawTarget, drawPreview, drawMakeup);
whenStale(() => ask("state").then(adopt));
await reload();

part("undo").addEventListener("click", () => step("undo"));
part("redo").addEventListener("click", () => step("redo"));
part("repair").addEventListener("click", () => offerRepair());
part("save").addEventListener("click", () => offerSave());
part("publish").addEventListener("click", offerPublish);
part("hand-out").addEventListener("click", offerHandOut);
part("lens").addEventListener("change", () => announce("board"));
part("panel").addEventListener("ready", focusOnConfirm);
for (const what of /** @type {const} */ (["hidden", "wishes"])) {
  part(`show-${what}`).addEventListener("change", () => {
    store.shown[what] = control(`show-${what}`).checked;
    reload();
  });
}
document.addEventListener("keydown", shortcut);
listenToKeys();
listenToPointer();
