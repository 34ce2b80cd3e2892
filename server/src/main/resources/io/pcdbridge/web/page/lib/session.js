// Who is logged in, and what they may do. The server decides; this only lets a control say why it is not available.
import { get, send } from "./api.js";
import { confirmAction, openDialog } from "./dialog.js";
import { html, refreshSoon, show } from "./dom.js";
import { sentence } from "./format.js";
import { recall, remember } from "./stored.js";

const ROLES = ["none", "viewer", "operator", "admin"];
const NO_USERS = "No user has a password yet. Run `pcdbridge passwd`, and add a user to `server.users`.";
const loginForm = html`<dialog class="login"><form>
  <h2>Log in</h2>
  <p data-field="why"></p>
  <p class="notice" data-tone="warn" data-field="warning"></p>
  <label class="field"><span>Name</span><input data-field="user" name="username" autocomplete="username" autocapitalize="none" spellcheck="false" required></label>
  <label class="field"><span>Password</span><input data-field="password" name="password" type="password" autocomplete="current-password" required></label>
  <p class="notice" data-tone="bad" data-field="error" role="alert"></p>
  <div class="buttons">
    <button class="button" type="button" data-field="cancel">Cancel</button>
    <button class="button primary">Log in</button>
  </div>
</form></dialog>`;

/** The server's last answer to GET v1/session. `endedFor` names the user whose session has run out. */
export const session = { user: null, role: "viewer", endedFor: "" };
let login = null;
let changes = 0;

export async function refreshSession() {
  const before = changes;
  const answer = await get("v1/session");
  // An answer from before a login or logout would undo it.
  if (changes !== before) return;
  // Another tab that logs out takes the token away.
  if (session.user !== null && answer.user === null && recall("token")) session.endedFor = session.user;
  if (answer.user !== null && answer.user !== session.user) login?.dialog.close();
  take(answer);
  if (session.role === "none") logIn();
}

function take({ token, ...answer }) {
  if (token) remember("token", token);
  Object.assign(session, answer);
  if (session.user !== null) session.endedFor = "";
  document.querySelectorAll("[data-needs]").forEach(mark);
}

/** Opens the login form above whatever is open, which stays as it is. Resolves when the form is closed. */
export function logIn(why = "") {
  if (!login) {
    const dialog = loginDialog(why);
    login = { dialog, closed: openDialog(dialog).then(() => (login = null)) };
    if (dialog.fields.user.value) dialog.fields.password.focus();
  }
  const required = session.role === "none";
  login.dialog.busy = required;
  login.dialog.fields.cancel.hidden = required;
  show(login.dialog.fields.warning, loginWarning());
  return login.closed;
}

function loginWarning() {
  if (!session.loginPossible) return NO_USERS;
  return session.encrypted ? "" : "This connection is not encrypted. Others on the network can read the password.";
}

function loginDialog(why) {
  const dialog = loginForm();
  const { user, password, cancel, error } = dialog.fields;
  const reason = session.endedFor ? "Your session has ended. Log in to go on where you were." : why;
  show(dialog.fields.why, reason);
  dialog.fields.why.hidden = reason === "";
  user.value = session.endedFor;
  cancel.onclick = () => dialog.close();
  dialog.firstElementChild.onsubmit = async (event) => {
    event.preventDefault();
    if (dialog.ariaBusy) return;
    dialog.ariaBusy = "true";
    show(error, "");
    try {
      // The server answers slowly after wrong passwords.
      take(await send("POST", "v1/session", { user: user.value, password: password.value }, { patience: 60_000 }));
      changes++;
      dialog.close();
      refreshSoon();
    } catch (refusal) {
      show(error, sentence(refusal.message));
      password.value = "";
      password.focus();
    }
    dialog.ariaBusy = null;
  };
  return dialog;
}

export async function logOut() {
  const answer = await send("DELETE", "v1/session");
  changes++;
  remember("token", null);
  take(answer);
  // What only a user may see must not stay in the document.
  if (answer.role === "none") location.reload();
  else refreshSoon();
}

const roleFor = (need) => (need === "write" ? "operator" : need);
const isReadOnly = (need) => session.readOnly && need === "write";
const lacksRole = (need) => ROLES.indexOf(session.role) < ROLES.indexOf(roleFor(need));

/** Why the user may not do something, or "" if they may. It needs "viewer", "operator", "admin", or "write" for what `read-only` forbids. */
export function whyNot(need) {
  const may = { viewer: !lacksRole(need), write: session.mayWrite, operator: session.mayOperate, admin: session.mayAdminister };
  if (isReadOnly(need)) return "The server has `read-only = true`, so nobody can write or acknowledge.";
  if (may[need]) return "";
  return whyNotSee(need) || sentence(session.whyNot || "log in again to do this");
}

/** The same for looking, which needs the role alone. */
export function whyNotSee(need) {
  if (!lacksRole(need)) return "";
  const who = session.user === null ? "Nobody is logged in" : `${session.user} has the role ${session.role}`;
  return `This needs the role ${roleFor(need)}. ${who}.`;
}

/** Resolves to whether the user may do it, after saying why not and offering a login where that can help. */
export async function permit(need) {
  const why = whyNot(need);
  if (why === "") return true;
  const hopeless = isReadOnly(need) || (!lacksRole(need) && !session.encrypted);
  if (session.loginPossible && !hopeless) await logIn(why);
  else await confirmAction({ title: "Not available", content: hopeless ? why : [why, NO_USERS], cancel: "Close" });
  return whyNot(need) === "";
}

/**
 * Makes a button run `action` if the user may. Otherwise it looks unavailable, stays in the focus
 * order, and a press says why and offers the login. It follows logins by itself.
 */
export function guard(button, need, action) {
  button.dataset.needs = need;
  mark(button);
  button.onclick = (event) => (whyNot(need) ? permit(need) : action(event));
}

function mark(button) {
  const why = whyNot(button.dataset.needs);
  button.classList.toggle("locked", why !== "");
  if (button.title !== why) button.title = why;
}
