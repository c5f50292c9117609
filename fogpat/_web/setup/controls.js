// The controls that the steps share. One with a key keeps the focus when its step is redrawn.

import { button, compareNames, make, notify, plain } from "../common/dom.js";

const MOST_TICKS = 300;

/**
 * @template {HTMLElement} Control
 * @param {string} key
 * @param {Control} control
 */
function keyed(key, control) {
  control.dataset.key = key;
  return control;
}

/**
 * @param {string} classes
 * @param {string} words
 * @param {() => void} act
 * @param {string} about What it acts on, for those who cannot see where it stands.
 */
export function action(classes, words, act, about = "") {
  const element = keyed(`${words} ${about}`, button(classes, words, act));
  if (about) element.setAttribute("aria-label", `${words}: ${about}`);
  return element;
}

/**
 * @param {string} title
 * @param {Piece[]} body
 */
export function card(title, ...body) {
  return make("section", "card", make("h2", "", title), ...body);
}

/** @param {Piece[]} pieces */
export function labelled(...pieces) {
  return make("label", "", ...pieces);
}

/**
 * @param {string} label
 * @param {Choice[]} choices
 * @param {string} value
 */
export function select(label, choices, value = choices[0]?.[0]) {
  const element = make("select", "", ...choices.map(([one, words]) => new Option(words, one)));
  element.value = value;
  element.setAttribute("aria-label", label);
  return keyed(label, element);
}

/**
 * A menu that acts at once. Keys pass over other choices on their way, so they wait for Enter.
 * @param {string} label
 * @param {Choice[]} choices
 * @param {string} value
 * @param {(value: string) => void} choose
 */
export function menu(label, choices, value, choose) {
  const element = select(label, choices, value);
  let [chosen, isPassing] = [value, false];
  const settle = () => {
    if (element.value === chosen || !element.isConnected) return;
    chosen = element.value;
    choose(chosen);
  };
  element.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && element.value !== chosen) {
      event.preventDefault();
      settle();
    }
    isPassing = true;
    setTimeout(() => {
      isPassing = false;
    });
  });
  element.addEventListener("change", () => {
    if (isPassing) notify("done", "Press Enter to use this choice.");
    else settle();
  });
  element.addEventListener("blur", () => queueMicrotask(settle));
  return element;
}

/**
 * @param {string} label
 * @param {string} type
 * @param {string | number | null} value
 */
export function input(label, type, value = null) {
  const element = make("input", "");
  Object.assign(element, { type, defaultValue: value ?? "", autocomplete: "off" });
  if (type === "number") element.min = "1";
  element.setAttribute("aria-label", label);
  return keyed(label, element);
}

/** @param {HTMLInputElement} field */
export function numberIn(field) {
  return field.value === "" ? null : Number(field.value);
}

/**
 * @param {string} label
 * @param {number | null} value
 * @param {(value: number | null) => void} change
 */
export function numberField(label, value, change) {
  const field = input(label, "number", value);
  field.addEventListener("change", () => {
    field.defaultValue = field.value; // it has been sent, so a redraw may replace it
    change(numberIn(field));
  });
  return field;
}

/**
 * @param {string} label
 * @param {boolean} checked
 * @param {(checked: boolean) => void} change
 */
export function tick(label, checked, change) {
  const box = keyed(label, make("input", ""));
  Object.assign(box, { type: "checkbox", checked });
  box.addEventListener("change", () => change(box.checked));
  return make("label", "tick", box, label);
}

/**
 * A list to pick from. A long one can be searched, and Enter picks its only match.
 * @param {string} title
 * @param {Choice[]} choices
 * @param {boolean} onlyOne
 */
export function picker(title, choices, onlyOne = false) {
  /** @type {Set<string>} */
  const picked = new Set();
  const [list, count] = [make("div", "ticks"), make("p", "aside")];
  const search = input(`Find among ${title.toLowerCase()}`, "search");
  const labels = new Map(choices);
  const sorted = choices.toSorted((one, other) => compareNames(one[1], other[1]));
  const matches = () => {
    const words = plain(search.value).split(/\s+/);
    return sorted.filter((choice) => words.every((word) => plain(choice.join(" ")).includes(word)));
  };
  const set = (/** @type {string} */ value, /** @type {boolean} */ on) => {
    if (onlyOne) picked.clear();
    if (on) picked.add(value);
    else picked.delete(value);
    const names = [...picked].map((one) => labels.get(one));
    count.textContent = names.length ? `Picked: ${names.join(", ")}` : "";
  };
  const draw = () => {
    const ticks = matches()
      .slice(0, MOST_TICKS)
      .map(([value, label]) => {
        const row = tick(label, picked.has(value), (on) => set(value, on));
        if (onlyOne) Object.assign(row.control ?? {}, { type: "radio", name: title });
        return row;
      });
    list.replaceChildren(...ticks);
  };
  search.placeholder = "Type to find";
  search.addEventListener("input", draw);
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !search.value) return;
    event.preventDefault();
    const found = matches();
    if (found.length !== 1) return;
    set(found[0][0], true);
    search.value = "";
    draw();
  });
  draw();
  count.setAttribute("role", "status");
  const legend = make("legend", "", title);
  const element = make("fieldset", "picker", legend, choices.length > 12 && search, list, count);
  return { element, picked: () => [...picked] };
}

/**
 * Namesakes are told apart by their ids.
 * @param {Choice[]} people
 * @returns {Choice[]}
 */
export function distinct(people) {
  const uses = new Map();
  for (const [, name] of people) uses.set(name, (uses.get(name) ?? 0) + 1);
  return people.map(([id, name]) => [id, uses.get(name) > 1 ? `${name} (${id})` : name]);
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
export function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/**
 * @param {RosterColumn["levels"]} levels
 * @returns {Choice[]}
 */
export function levelChoices(levels) {
  return levels.map(([level, count]) => [level, `${level} (${count})`]);
}

/** @param {string[]} lines */
export function bullets(lines) {
  return lines.length > 0 && make("ul", "bullets", ...lines.map((line) => make("li", "", line)));
}
