// Dialogs and short messages. The browser's modal dialog keeps the focus inside, and returns it.
import { byId, fill, html, make, show } from "./dom.js";
import { sentence } from "./format.js";

const TOAST_MILLIS = 6000;
const frame = html`<dialog><form novalidate>
  <h2 data-field="title"></h2>
  <div class="content" data-field="content"></div>
  <p class="notice" data-field="error" data-tone="bad" role="alert"></p>
  <div class="buttons">
    <button class="button" type="button" data-field="cancel">Cancel</button>
    <button class="button primary" data-field="accept"></button>
  </div>
</form></dialog>`;
let dialogs = 0;

/** Shows a dialog element until it is closed, and then removes it. While its `busy` is true, Escape does nothing. */
export function openDialog(dialog) {
  const opener = document.activeElement;
  const title = dialog.querySelector("h2");
  title.id = `dialog-title-${++dialogs}`;
  dialog.setAttribute("aria-labelledby", title.id);
  dialog.addEventListener("cancel", (event) => dialog.busy && event.preventDefault());
  dialog.addEventListener("keydown", (event) => {
    // A key that is held down must not go on to press what gets the focus next.
    const presses = event.key === "Enter" || (event.key === " " && event.target.matches("button"));
    if (event.repeat && presses) event.preventDefault();
    if (event.key === "Escape" && dialog.busy) event.preventDefault();
    if (event.key === "Tab") wrapFocus(dialog, event);
  });
  dialog.addEventListener("click", dropSecondClick, { capture: true });
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      if (!opener?.isConnected) byId("main").focus({ preventScroll: true });
      resolve(dialog.returnValue);
    }),
  );
}

/** The second half of a double click must not press the button that the first half put there. */
function dropSecondClick(event) {
  if (event.detail < 2 || !event.target.closest("button")) return;
  event.preventDefault();
  event.stopPropagation();
}

function wrapFocus(dialog, event) {
  const stops = [...dialog.querySelectorAll("a[href], button, input, select, textarea, summary")].filter(
    (control) => !control.disabled && control.getClientRects().length > 0,
  );
  const [edge, other] = event.shiftKey ? [stops[0], stops.at(-1)] : [stops.at(-1), stops[0]];
  if (stops.length > 0 && document.activeElement !== edge) return;
  event.preventDefault();
  other?.focus();
}

/**
 * Asks before an action. `content` is a text, an element or a list of them; `accept` names the button, if there is one.
 * `action` runs once for each press. If it throws, the dialog stays open and shows why, so nothing typed is lost.
 * Resolves to whether the action was done.
 */
export async function confirmAction({ title, content = [], accept = "", cancel = "Cancel", danger = false, action = () => {} }) {
  const dialog = frame();
  const { fields } = dialog;
  fill(dialog, { title, accept, cancel });
  fields.content.append(...[content].flat().map((part) => (typeof part === "string" ? make("p", {}, part) : part)));
  fields.accept.hidden = accept === "";
  fields.accept.classList.toggle("danger", danger);
  fields.cancel.onclick = () => dialog.busy || dialog.close();
  dialog.firstElementChild.onsubmit = async (event) => {
    event.preventDefault();
    if (dialog.busy || !dialog.open) return;
    dialog.busy = true;
    dialog.ariaBusy = "true";
    show(fields.error, "");
    try {
      await action();
      dialog.close("done");
    } catch (error) {
      show(fields.error, sentence(error.message));
      if (!dialog.open) toast(sentence(error.message), "bad");
    }
    dialog.busy = false;
    dialog.ariaBusy = null;
  };
  return (await openDialog(dialog)) === "done";
}

/** Says for a few seconds that something was done. Not for anything that the user must not miss. */
export function toast(text, tone = "good") {
  const message = make("p", { className: "notice" });
  show(message, text, tone);
  byId("toasts").replaceChildren(message);
  setTimeout(() => message.remove(), TOAST_MILLIS);
}
