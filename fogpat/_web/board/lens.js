// Colour and filter people by an attribute, a rule or an unmet wish. A colour always has a tag.

import { button, control, fill, make, part } from "../common/dom.js";
import { announce, store } from "./store.js";

const COLOURS = 8;
const LEGEND_LEVELS = 60;

export const lens = {
  title: "",
  /** @type {Lens["kind"] | null} */
  kind: null,
  /** @type {{name: string, tag: string, colour: string}[]} */
  levels: [],
  /** @type {Map<number, number[]>} Each person's levels. */
  held: new Map(),
  /** @type {Set<string>} The levels to show, or all if it is empty. */
  only: new Set(),
};

let drawn = "";

/** @param {number} person */
export function passes(person) {
  const levels = lens.held.get(person) ?? [];
  return !lens.only.size || levels.some((level) => lens.only.has(lens.levels[level].name));
}

/** @param {number} level */
export function tag(level) {
  return make("span", `tag ${lens.levels[level].colour}`, lens.levels[level].tag);
}

export function drawLens() {
  const lenses = [...store.roster.lenses, ...store.state.lenses];
  const select = control("lens");
  const titles = lenses.map((one) => one.title);
  if (JSON.stringify(titles) !== drawn) {
    const before = drawn ? select.value : titles[0];
    drawn = JSON.stringify(titles);
    fill(select, new Option("nothing", ""), ...titles.map((title) => new Option(title, title)));
    select.value = titles.includes(before) ? before : "";
  }
  look(lenses.find((one) => one.title === select.value));
  drawLegend();
}

/** @param {Lens | undefined} chosen */
function look(chosen) {
  const names = chosen?.levels.map(([name]) => name) ?? [];
  const kept = (chosen?.title ?? "") === lens.title ? [...lens.only] : [];
  const tags = chosen ? tagsOf(chosen) : [];
  lens.only = new Set(kept.filter((name) => names.includes(name)));
  lens.title = chosen?.title ?? "";
  lens.kind = chosen?.kind ?? null;
  lens.levels = names.map((name, i) => ({ name, tag: tags[i], colour: `colour-${i % COLOURS}` }));
  lens.held = new Map();
  for (const [level, [, holders]] of (chosen?.levels ?? []).entries()) {
    for (const person of holders) lens.held.set(person, [...(lens.held.get(person) ?? []), level]);
  }
}

/**
 * The shortest beginnings that tell the levels apart, or else their numbers.
 * @param {Lens} chosen
 */
function tagsOf({ kind, levels }) {
  const names = levels.map(([name]) => name);
  if (kind === "flag") return names;
  if (kind === "wish") return names.map((name) => name.split(" ").at(-1)?.[0].toUpperCase() ?? "");
  for (const length of kind === "number" ? [] : [1, 2, 3]) {
    const tags = names.map((name) => [...name].slice(0, length).join(""));
    if (new Set(tags).size === names.length) return tags;
  }
  return names.map((_, index) => `#${index + 1}`);
}

function drawLegend() {
  const legend = part("legend");
  const focused = [...legend.children].indexOf(/** @type {Element} */ (document.activeElement));
  const keys = lens.levels.slice(0, LEGEND_LEVELS).map(({ name, tag: short }, level) => {
    const key = button("key", short === name ? "" : name, () => {
      if (!lens.only.delete(name)) lens.only.add(name);
      announce("board");
    });
    key.prepend(tag(level));
    key.title = `Show only ${name}`;
    key.setAttribute("aria-label", key.title);
    key.setAttribute("aria-pressed", String(lens.only.has(name)));
    return key;
  });
  const more = lens.levels.length - keys.length;
  fill(legend, keys.length > 0 && "Show only", ...keys, more > 0 && `and ${more} more`);
  keys[focused]?.focus();
}
