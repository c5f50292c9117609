// The one dialog, for a decision that needs a yes.

import { control, dismiss, fill, make, part } from "./dom.js";
import { inTurn, Refusal } from "./server.js";

export const dialog = /** @type {HTMLDialogElement} */ (part("dialog"));

/**
 * With no `act`, it only informs. It stays open if `act` is refused, so that nothing typed is lost.
 * @param {string} title
 * @param {(Node | false)[]} body
 * @param {string} [confirm]
 * @param {() => Promise<void>} [act]
 */
export function show(title, body, confirm, act) {
  const [yes, no, fault] = [control("dialog-confirm"), control("dialog-cancel"), make("div", "")];
  fault.setAttribute("role", "alert");
  part("dialog-title").textContent = title;
  fill(part("dialog-body"), ...body, fault);
  Object.assign(yes, { textContent: confirm, hidden: !act, disabled: false });
  no.textContent = act ? "Cancel" : "Close";
  no.onclick = () => dialog.close();
  part("dialog-form").onsubmit = (event) => {
    event.preventDefault();
    yes.disabled = no.disabled = true;
    inTurn(async () => {
      try {
        await act?.();
        dialog.close();
      } catch (error) {
        showRefusal(error, fault);
      } finally {
        yes.disabled = no.disabled = false;
      }
    });
  };
  dismiss();
  if (!dialog.open) dialog.showModal();
}

/**
 * A refusal is shown inside the open dialog. Any other error closes it, and is thrown on.
 * @param {unknown} error
 * @param {HTMLElement} place
 */
export function showRefusal(error, place) {
  if (!(error instanceof Refusal) || error.stale || !dialog.open) {
    dialog.close();
    throw error;
  }
  fill(place, make("p", "warning", [error.message, ...error.details].join("\n")));
}
