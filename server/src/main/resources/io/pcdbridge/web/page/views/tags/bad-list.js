// The Bad tags of the whole plant, and the check that reads all the others.
import { get, send } from "../../lib/api.js";
import { toast } from "../../lib/dialog.js";
import { fill, html, refreshSoon } from "../../lib/dom.js";
import { count, moment, number, sentence } from "../../lib/format.js";

const PAGE = 200;
export const summary = html`<div class="card title bad-summary">
  <div><h2 data-field="known"></h2><small data-field="unknown"></small></div>
  <progress data-field="progress" aria-label="Tags checked"></progress>
  <button class="button" type="button" data-field="check"></button>
</div>`();
// A tag that recovers keeps its row and a new one comes last, so that no row moves under the pointer.
let listed = new Map();
let offset = 0;
let loadedAt;

export function forget() {
  listed = new Map();
  offset = 0;
}

export async function rows(status) {
  if (loadedAt !== status.configuration.loadedAt) forget();
  loadedAt = status.configuration.loadedAt;
  const answer = await get("v1/bad-tags", { offset, limit: PAGE });
  for (const row of listed.values()) row.lastQuality = "";
  for (const { path, tag, quality } of answer.tags) listed.set(path, { path, name: path, tag, lastQuality: quality });
  if (answer.count <= offset) offset = 0;
  showSummary(answer);
  const next = offset + PAGE;
  return [...listed.values(), ...(answer.more ? [{ path: ".more", more: () => (offset = next) }] : [])];
}

function showSummary({ count: bad, configured, unread, check }) {
  const running = check?.state === "running";
  const { progress, check: button } = summary.fields;
  fill(summary, {
    known: bad ? `${count(bad, "tag")} ${bad === 1 ? "is" : "are"} known to be Bad` : "No tag is known to be Bad",
    unknown: running ? `Checking: ${number(check.read + check.skipped)} of ${number(check.total)}` : coverage(configured, unread, check),
    check: running ? "Stop the check" : "Check all tags",
  });
  Object.assign(progress, { hidden: !running, max: check?.total || 1, value: running ? check.read + check.skipped : 0 });
  button.onclick = (event) =>
    event.detail < 2 &&
    send(running ? "DELETE" : "POST", "v1/bad-tags/check").then(refreshSoon, (error) => toast(sentence(error.message), "bad"));
}

function coverage(configured, unread, check) {
  const all = count(configured, "tag");
  const read = unread ? `Not read yet: ${number(unread)} of ${all}. Any of them may be Bad too.` : `Read: ${number(configured)} of ${all}.`;
  if (check?.state === "outdated") return `${read} The configuration has changed since the last check.`;
  if (check?.state !== "finished") return read;
  const skipped = check.skipped ? ` It skipped ${number(check.skipped)}: out of service, on a dial-up link, or too slow.` : "";
  return `${read} The last check ended at ${moment(check.ended)}.${skipped}`;
}
