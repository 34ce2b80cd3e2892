// A write in three steps: the new value, the confirmation, and the result.
import { openDialog, toast } from "../../lib/dialog.js";
import { fill, html, refreshSoon, show } from "../../lib/dom.js";
import { count, sentence, toneOf } from "../../lib/format.js";
import { permit, whyNot } from "../../lib/session.js";
import { createEditor } from "./editor.js";
import { kindOf, lengthOf, roundingOf, textOf } from "./values.js";
import { CHANGED, describe, hasChanged, read, write } from "./write.js";

const READ_PERIOD = 1000;
const MOST_SHOWN = 12;
const NOT_KNOWN = { value: null, quality: "Not known" };
const RESULTS = {
  written: ["Written", "good", ""],
  "not-sent": ["Not sent", "bad", "Nothing was sent to the device."],
  refused: ["Refused by the device", "bad", ""],
  unknown: ["Outcome unknown", "warn", "The device may or may not have taken the value. Check the plant before you write again."],
};
const frame = html`<dialog class="write" data-of-view><form novalidate>
  <div><h2 data-field="title"></h2><small data-field="description"></small></div>
  <div class="notice result" data-field="result" tabindex="-1" role="alert">
    <b data-field="outcome"></b><span data-field="message"></span><span data-field="advice"></span><code data-field="status"></code>
  </div>
  <div class="change">
    <div data-live><small>Present value</small><b data-field="present">…</b></div>
    <div data-field="next"><small data-field="nextTitle"></small><b data-field="wanted"></b></div>
  </div>
  <div data-field="editor"></div>
  <dl class="facts">
    <dt>Device</dt><dd data-field="device"></dd>
    <dt>Written to</dt><dd><code data-field="address"></code> <small data-field="type"></small></dd>
  </dl>
  <p class="notice" data-tone="warn" data-field="note"></p>
  <p class="notice" data-tone="bad" data-field="error" role="alert"></p>
  <div class="buttons">
    <button class="button" type="button" data-field="close">Cancel</button>
    <button class="button" type="button" data-field="back">Back</button>
    <button class="button primary" data-field="review">Continue</button>
    <button class="button primary" type="button" data-field="send">Write</button>
  </div>
</form></dialog>`;
let status;
let opened = false;

/** The dialog names the station and link, which only the status has. */
export function noteStatus(latest) {
  status = latest;
}

/** `onScreen` is the reading of the tag's row, which stands in until the device has been asked. */
export async function openWrite(path, onScreen) {
  if (opened) return;
  opened = true;
  try {
    const tag = await describe(path);
    if (!tag || tag.access === "r") throw new Error(`The configuration has changed, and ${path} cannot be written now.`);
    if (!kindOf(tag)) throw new Error(`The page cannot write a value of the type ${tag.type}. Use an OPC UA client.`);
    await new WriteDialog(tag, onScreen).open();
  } catch (error) {
    toast(sentence(error.message), "bad");
  }
  opened = false;
}

class WriteDialog {
  #dialog = frame();
  #fields = this.#dialog.fields;
  #tag;
  #editor;
  #step;
  #reading = null;
  #values = [];
  #outdated = false;
  #untilRead = "…";
  #readNow = () => {};

  constructor(tag, onScreen) {
    if (onScreen?.quality === "Good") this.#untilRead = `${onScreen.value} ${tag.unit}`;
    this.#tag = tag;
    this.#editor = createEditor(tag);
    const { editor, close, back, send } = this.#fields;
    this.#dialog.classList.toggle("long", lengthOf(tag) > 0 || kindOf(tag) === "text" || tag.valueType.includes("64"));
    editor.append(this.#editor.element);
    fill(this.#dialog, {
      title: `Write ${tag.path}`,
      description: tag.description,
      device: placeOf(tag.path),
      address: tag.writeAddress ?? tag.address,
      type: tag.writeAddress === tag.address || tag.access === "w" ? `as ${tag.type}` : `as ${tag.type}, and read from ${tag.address}`,
    });
    close.onclick = () => this.#dialog.close();
    editor.oninput = () => show(this.#fields.error, "");
    back.onclick = () => this.#go("edit");
    send.onclick = () => this.#send();
    this.#dialog.firstElementChild.onsubmit = (event) => {
      event.preventDefault();
      if (this.#step === "edit") this.#review();
    };
  }

  open() {
    const closed = openDialog(this.#dialog);
    this.#go("edit");
    this.#keepReading();
    return closed;
  }

  #go(step) {
    this.#step = step;
    const { result, next, editor, close, back, review, send } = this.#fields;
    const visible = {
      edit: [editor, close, review],
      confirm: [next, close, back, send],
      sending: [next, send],
      done: [result, next, close],
    }[step];
    for (const part of [result, next, editor, close, back, review, send]) part.hidden = !visible.includes(part);
    this.#dialog.busy = step === "sending";
    this.#dialog.ariaBusy = step === "sending" ? "true" : null;
    fill(this.#dialog, {
      error: "",
      close: step === "done" ? "Close" : "Cancel",
      send: step === "sending" ? "Writing…" : "Write",
      nextTitle: step === "done" ? "You asked for" : "New value",
    });
    this.#showValues();
    // Never the Write button: Enter pressed once too often must not confirm.
    ({ edit: editor.querySelector("input, select"), confirm: back, sending: send, done: result })[step].focus();
  }

