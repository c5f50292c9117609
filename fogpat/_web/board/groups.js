// The dialog for the file from which Canvas or Moodle imports groups.

import { show } from "../common/dialog.js";
import { make, part } from "../common/dom.js";
import { inTurn } from "../common/server.js";
import { keep } from "./download.js";
import { ask } from "./store.js";

export const SITES = { canvas: "Canvas", moodle: "Moodle" };

/**
 * @param {Handouts} offer
 * @param {Site} site
 * @param {() => void} back
 */
export function showSite(offer, site, back) {
  const [title, { fields, evident }] = [SITES[site], offer.sites[site]];
  if (!offer.columns.length) {
    const words = `${title} finds people by an id or an address, and this run kept no such column of the roster. Make the teams again, and keep one.`;
    show(`${title} file`, [make("p", "", words)]);
    return leadBack(back).focus();
  }
  const [field, column] = [menu(fields), menu(offer.columns.map((name) => [name, name]))];
  const course = make("input", "");
  const courseLabel = make("label", "", "The course's short name in Moodle", course);
  const fit = () => {
    column.value = evident.find((one) => one.field === field.value)?.column ?? column.value;
    course.required = field.value === "username";
    courseLabel.hidden = !course.required;
  };
  field.value = evident[0]?.field ?? "";
  field.addEventListener("change", fit);
  fit();
  const body = [
    make("p", "", `${title} must be able to match each person to their account.`),
    make("label", "lookup", `${title} knows people by`, field),
    make("label", "lookup", "The roster's column that holds it", column),
    courseLabel,
  ];
  show(`${title} file`, body, "Download", async () => {
    const chosen = { site, field: field.value, column: column.value, course: course.value };
    const file = await ask("groups", chosen);
    keep(file);
    inTurn(async () => showNotes(title, file, back));
  });
  leadBack(back);
  field.focus();
}

/**
 * @param {string} title
 * @param {Download} file
 * @param {() => void} back
 */
function showNotes(title, { name, notes }, back) {
  const lines = notes.map((note) => make("p", "", note));
  show(`${title} file`, [make("p", "standing", `✓ Downloaded as ${name}`), ...lines]);
  leadBack(back).focus();
}

/**
 * Turns the dialog's Cancel into Back, and returns that button.
 * @param {() => void} back
 */
function leadBack(back) {
  return Object.assign(part("dialog-cancel"), { textContent: "Back", onclick: back });
}

/** @param {[value: string, title: string][]} options */
function menu(options) {
  const select = make("select", "", new Option("Choose…", ""));
  select.append(...options.map(([value, title]) => new Option(title, value)));
  select.required = true;
  return select;
}
