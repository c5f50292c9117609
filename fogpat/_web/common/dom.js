// Small tools for the pages. Text is only ever added as text, never as markup.

/** Orders names as people would, with Team 2 before Team 10. */
export const compareNames = new Intl.Collator(undefined, { numeric: true }).compare;

/** @param {string} id */
export function part(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id */
export function control(id) {
  return /** @type {HTMLInputElement} */ (part(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {(Node | string | false)[]} children
 */
export function make(tag, classes, ...children) {
  const element = document.createElement(tag);
  element.className = classes;
  fill(element, ...children);
  return element;
}

/**
 * @param {HTMLElement} element
 * @param {(Node | string | false)[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => child !== false));
}

/**
 * @param {string} classes
 * @param {string} words
 * @param {() => void} act
 */
export function button(classes, words, act) {
  const element = make("button", classes, words);
  element.type = "button";
  element.addEventListener("click", act);
  return element;
}

/** @param {Line[]} lines */
export function scoreList(lines) {
  const rows = lines.map(({ title, words, proof, proven, was, trend }) => {
    const changed = trend !== "same";
    const mark = changed
      ? `${trend === "better" ? "✓" : "!"} ${trend}`
      : proven
        ? `✓ ${proof}`
        : proof;
    return make(
      "li",
      changed ? trend : proven ? "proven" : "",
      make("b", "", title),
      make("span", "proof", mark),
      make("p", "", words, changed && was !== words && make("i", "", ` (was: ${was})`)),
    );
  });
  return make("ul", "scores", ...rows);
}

/**
 * It stays until the next action.
 * @param {"done" | "refused"} kind
 * @param {string} words
 * @param {string[]} details
 */
export function notify(kind, words, details = []) {
  const notice = part("notice");
  const close = button("quiet", "Close", dismiss);
  const lines = details.map((line) => make("p", "", line));
  fill(notice, make("div", "", make("b", "", words), ...lines), close);
  notice.className = kind;
  notice.hidden = false;
}

export function dismiss() {
  part("notice").hidden = true;
}

/**
 * For searching: with no case and no accents.
 * @param {string} text
 */
export function plain(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
