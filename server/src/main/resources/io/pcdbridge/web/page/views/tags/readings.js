// The live values of the tags on screen, and what their qualities mean.
import { send } from "../../lib/api.js";
import { toneOf } from "../../lib/format.js";

const MOST_POLLED = 200;
const MOST_REMEMBERED = 50;
export const WAITING = "Bad_WaitingForInitialData";
/** Ours: a driver's own variable, such as _modbus.VendorName, that the device does not have. Few have them all. */
const NOT_OFFERED = "Bad_NotOffered";
const NO_FAULT = {
  [NOT_OFFERED]: "Not offered",
  [WAITING]: "Waiting",
  Bad_OutOfService: "Out of service",
  Bad_NotReadable: "Write only",
  Bad_NodeIdUnknown: "Not configured",
};
const MEANINGS = {
  Bad_NoCommunication: "The device or its link does not answer. The overview has the likely cause.",
  Bad_ConfigurationError: "The device refuses this address, or ignores it. Compare it with the maker's list.",
  Bad_DeviceFailure: "The device reports a fault when this address is read.",
  Bad_SensorFailure: "The device answers, with a value that means \"no reading\". Check the sensor and its wires.",
  Bad_NotSupported: "The device does not have the command that reads this address.",
  Bad_OutOfService: "The device or its channel has enabled = false.",
  Uncertain_LastUsableValue: "The device answers, but its program seems not to run.",
};

const page = crypto.getRandomValues(new Uint32Array(2)).join("-");
// The server forgets a tag that leaves the screen. A Bad one stays in the header until it is seen to be well.
const seenBad = new Set();
let badOnScreen = 0;
let uncertainOnScreen = 0;
let loadedAt;
let polling = false;

export const isFault = (quality) => toneOf(quality) === "bad" && !(quality in NO_FAULT);
export const meaning = (quality) => MEANINGS[quality] ?? "";
/** The text and tone of a quality's pill. */
export const label = (quality) => (quality in NO_FAULT ? [NO_FAULT[quality], ""] : [quality, toneOf(quality)]);
export const uncertainCount = () => uncertainOnScreen;

export function badCount(status) {
  if (loadedAt !== status.configuration.loadedAt) seenBad.clear();
  loadedAt = status.configuration.loadedAt;
  return Math.max(status.badTags, seenBad.size, badOnScreen);
}

/** Makes these entries the tags that the server polls for this page, and gives their readings by path. */
export async function poll(entries) {
  const ofDriver = new Set(entries.filter(({ tag }) => tag?.address === "").map(({ path }) => path));
  const tags = [...new Set([...entries.map(({ path }) => path), ...seenBad])].slice(0, MOST_POLLED);
  polling = true;
  const { values } = await send("POST", "values", { page, tags, raw: true });
  tags.forEach((path, index) => {
    const { quality } = values[index];
    if (ofDriver.has(path)) values[index].quality = quality.replace(/^Bad_(NotSupported|ConfigurationError)$/, NOT_OFFERED);
    else if (isFault(quality) && seenBad.size < MOST_REMEMBERED) seenBad.add(path);
    else if (!isFault(quality) && quality !== WAITING) seenBad.delete(path);
  });
  badOnScreen = values.filter(({ quality }) => isFault(quality)).length;
  uncertainOnScreen = values.filter(({ quality }) => toneOf(quality) === "warn").length;
  return new Map(tags.map((path, index) => [path, values[index]]));
}

export function stopPolling() {
  // Should this call fail, the polling ends by itself after some seconds.
  if (polling) send("POST", "values", { page, tags: [] }, { keepalive: true }).catch(() => {});
  polling = false;
  badOnScreen = 0;
  uncertainOnScreen = 0;
}
