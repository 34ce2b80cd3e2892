// Writing from the page, judged by what arrives at the device.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, afterEach, before, beforeEach, test } from "node:test";
import { eventually } from "../lib/product.js";
import { LAPTOP, PHONE, assertFits, faultsOf, launch, logIn, open, picture, press, rowOf, see, tab } from "./browser.js";
import { PASSWORD, plant, relay } from "./plant.js";

const TAGS = `
  { name = Setpoint, address = holding 1, type = int16, scale = 0.1, unit = "°C", min = -20, max = 90, access = rw, description = "Supply temperature" }
  { name = Speed, address = holding 2, write-address = holding 102, access = rw }
  { name = Mode, address = holding 3, access = rw, states { 0 = Off, 1 = Auto, 5 = Hand } }
  { name = Pump, address = holding 4, type = bool, access = rw, states { 0 = Stopped, 1 = Running } }
  { name = Energy, address = holding 10, type = uint64, access = rw }
  { name = Curve, address = holding 20, type = int16, length = 3, scale = 0.1, access = rw }
  { name = Label, address = holding 30, type = string, length = 4, access = rw }
  { name = Reset, address = holding 40, access = w }
  { name = Moving, address = holding 50, access = rw }`;
let browser, server, boiler, way, page, dialog;

before(async () => {
  server = await plant(TAGS, { registers: [650, 0, 1] });
  browser = await launch();
  boiler = server.boiler;
  way = await relay(server.page);
  page = await open(browser, `${way.url}#tags?search=boiler`, { ...LAPTOP, locale: "de-CH" });
  dialog = page.getByRole("dialog", { name: /^Write / });
  await logIn(page, "otto", PASSWORD);
});
after(() => Promise.all([browser?.close(), server?.stop()]));
beforeEach(() => Object.assign(boiler, { writes: [], onWrite: "take" }));
afterEach(async () => {
  while (await page.locator("dialog").count()) await page.keyboard.press("Escape");
  assert.deepEqual(faultsOf(page), []);
});

const begin = (name) => press(page, `Write boiler.${name}`);
const outcome = () => dialog.locator(".result > b").filter({ visible: true }).textContent();

async function review(name, typed) {
  await begin(name);
  await dialog.getByLabel("New value").fill(typed);
  await press(dialog, "Continue");
}

async function confirm(expected = "Written") {
  await press(dialog, "Write");
  assert.equal(await outcome(), expected);
}

async function reloadWith(from, to) {
  const loadedAt = async () => (await (await fetch(`${server.page}api/status`)).json()).configuration.loadedAt;
  const earlier = await loadedAt();
  writeFileSync(server.file, readFileSync(server.file, "utf8").replace(from, to));
  await eventually(async () => (await loadedAt()) !== earlier, "the reload");
}

test("the confirmation shows both values and the address, and a decimal comma is one", async () => {
  await see(rowOf(page, "boiler.Setpoint"), "raw 650");
  await see(rowOf(page, "boiler.Mode"), "Auto (1)");
  await picture(page, "tags-types");
  await review("Setpoint", "1,500");
  await see(dialog, "can be read in two ways");
  await dialog.getByLabel("New value").fill("95");
  await press(dialog, "Continue");
  await see(dialog, "This tag takes -20 to 90 °C");
  await picture(page, "write-edit");
  await dialog.getByLabel("New value").fill("71,5");
  await press(dialog, "Continue");
  for (const text of ["65 °C", "71.5 °C", "holding 1", boiler.link]) await see(dialog, text);
  await picture(page, "write-confirm");
  assert.deepEqual(boiler.writes, []);
  await confirm();
  await see(dialog.locator('[data-field="present"]'), "71.5 °C");
  await picture(page, "write-written");
  assert.deepEqual(boiler.writes, [[1, 715]]);
});

test("the write address is the one shown", async () => {
  await review("Speed", "7");
  await see(dialog.locator("dd code"), "holding 102");
  await confirm();
  assert.deepEqual(boiler.writes, [[102, 7]]);
});

test("states and booleans are chosen by name", async () => {
  for (const [name, choice] of [["Mode", "Hand"], ["Pump", "Running"]]) {
    await begin(name);
    await press(dialog, "Continue");
    await see(dialog, "Choose a value");
    await dialog.getByLabel(choice).check();
    await picture(page, `write-${name}`);
    await press(dialog, "Continue");
    await confirm();
    await press(dialog, "Close");
  }
  assert.deepEqual(boiler.writes, [[3, 5], [4, 1]]);
});

