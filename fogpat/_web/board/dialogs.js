// The three decisions that need a yes: repair, save and publish.

import { dialog, show } from "../common/dialog.js";
import { button, make, notify, part, scoreList } from "../common/dom.js";
import { inTurn } from "../common/server.js";
import { adopt } from "./actions.js";
import { ask, store } from "./store.js";
import { moveList } from "./words.js";

let lastName = "";

export function offerRepair(longer = false) {
  show("Repair", [make("p", "", "Looking for the fewest further moves…")]);
  inTurn(async () => {
    const { words, options, mayLookFurther } = await ask("repair", { longer }).catch((error) => {
      dialog.close();
      throw error;
    });
    if (!dialog.open) return;
    const further =
      mayLookFurther && button("quiet", "Look for a longer one", () => offerRepair(true));
    const opening = make("p", "", words, " ", further);
    if (!options.length) return show("Repair", [opening]);
    let option = Math.max(
      options.findIndex(({ whole }) => whole),
      0,
    );
    const offers = options.map((offer, index) => {
      const radio = make("input", "");
      Object.assign(radio, { type: "radio", name: "repair", checked: index === option });
      radio.hidden = options.length === 1;
      radio.addEventListener("change", () => {
        option = index;
      });
      const title = make("label", "", radio, make("b", "", offer.words));
      const left = offer.left.map((line) => make("p", "caution", line));
      const moves = make("details", "", make("summary", "", "Who moves"), moveList(offer.moves));
      moves.open = offer.moves.length <= 4;
      return make("div", "option", title, scoreList(offer.changes), ...left, moves);
    });
    show("Repair", [opening, ...offers], "Accept", async () => {
      adopt(await ask("accept", { option }));
      notify("done", "Repaired. Undo takes it back.");
    });
    part("dialog-confirm").focus();
  });
}

/**
 * @param {string} [why] Why it is asked for, if something else was wanted.
 * @param {() => void} [next] That other thing.
 */
export function offerSave(why, next) {
  const [who, reason] = [make("input", ""), make("input", "")];
  who.value = lastName || store.roster.account;
  who.required = reason.required = reason.autofocus = true;
  const body = [
    why !== undefined && make("p", "standing draft", why),
    make("p", "", "This stores a new draft run, with each move. The run that you opened is kept."),
    make("p", "", make("b", "", store.state.headline)),
    make("label", "", "Who made these changes", who),
    make("label", "", "Why", reason),
  ];
  show("Save as a draft", body, "Save draft", async () => {
    lastName = who.value;
    adopt(await ask("save", { who: who.value, reason: reason.value }));
    notify("done", `Saved as draft ${store.state.run}.`, [
      "It is not official until you publish it.",
    ]);
    next?.();
  });
}

export function offerPublish() {
  inTurn(async () => showPublish(await ask("official")));
}

/** @param {Answers["official"]} official */
function showPublish({ meanwhile, run, by, at, table }) {
  const other = run !== null && run !== store.state.run;
  const words = meanwhile
    ? `While you worked, ${by} published run ${run}, on ${at}. Publishing would replace it.`
    : `It replaces run ${run}, which ${by} published on ${at}.`;
  const body = [
    make(
      "p",
      "",
      `This makes run ${store.state.run} the official run of “${store.roster.cohort}”.`,
    ),
    make("p", "", make("b", "", store.state.headline)),
    other && make("p", meanwhile ? "warning" : "", words),
    table !== null && make("p", "", `Its teams will also be written to the table ${table}.`),
  ];
  show("Publish", body, meanwhile ? "Replace it" : "Publish", async () => {
    try {
      adopt(await ask("publish", { replacing: run }));
      notify("done", "Published.", [store.state.said ?? ""]);
    } catch (error) {
      const latest = await ask("official");
      if (latest.run === run) throw error;
      offerPublish(); // yet another run has been published, so ask again
    }
  });
}
