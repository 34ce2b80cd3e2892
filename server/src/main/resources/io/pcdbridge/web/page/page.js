// Shows one view, and asks the server for its status once a second while the page is visible.
//
// A view is views/NAME.js with views/NAME.css. Its module exports:
//   element            its markup, which stays in the document, hidden while another view is shown
//   update(status)     each second while it is shown, and soon after input; never twice at once. What it throws is shown
//   enter(parameters)  optional: when it is opened, with the URLSearchParams of #NAME?key=value
//   leave()            optional: when it is left, the page is hidden, or the server is lost. `update` may follow without `enter`
import { showLate, showLost, showSession, showStatus, showVerdict } from "./header.js";
import { NoAnswer, get } from "./lib/api.js";
import { byId, make, show } from "./lib/dom.js";
import { sentence } from "./lib/format.js";
import { refreshSession, session } from "./lib/session.js";
import * as alarms from "./views/alarms.js";
import * as audit from "./views/audit.js";
import * as clients from "./views/clients.js";
import * as log from "./views/log.js";
import * as overview from "./views/overview.js";
import * as reload from "./views/reload.js";
import * as tags from "./views/tags.js";
import * as telegrams from "./views/telegrams.js";
import * as trends from "./views/trends.js";

const PERIOD = 1000;
const LATE = 3000;
const AFTER_INPUT = 150;
const views = new Map(Object.entries({ overview, tags, trends, alarms, telegrams, clients, log, audit, reload }));
let view;
let timer;
let busy = false;
let hurry = false;

async function refresh() {
  if (document.hidden) return;
  busy = true;
  hurry = false;
  const updated = view;
  // A lost radio link gives no error, and the wait for an answer is too long to go on looking live.
  const late = setTimeout(showLate, LATE);
  try {
    await refreshSession();
    showSession();
    if (session.role === "none") updated.leave?.();
    else await showPlant(updated);
    showLost("");
  } catch (error) {
    // A session that has just ended is dealt with at the next turn.
    if (error.status !== 401) showLost(sentence(error.message));
    updated.leave?.();
  }
  clearTimeout(late);
  if (updated !== view || document.hidden) updated.leave?.();
  busy = false;
  timer = setTimeout(refresh, hurry ? AFTER_INPUT : PERIOD);
}

async function showPlant(updated) {
  const status = await get("status");
  showStatus(status);
  showVerdict(status);
  try {
    await updated.update(status);
    show(byId("failure"), "");
  } catch (error) {
    if (error instanceof NoAnswer || error.status === 401) throw error;
    // What one view is refused does not make the rest of the page out of date.
    if (!error.status) console.error(error);
    if (updated === view) show(byId("failure"), sentence(error.message));
    updated.leave?.();
  }
  // The view may have found a Bad tag that the status does not count yet.
  showVerdict(status);
}

function refreshSoon() {
  hurry = true;
  if (busy) return;
  clearTimeout(timer);
  timer = setTimeout(refresh, AFTER_INPUT);
}

function navigate() {
  const [, wanted, query] = location.hash.match(/^#?([^?]*)\??(.*)$/s);
  const name = views.has(wanted) ? wanted : "overview";
  if (view !== views.get(name)) {
    view?.leave?.();
    // The browser's Back works also while a dialog is open.
    for (const dialog of document.querySelectorAll("dialog[data-of-view]")) if (!dialog.busy) dialog.close();
    show(byId("failure"), "");
    scrollTo(0, 0);
  }
  view = views.get(name);
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
    byId(`view-${link.hash.slice(1)}`).hidden = !link.ariaCurrent;
  }
  view.enter?.(new URLSearchParams(query));
  refreshSoon();
}

for (const link of document.querySelectorAll("nav a")) {
  const name = link.hash.slice(1);
  const section = make("section", { id: `view-${name}`, ariaLabel: link.textContent, hidden: true });
  section.append(views.get(name).element);
  byId("main").append(section);
}
byId("skip").onclick = () => byId("main").focus();
addEventListener("hashchange", navigate);
addEventListener("input", refreshSoon);
addEventListener("refresh", refreshSoon);
addEventListener("pagehide", () => view.leave?.());
document.addEventListener("visibilitychange", () => (document.hidden ? view.leave?.() : refreshSoon()));
navigate();