test("a 64-bit integer keeps all digits, in both directions", async () => {
  await review("Energy", "18446744073709551613");
  await confirm();
  await see(dialog.locator('[data-field="present"]'), "18446744073709551613");
  await see(rowOf(page, "boiler.Energy"), "18446744073709551613");
  assert.deepEqual(boiler.writes, [[10, 0xffff, 0xffff, 0xffff, 0xfffd]]);
});

test("an array starts from its present values, and text is written as typed", async () => {
  boiler.registers.set([11, 23, 33], 20);
  await begin("Curve");
  await eventually(async () => (await dialog.getByLabel("[2]").inputValue()) === "3.3", "the present values");
  await dialog.getByLabel("[1]").fill("4,5");
  await picture(page, "write-array");
  await press(dialog, "Continue");
  await see(dialog, "All 3 elements are written");
  await confirm();
  await press(dialog, "Close");
  await review("Label", '1,"a');
  await confirm();
  assert.deepEqual(boiler.writes, [[20, 11, 45, 33], [30, 0x312c, 0x2261]]);
});

test("by keyboard alone; Enter that is held or pressed again confirms nothing, and the focus comes back", async () => {
  const button = page.getByRole("button", { name: "Write boiler.Speed" });
  await button.press("Enter");
  await dialog.waitFor();
  await page.keyboard.type("8");
  for (let n = 0; n < 3; n++) await page.keyboard.press("Enter");
  await dialog.getByRole("button", { name: "Write" }).waitFor();
  const stops = [];
  for (let n = 0; n < 4; n++) {
    await page.keyboard.press("Tab");
    stops.push(await page.locator(":focus").textContent());
  }
  assert.deepEqual(stops, ["Write", "Cancel", "Back", "Write"]);
  assert.deepEqual(boiler.writes, []);
  for (let n = 0; n < 20; n++) await page.keyboard.down("Enter");
  assert.equal(await outcome(), "Written");
  for (let n = 0; n < 5; n++) await page.keyboard.down("Enter");
  await page.keyboard.up("Enter");
  assert.equal(await outcome(), "Written");
  await page.keyboard.press("Escape");
  await button.and(page.locator(":focus")).waitFor();
  assert.deepEqual(boiler.writes, [[102, 8]]);
});

test("a double click confirms nothing, and sends once", async () => {
  await begin("Speed");
  await dialog.getByLabel("New value").fill("9");
  await press(dialog, "Continue");
  const send = dialog.getByRole("button", { name: "Write" });
  await send.dispatchEvent("click", { detail: 2 });
  await see(dialog, "Back");
  assert.deepEqual(boiler.writes, []);
  await send.evaluate((button) => [1, 2, 3].forEach(() => button.click()));
  assert.equal(await outcome(), "Written");
  assert.deepEqual(boiler.writes, [[102, 9]]);
});

test("the confirmation warns of a value that will be rounded", async () => {
  await review("Setpoint", "21,57");
  await see(dialog, "steps of 0.1 °C");
  await press(dialog, "Back");
  await dialog.getByLabel("New value").fill("-19,9");
  await press(dialog, "Continue");
  assert.equal(await dialog.locator('[data-field="note"]').textContent(), "");
});

test("the browser's Back cancels a write that is not confirmed", async () => {
  await tab(page, "Overview");
  await tab(page, "Tags");
  await review("Speed", "8");
  await page.goBack();
  await dialog.waitFor({ state: "detached" });
  await page.goForward();
  assert.deepEqual(boiler.writes, []);
});

test("answers that do not come make the page 'Not live' before it gives up on them", async () => {
  const late = await open(browser, `${server.page}#tags?search=Speed`);
  await see(rowOf(late, "boiler.Speed"), "Good");
  // This page never gives up.
  await late.evaluate(() => (AbortSignal.timeout = () => undefined));
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await late.route("**/api/values", (route) => held.then(() => route.continue()));
  await see(late.locator("#verdict"), "Not live");
  release();
  await late.locator("body:not(.stale)").waitFor();
  await late.unrouteAll({ behavior: "wait" });
  await late.close();
});

