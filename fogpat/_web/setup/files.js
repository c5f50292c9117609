// Send a file to the server: chosen, dropped or pasted. If it is refused, ask how to read it.

import { dialog, show } from "../common/dialog.js";
import { make, notify } from "../common/dom.js";
import { post, Refusal } from "../common/server.js";
import { action, bullets, input, labelled, select } from "./controls.js";
import { adopt, busyWith, go, store } from "./store.js";

/** @typedef {Record<string, string>} Use Its `purpose`, and anything else that goes with it. */

/** @type {Choice[]} */
const ENCODINGS = [
  ["cp1250", "Central European"],
  ["cp1251", "Cyrillic"],
  ["cp1252", "Western European"],
  ["cp1253", "Greek"],
  ["cp1254", "Turkish"],
  ["cp1255", "Hebrew"],
  ["cp1256", "Arabic"],
  ["cp1257", "Baltic"],
  ["cp932", "Japanese"],
  ["gb18030", "Chinese, simplified"],
  ["big5", "Chinese, traditional"],
  ["cp949", "Korean"],
];

/**
 * @param {string} classes
 * @param {string} words
 * @param {() => Use} use
 */
export function fileButton(classes, words, use) {
  const choose = () => {
    const chooser = input(words, "file");
    chooser.addEventListener("change", () => chooser.files?.[0] && send(chooser.files[0], use()));
    chooser.click();
  };
  return action(classes, words, choose);
}

/**
 * @param {File} file
 * @param {Use} use
 */
function send(file, use) {
  busyWith(async () => {
    const given = Object.entries(use).filter(([, value]) => value !== "");
    const query = new URLSearchParams([...given, ["name", file.name]]);
    query.set("revision", store.setup?.revision ?? "");
    try {
      adopt(await post(`upload?${query}`, await contentOf(file)));
    } catch (error) {
      if (!(error instanceof Refusal) || error.stale) throw error;
      return explain(file, use, error);
    }
    if (use.purpose === "roster") go("roster");
    else if (use.purpose === "newer") notify("done", `${file.name} is now in use.`);
  });
}

/**
 * No more of a large file is read than shows the server that it is too large.
 * @param {File} file
 */
async function contentOf(file) {
  try {
    return new Blob([await file.slice(0, store.first.megabytes * 1e6 + 1).arrayBuffer()]);
  } catch {
    throw new Refusal({
      error: `${file.name} cannot be opened. If it is a folder, choose a file.`,
    });
  }
}

/**
 * The message is the command line's. Each setting that it names gets a control.
 * @param {File} file
 * @param {Use} use
 * @param {Refusal} refusal
 */
function explain(file, use, { message, details }) {
  /** @type {[string, string, HTMLInputElement | HTMLSelectElement][]} */
  const settings = [
    ["sheet", "The sheet to read", input("Sheet", "text", use.sheet)],
    ["header_row", "The row that has the titles", input("Row", "number", use.header_row)],
    ["encoding", "The file's alphabet", select("Alphabet", ENCODINGS, use.encoding)],
  ];
  const named = settings.filter(
    ([key]) =>
      (key === "sheet" || use.purpose === "roster") &&
      (Boolean(use[key]) || [message, ...details].some((line) => line.includes(`${key} =`))),
  );
  const body = [
    make("div", "warning", make("b", "", message), bullets(details)),
    ...named.map(([, words, control]) => labelled(words, control)),
  ];
  const hasRepeats = use.purpose === "roster" && message.includes("duplicates =");
  const again = async () => {
    const answers = named.map(([key, , control]) => [key, control.value]);
    send(file, {
      ...use,
      ...Object.fromEntries(answers),
      ...(hasRepeats && { duplicates: "last" }),
    });
  };
  if (hasRepeats) show("Someone is listed twice", body, "Keep each person's last row", again);
  else show(`${file.name} was not used`, body, "Try again", named.length ? again : undefined);
}

export function offerPaste() {
  const cells = make("textarea", "");
  Object.assign(cells, { rows: 12, required: true, wrap: "off", autofocus: true });
  const body = [labelled("Copy the cells with their row of titles, and paste them here", cells)];
  show("Paste from a spreadsheet", body, "Use these rows", async () => {
    send(pasted(cells.value), { purpose: "roster" });
  });
}

/** @param {string} text */
function pasted(text) {
  return new File([text], "pasted.tsv");
}

/**
 * Once a roster is open, a file could be meant in several ways.
 * @param {File} file
 */
function receive(file) {
  if (store.step === "start" || !store.setup) return send(file, { purpose: "roster" });
  /** @type {[string, Use][]} */
  const uses = [
    ["A survey, with more columns for the same people", { purpose: "survey" }],
    ...store.setup.files.map((name, which) => {
      const use = { purpose: "newer", which: String(which) };
      return /** @type {[string, Use]} */ ([`A newer version of ${name}`, use]);
    }),
    ["A table of teams", { purpose: "teams" }],
    ["Another roster, to start afresh with", { purpose: "roster" }],
  ];
  const which = select(
    "What it is",
    uses.map(([words], place) => [String(place), words]),
  );
  show(`What is ${file.name}?`, [labelled("It is", which)], "Use it", async () => {
    send(file, uses[Number(which.value)][1]);
  });
}

export function listenForFiles() {
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    const files = event.dataTransfer?.files ?? [];
    if (!files.length) return;
    event.preventDefault();
    if (files.length > 1) notify("refused", "Drop one file at a time, and the roster first.");
    else receive(files[0]);
  });
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (dialog.open || event.target instanceof HTMLInputElement) return;
    if (text.trim().includes("\n")) receive(pasted(text));
  });
}
