// The typed names that matched nobody, to confirm, and those that were confirmed.

import { show } from "../common/dialog.js";
import { make } from "../common/dom.js";
import { action, card, counted, distinct, picker } from "./controls.js";
import { edit, editNow } from "./store.js";

/** @param {Setup} setup */
export function namesCard(setup) {
  const { unmatched, confirmed } = setup;
  if (!unmatched.names.length && !confirmed.length) return false;
  const settled = confirmed.map(({ typed, join, meant }) =>
    make(
      "li",
      "",
      make("span", "", `“${typed}” means ${meant || "nobody"}`),
      action("quiet", "Take back", () => edit("unconfirm_name", { typed, join }), typed),
    ),
  );
  const summary = make("summary", "", counted(settled.length, "confirmed name"));
  const history = make("details", "", summary, make("ul", "items", ...settled));
  history.dataset.opens = "confirmed";
  const advice = unmatched.names.length
    ? make("p", "aside", "These match nobody, or several people. Click who was meant.")
    : make("p", "", "✓ No name is left to confirm.");
  const list = make("ul", "items names", ...unmatched.names.map((name) => nameRow(setup, name)));
  list.dataset.scrolls = "names";
  return card(
    "Names to confirm",
    advice,
    list,
    unmatched.more && make("p", "aside", "More will appear as you confirm these."),
    settled.length > 0 && history,
  );
}

/**
 * @param {Setup} setup
 * @param {UnmatchedName} name
 */
function nameRow(setup, { typed, join, about, isTeam, offers }) {
  const meaning = `what “${typed}” means`;
  const nearest = offers.map(({ label, ...meant }) =>
    action("offer", label, () => edit("confirm_name", { typed, join, ...meant }), meaning),
  );
  const another = () => {
    const choices = isTeam ? setup.teams.names : distinct(setup.people);
    const meant = picker(isTeam ? "Teams" : "People", choices, true);
    show(`What does “${typed}” mean?`, [meant.element], "Confirm", async () => {
      const [one] = meant.picked();
      if (one) await editNow("confirm_name", { typed, join, [isTeam ? "team" : "person"]: one });
    });
  };
  const nobody = () => edit("confirm_name", { typed, join });
  return make(
    "li",
    "",
    make("p", "", make("b", "", `“${typed}” `), make("span", "aside", about)),
    make(
      "div",
      "buttons",
      ...nearest,
      action("quiet", isTeam ? "Another team" : "Someone else", another, meaning),
      join === null && action("quiet", isTeam ? "No team" : "Nobody", nobody, meaning),
    ),
  );
}