test("a refusal of the device, and a write that it does not answer", async () => {
  boiler.onWrite = "refuse";
  await review("Speed", "10");
  await confirm("Refused by the device");
  await picture(page, "write-refused");
  await press(dialog, "Close");
  boiler.onWrite = "ignore";
  await review("Reset", "1");
  await see(dialog, "Cannot be read");
  await confirm("Outcome unknown");
  assert.deepEqual(await dialog.getByRole("button").allTextContents(), ["Close"]);
  await picture(page, "write-unknown");
  assert.deepEqual(boiler.writes, [[102, 10], [40, 1]]);
});

test("a connection that breaks during the write: one write, and no claim about it", async (t) => {
  Object.assign(way, { cuts: Infinity, puts: 0 });
  await review("Speed", "11");
  await confirm("Outcome unknown");
  t.diagnostic(`the browser sent the request ${way.puts} times`);
  way.cuts = 0;
  assert.deepEqual(boiler.writes, [[102, 11]]);
});

test("a connection that is lost before the write: not sent, also when it is back", async () => {
  await review("Speed", "12");
  await page.context().setOffline(true);
  await confirm("Not sent");
  await picture(page, "write-not-sent");
  await page.context().setOffline(false);
  await see(page.locator("#verdict"), /No problems|warning/);
  assert.deepEqual(boiler.writes, []);
});

test("rows that move, or a reload that moves the tag, never redirect a write", async () => {
  await review("Moving", "13");
  await reloadWith("tags = [", "tags = [{ name = First, address = holding 60, access = rw }");
  await rowOf(page, "boiler.First").waitFor();
  await confirm();
  await press(dialog, "Close");

  await review("Moving", "14");
  await reloadWith("holding 50", "holding 51");
  await see(dialog, "Cancel, and press Write again");
  assert.equal(await dialog.locator('[data-field="present"]').textContent(), "Not known");
  await confirm("Not sent");
  await press(dialog, "Close");

  // Even if the reload comes after the page's last look at the tag.
  await review("Moving", "15");
  await page.route("**/tags/boiler.Moving*", async (route) => {
    if (route.request().method() === "PUT") await reloadWith("station = 1", "station = 2");
    await route.continue();
  });
  await confirm("Not sent");
  await page.unrouteAll({ behavior: "wait" });
  assert.deepEqual(boiler.writes, [[50, 13]]);
});

test("a session that ends keeps the write, and the login does not send it", async () => {
  await review("Speed", "16");
  await page.context().clearCookies();
  await see(page, "Your session has ended");
  await press(dialog, "Write");
  await page.getByRole("dialog", { name: "Log in" }).waitFor();
  await picture(page, "session-ended");
  await logIn(page, "otto", PASSWORD);
  await see(dialog.locator('[data-field="wanted"]'), "16");
  assert.deepEqual(boiler.writes, []);
  await confirm();
  assert.deepEqual(boiler.writes, [[102, 16]]);
});

test("on a phone, a viewer is told why not, and an operator writes", async () => {
  const phone = await open(browser, `${server.page}#tags?search=boiler`, PHONE);
  await logIn(phone, "vera", PASSWORD);
  await see(rowOf(phone, "boiler.Setpoint"), "Good");
  await assertFits(phone);
  await picture(phone, "phone-tags-types");
  await press(phone, "Write boiler.Setpoint");
  await see(phone, "This needs the role operator. vera has the role viewer.");
  await picture(phone, "phone-login");
  await logIn(phone, "otto", PASSWORD);
  await phone.getByLabel("New value").fill("-5");
  await press(phone, "Continue");
  await see(phone.getByRole("dialog"), "71.5 °C");
  await picture(phone, "phone-write");
  await press(phone, "Write");
  await see(phone, /^Written$/);
  assert.deepEqual(boiler.writes, [[1, 0x10000 - 50]]);
  assert.deepEqual(faultsOf(phone), []);
  await phone.close();
});

test("a read-only server says so", async (t) => {
  const locked = await plant(TAGS, { server: "read-only = true" });
  t.after(locked.stop);
  const other = await open(browser, `${locked.page}#tags?search=Speed`);
  await logIn(other, "ada", PASSWORD);
  await press(other, "Write boiler.Speed");
  await see(other.getByRole("dialog"), "read-only = true");
  await other.close();
});
