// Asks for a comment, and acknowledges exactly the occurrences that the dialog names.
import { NoAnswer, send } from "../../lib/api.js";
import { confirmAction, toast } from "../../lib/dialog.js";
import { fill, html, list, refreshSoon } from "../../lib/dom.js";
import { count, dateTime, number } from "../../lib/format.js";

const MOST_IN_A_CALL = 500;
const MOST_NAMED = 3;
const form = html`<div class="stack">
  <ul class="alarm-chosen" data-field="alarms" aria-label="Alarms to acknowledge"></ul>
  <label class="field"><span>Comment</span><input data-field="comment" maxlength="1000" placeholder="Optional" autocomplete="off" autofocus></label>
</div>`;
const line = html`<li><b data-field="message"></b><small data-field="about"></small></li>`;

export async function acknowledge(alarms) {
  const content = form();
  let open = alarms;
  const showOpen = () =>
    list(content.fields.alarms, line, open, (alarm) => alarm.id, (item, alarm) =>
      fill(item, { message: alarm.message, about: `${alarm.source} · severity ${alarm.severity} · ${dateTime(alarm.since)}` }),
    );
  const action = async () => {
    const refused = await perform(open, content.fields.comment.value.trim()).finally(refreshSoon);
    if (refused.length === 0) return;
    const done = open.length - refused.length;
    open = refused.map(({ alarm }) => alarm);
    showOpen();
    throw new Error(explain(done, refused));
  };
  showOpen();
  const title = alarms.length === 1 ? "Acknowledge this alarm?" : `Acknowledge ${count(alarms.length, "alarm")}?`;
  if (await confirmAction({ title, content, accept: "Acknowledge", action })) toast(`${count(alarms.length, "alarm")} acknowledged.`);
}

/** Returns those that were refused, each with the server's result. */
async function perform(alarms, comment) {
  const refused = [];
  for (let first = 0; first < alarms.length; first += MOST_IN_A_CALL) {
    const part = alarms.slice(first, first + MOST_IN_A_CALL);
    const body = { alarms: part.map(({ id, firstEventId }) => ({ id, eventId: firstEventId })), ...(comment && { comment }) };
    const { results } = await send("POST", "v1/alarms/acknowledge", body, { patience: 15_000 }).catch(answerOf);
    refused.push(...results.map((result, index) => ({ ...result, alarm: part[index] })).filter(({ status }) => status !== "Good"));
  }
  return refused;
}

function answerOf(error) {
  if (error.body?.results) return error.body;
  throw error instanceof NoAnswer ? new Error("The server did not answer. It may have taken the acknowledgement: look at the list.") : error;
}

function explain(done, refused) {
  const why = ({ status, error }) => (status === "Bad_EventIdUnknown" ? "it has been raised again, or got worse, since you chose it" : error);
  const named = refused.slice(0, MOST_NAMED).map((result) => `${result.alarm.source}: ${why(result)}.`);
  const others = refused.length > MOST_NAMED ? [`And ${number(refused.length - MOST_NAMED)} more.`] : [];
  return [done ? `${count(done, "alarm")} acknowledged, but not these.` : "Nothing was acknowledged.", ...named, ...others].join(" ");
}
