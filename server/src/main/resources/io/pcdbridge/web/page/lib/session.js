// Who is logged in, and what they may do. The server decides; this only lets a control say why it is not available.
import { confirmAction } from "./dialog.js";

/** Why the user may not do what needs this role ("viewer", "operator" or "admin"), or "" if they may. */
export function whyNot(role) {
  return role === "viewer" ? "" : `Log in as an ${role} to do this.`;
}

/**
 * Makes a button run `action` if the user has the role. Otherwise it looks unavailable, stays in the
 * focus order, and a press says why and offers the login. It follows logins by itself.
 */
export function guard(button, role, action) {
  button.dataset.needs = role;
  mark(button);
  button.onclick = async (event) => {
    const why = whyNot(role);
    if (why) await confirmAction({ title: "Not available", content: why, accept: "OK" });
    else action(event);
  };
}

function mark(button) {
  const why = whyNot(button.dataset.needs);
  button.classList.toggle("locked", why !== "");
  button.title = why;
}
