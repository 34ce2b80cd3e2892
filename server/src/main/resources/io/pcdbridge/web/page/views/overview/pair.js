// This server's role in its pair, its partner and etcd.
import { NoAnswer, send } from "../../lib/api.js";
import { confirmAction, toast } from "../../lib/dialog.js";
import { fill, html, list, make, refreshSoon, show } from "../../lib/dom.js";
import { between, capital, sentence } from "../../lib/format.js";
import { guard } from "../../lib/session.js";

export const element = html`<article id="pair" class="card pair" hidden>
  <div class="title">
    <h2>Redundancy <span class="pill" data-field="role"></span></h2>
    <button class="button small" type="button" data-field="handover">Hand over</button>
  </div>
  <dl class="facts">
    <dt>Cause</dt><dd data-field="cause"></dd>
    <dt>Partner</dt><dd data-field="partner"></dd>
    <dt>etcd</dt><dd><ul data-field="members"></ul></dd>
  </dl>
  <div data-field="warnings"></div>
</article>`();
const memberRow = html`<li><span data-field="url"></span> <span class="pill" data-field="state"></span> <small data-field="fault"></small></li>`;
const { fields } = element;

/** A standby that does not reach etcd, and so could not take over. */
const isCutOff = (pair) => pair.serviceLevel <= 1;

export const rolePill = (pair) => ({ key: "role", text: capital(pair.role), tone: pair.active ? "good" : isCutOff(pair) ? "bad" : "warn", link: "#overview" });

guard(fields.handover, "admin", async () => {
  const content = "The partner becomes active, and this server stands by. Values are Bad for about a second, and clients must go over to the partner.";
  await confirmAction({ title: "Hand over to the partner?", content, accept: "Hand over", action: request });
  refreshSoon();
});

async function request() {
  try {
    toast(sentence((await send("POST", "v1/redundancy/handover", {}, { patience: 60_000 })).message));
  } catch (error) {
    throw error instanceof NoAnswer ? new Error("No answer came. Look at this server's role before you ask again.") : error;
  }
}

export function update(pair, now) {
  element.hidden = !pair;
  if (!pair) return;
  const { text, tone } = rolePill(pair);
  const { partner } = pair;
  fields.handover.hidden = !pair.active || !partner;
  fill(element, {
    role: [text, tone],
    cause: `${sentence(pair.detail)} ${text} for ${between(pair.since, now)}.`,
    partner: partner ? `${partner.endpointUrl} · ${partner.active ? "active" : "standby"} · ${partner.tagsDiffer ? "other tags" : "the same tags"}` : "None is known to run.",
  });
  list(fields.members, memberRow, pair.etcd, (member) => member.url, (row, { url, healthy, fault }) =>
    fill(row, { url, state: healthy ? ["Up", "good"] : ["Down", "bad"], fault }),
  );
  list(fields.warnings, () => make("p", { className: "notice" }), pair.warnings, (warning) => warning, (line, warning) => show(line, sentence(warning), "warn"));
}
