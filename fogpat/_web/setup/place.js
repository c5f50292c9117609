// A step is drawn anew after every change. This keeps the reader's place in it.

import { part } from "../common/dom.js";

/** @param {string} selector */
function all(selector) {
  const found = document.querySelectorAll(`:is(main, footer) ${selector}`);
  return /** @type {HTMLInputElement[]} */ ([...found]);
}

/** Returns a function that puts back the focus, what is half typed, and what is scrolled or open. */
export function rememberPlace() {
  const focused = all("[data-key]:focus")[0];
  const near = all("[data-key]").indexOf(focused);
  const open = all("[data-opens][open]").map((one) => one.dataset.opens);
  const top = part("step").scrollTop;
  const scrolled = new Map();
  for (const one of all("[data-scrolls]")) {
    scrolled.set(one.dataset.scrolls, { left: one.scrollLeft, top: one.scrollTop });
  }
  return () => {
    for (const one of all("[data-opens]")) {
      one.toggleAttribute("open", open.includes(one.dataset.opens));
    }
    for (const one of all("[data-scrolls]")) one.scrollTo(scrolled.get(one.dataset.scrolls));
    part("step").scrollTop = top;
    if (focused) refocus(focused, near);
  };
}

/**
 * On the same control, or if that is gone, on the one that has taken its place.
 * @param {HTMLInputElement} old
 * @param {number} place
 */
function refocus(old, place) {
  const controls = all("[data-key]");
  const usable = controls.filter((one) => !one.disabled);
  const same = usable.find((one) => one.dataset.key === old.dataset.key);
  const next = controls.slice(place).find((one) => !one.disabled) ?? usable.at(-1);
  (same ?? next)?.focus({ preventScroll: true });
  if (same instanceof HTMLInputElement && old.value !== old.defaultValue) same.value = old.value;
}
