// All that the page knows, and what it can ask for.

import { dismiss, notify } from "../common/dom.js";
import { inTurn, post } from "../common/server.js";

export const store = {
  /** @type {Step} */
  step: "start",
  /** @type {Setup | null} */
  setup: null,
  first: /** @type {FirstPage} */ ({}),
};

export function redraw() {
  document.dispatchEvent(new Event("redraw"));
}

/**
 * @param {string} action
 * @param {object} details
 */
export function ask(action, details = {}) {
  return post(action, { revision: store.setup?.revision, ...details });
}

/** @param {SetupAnswer} answer */
export function adopt({ setup, said }) {
  store.setup = setup;
  if (said) notify("done", said);
  redraw();
}

/**
 * Takes its turn, and shows that the page is busy. If it is refused, the controls are put back.
 * @param {() => Promise<void>} work
 */
export function busyWith(work) {
  return inTurn(async () => {
    dismiss();
    document.body.setAttribute("aria-busy", "true");
    try {
      await work();
    } catch (error) {
      redraw();
      throw error;
    } finally {
      document.body.removeAttribute("aria-busy");
    }
  });
}

/**
 * @param {string} action
 * @param {object} details
 */
export function act(action, details = {}) {
  return busyWith(async () => {
    adopt(await ask(action, details));
    if (action !== "stop") await solveIfNeeded();
  });
}

/**
 * For a dialog, which has its turn already.
 * @param {string} name
 * @param {object} details
 */
export async function editNow(name, details = {}) {
  adopt(await ask("edit", { name, details }));
}

/**
 * @param {string} name
 * @param {object} details
 */
export function edit(name, details = {}) {
  return busyWith(() => editNow(name, details));
}

/**
 * For an edit that names something by its place in a list. After a double click, another is there.
 * @param {string} name
 * @param {object} details
 */
export function editByPlace(name, details) {
  const shown = store.setup?.revision;
  return busyWith(async () => {
    if (shown === store.setup?.revision) await editNow(name, details);
  });
}

/**
 * The address has the step, so that a reload and the browser's Back both work.
 * @param {Step} step
 */
export function go(step) {
  if (location.hash === `#${step}`) window.dispatchEvent(new Event("hashchange"));
  else location.hash = step;
}

/** @param {{board: number}} answer */
export function openBoard({ board }) {
  location.assign(`../board/?board=${board}`);
}

/** On the last step, begins a try unless these settings have had one. */
export async function solveIfNeeded() {
  const { setup } = store;
  if (store.step !== "solve" || !setup || setup.fault) return;
  if (!setup.progress.running && !setup.progress.now) adopt(await ask("solve"));
}
