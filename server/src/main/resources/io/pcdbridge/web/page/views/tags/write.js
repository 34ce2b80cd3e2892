// Sends one write, and says what became of it.
import { Refusal, get, send } from "../../lib/api.js";
import { sentence } from "../../lib/format.js";

const PATIENCE = 60_000;
const TAG_CHANGED = 412;
const OUTCOMES = ["written", "not-sent", "refused", "unknown"];
const routeOf = (path) => `v1/tags/${encodeURIComponent(path)}`;

/** The tag as the running configuration has it, or null. */
export async function describe(path) {
  return (await send("POST", "v1/describe", { tags: [path] }, { exact: true })).tags[0];
}

export const CHANGED = "The configuration of this tag has changed since this dialog was opened.";
export const hasChanged = async (tag) => JSON.stringify(await describe(tag.path)) !== JSON.stringify(tag);

export const read = (path) => get(routeOf(path), {}, { exact: true });

/**
 * Writes to the tag as it was confirmed, or not at all. Never throws, and never tries again.
 * Gives `outcome`, `message`, and the `status` if the server named one.
 */
export async function write(tag, json) {
  // Whatever fails here is known not to have been sent, which a write to a lost server is not.
  try {
    if (await hasChanged(tag)) return { outcome: "not-sent", outdated: true, message: CHANGED };
  } catch (error) {
    return { outcome: "not-sent", message: sentence(error.message) };
  }
  // A browser may repeat a request by itself when a connection breaks. By the id, the server writes only once.
  const id = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const body = `{"value":${json},${JSON.stringify({ id, version: tag.version }).slice(1)}`;
  const stay = (event) => event.preventDefault();
  addEventListener("beforeunload", stay);
  try {
    return resultOf(await send("PUT", routeOf(tag.path), body, { patience: PATIENCE }));
  } catch (error) {
    return { ...resultOf(error instanceof Refusal ? error.body : null), outdated: error.status === TAG_CHANGED };
  } finally {
    removeEventListener("beforeunload", stay);
  }
}

/** Only the server's own word counts. An error page of a proxy says nothing of the write. */
function resultOf(answer) {
  if (!OUTCOMES.includes(answer?.outcome)) return { outcome: "unknown", message: "The write left this page, but no result came back from the server." };
  // The dialog has its own heading and advice for each outcome.
  const cause = (answer.message ?? answer.error).replace(/^(Written\.|(Not sent|Refused|Outcome unknown): )| Read the tag before you write again\.$/g, "");
  return { outcome: answer.outcome, status: answer.status, message: sentence(cause) };
}
