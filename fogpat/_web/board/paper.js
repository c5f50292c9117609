// What is printed for the class, and its preview, which takes the board's place on the screen.

import { compareNames, make, part } from "../common/dom.js";

/** A sheet holds this many lines in large type. Past that, the type is smaller, in columns. */
const [ROOMY, DENSE] = [14, 56];

/** @param {TeamSheet[]} teams */
export function teamSheets(teams) {
  return teams.map(({ title, members, free }) => {
    const lines = members.length + free.flatMap(({ times }) => times).length / 2;
    const fit = lines <= ROOMY ? "roomy" : lines <= DENSE ? "full" : "dense";
    const names = members
      .toSorted(compareNames)
      .map((name) => make("li", "", make("bdi", "", name)));
    return make(
      "article",
      `sheet ${fit}`,
      make("h2", "", title),
      make("ul", "members", ...names),
      ...free.map(freeTime),
    );
  });
}

/** @param {TeamSheet["free"][number]} free */
function freeTime({ times, count }) {
  return make(
    "section",
    "",
    make(
      "h3",
      "",
      "Shared free time",
      count !== "" && make("i", "", ` ${count.replace(")", " members)")}`),
    ),
    make("ul", "times", ...times.map((time) => make("li", "", time))),
  );
}

/** @param {TeamSheet[]} teams */
export function nameList(teams) {
  const people = teams.flatMap(({ title, members }) => members.map((name) => ({ name, title })));
  people.sort((one, other) => compareNames(one.name, other.name));
  const list = make("ul", "finder");
  for (const { name, title } of people) {
    list.append(make("li", "", make("bdi", "", name), make("b", "", title)));
  }
  const narrow = people.every(({ name, title }) => name.length + title.length <= 24);
  list.classList.toggle("narrow", narrow && people.length > DENSE);
  return make("article", "sheet", make("h2", "", "Find your team"), list);
}

/**
 * @param {string} title
 * @param {HTMLElement[]} sheets
 * @param {() => void} back What follows when it is closed.
 */
export function preview(title, sheets, back) {
  const address = location.href;
  const close = () => {
    part("paper").hidden = true;
    part("sheets").replaceChildren();
    document.onkeydown = window.onbeforeprint = window.onafterprint = null;
    back();
  };
  // A browser may print the address in the margin, and the address holds the board's token.
  window.onbeforeprint = () => history.replaceState(null, "", "/");
  window.onafterprint = () => history.replaceState(null, "", address);
  document.onkeydown = (event) => {
    if (event.key !== "Escape") return;
    event.preventDefault(); // or it would also close the dialog that it leads back to
    close();
  };
  part("paper-back").onclick = close;
  part("paper-print").onclick = () => window.print();
  part("paper-title").textContent = title;
  part("sheets").replaceChildren(...sheets);
  part("paper").hidden = false;
  part("paper-print").focus();
}