  #note() {
    if (this.#outdated && ["edit", "confirm"].includes(this.#step)) return `${CHANGED} Cancel, and press Write again.`;
    if (this.#step !== "confirm") return "";
    const length = lengthOf(this.#tag);
    const all = length > 0 ? `All ${count(length, "element")} are written, also those that you have not changed.` : "";
    return `${all} ${roundingOf(this.#tag, this.#values.map(({ json }) => json))}`.trim();
  }

  #review() {
    try {
      this.#values = this.#editor.take();
      this.#go("confirm");
    } catch (error) {
      show(this.#fields.error, error.message);
    }
  }

  async #send() {
    if (this.#step !== "confirm") return;
    // The session may have ended meanwhile. After the login, the user confirms again.
    if (whyNot("write")) return void permit("write");
    this.#go("sending");
    const elements = this.#values.map(({ json }) => json).join(",");
    const result = await write(this.#tag, lengthOf(this.#tag) > 0 ? `[${elements}]` : elements);
    const [outcome, tone, advice] = RESULTS[result.outcome];
    this.#fields.result.dataset.tone = tone;
    fill(this.#dialog, { outcome, advice, message: result.message, status: result.outcome === "written" ? "" : (result.status ?? "") });
    this.#reading = null;
    this.#untilRead = "…";
    // A phone's back gesture closes any dialog, and the result must still be seen.
    if (!this.#dialog.open) openDialog(this.#dialog);
    this.#go("done");
    this.#fields.back.hidden = result.outcome !== "not-sent" || result.outdated === true;
    this.#readNow();
    refreshSoon();
  }

  async #keepReading() {
    while (this.#dialog.open && this.#tag.access !== "w") {
      const step = this.#step;
      const reading = await this.#read().catch(() => NOT_KNOWN);
      // A reading from before the result says nothing of the write.
      if (this.#step === "done" && step !== "done") continue;
      this.#reading = reading;
      if (this.#step === "edit" && reading.value !== null) this.#editor.follow(reading.value);
      this.#showValues();
      await new Promise((resolve) => setTimeout((this.#readNow = resolve), READ_PERIOD));
      if (document.hidden) await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    }
  }

  /** After a reload the value may be from another address, or in another unit, than the dialog names. */
  async #read() {
    const reading = await read(this.#tag.path).catch(() => NOT_KNOWN);
    this.#outdated = await hasChanged(this.#tag);
    return this.#outdated ? NOT_KNOWN : reading;
  }

  #showValues() {
    const tag = this.#tag;
    const { value = null, quality = tag.access === "w" ? "Cannot be read" : this.#untilRead } = this.#reading ?? {};
    const present = value === null ? [] : [value].flat().map((element) => textOf(tag, element));
    const wanted = this.#values.map(({ text }) => text);
    const places = this.#places(present, wanted);
    const uncertain = toneOf(quality) === "warn" ? ` (${quality})` : "";
    fill(this.#dialog, {
      present: value === null ? [quality, this.#reading || tag.access === "w" ? "quiet" : ""] : [lines(tag, present, places) + uncertain, ""],
      wanted: lines(tag, wanted, places),
      note: this.#note(),
    });
  }

  /** The elements to show. Of a long array, the confirmation shows all that change. */
  #places(present, wanted) {
    const all = Array.from({ length: lengthOf(this.#tag) || 1 }, (_, index) => index);
    if (this.#step === "edit") return all.slice(0, MOST_SHOWN);
    const changed = all.filter((index) => present[index] !== wanted[index]);
    return all.length > MOST_SHOWN && changed.length > 0 ? changed : all;
  }
}

function lines(tag, texts, places) {
  const withUnit = (text) => (kindOf(tag) === "choice" ? text : `${text} ${tag.unit}`.trim());
  if (texts.length === 0) return "";
  if (lengthOf(tag) === 0) return withUnit(texts[0]);
  const rest = texts.length - places.length;
  return [...places.map((index) => `[${index}]  ${withUnit(texts[index])}`), ...(rest ? [`and ${rest} more`] : [])].join("\n");
}

function placeOf(path) {
  const [name] = path.split(".");
  const channel = status.channels.find(({ devices }) => devices.some((device) => device.name === name));
  const station = channel?.devices.find((device) => device.name === name).station;
  return channel ? [name, station, channel.link].filter(Boolean).join(" · ") : name;
}
