// The trends, in front of a device that the test controls.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { eventually } from "../lib/product.js";
import { PHONE, assertFits, faultsOf, launch, open, picture, press, see, tab } from "./browser.js";
import { plant } from "./plant.js";

const TAGS = `
  { name = Supply, address = holding 0, scale = 0.1, unit = "°C", invalid = 9999, history.interval = 100ms, description = "<img src=x> of the house" }
  { name = Power, address = holding 1, unit = "% of full power", history.interval = 100ms }
  { name = Mode, address = holding 2, states { 0 = Off, 1 = Auto, 2 = "<b>Hand" }, history.interval = 100ms }
  { name = Pump, address = holding 3.0, history.interval = 100ms }
  { name = Flow, address = holding 4, unit = "l/h" }
  { name = Text, address = holding 10, type = string, length = 4 }
  { name = Curve, address = holding 20, length = 4 }`;
const RECORDED = ["Supply", "Power", "Mode", "Pump"].map((name) => `tag=boiler.${name}`).join("&");
const YEAR = 365 * 86_400_000;
let browser, server, peak, gap;

const history = async (tag, query = "") => (await (await fetch(`${server.page}api/v1/history/boiler.${tag}?${query}`)).json()).samples;
const legend = (page, tag) => page.locator(".trend-tag", { hasText: `boiler.${tag}` });
const parameters = (page) => new URLSearchParams(page.url().split("?")[1]);
const spanOf = (page) => Date.parse(parameters(page).get("to")) - Date.parse(parameters(page).get("from"));
const around = (time, millis) => `from=${new Date(time - millis).toISOString()}&to=${new Date(time + millis).toISOString()}`;

/** Sets the registers, and returns the time at which the first of them was recorded. */
async function record(...words) {
  const known = (await history("Supply")).length;
  server.boiler.registers.set(words);
  return Date.parse((await eventually(async () => (await history("Supply"))[known])).time);
}

/** How many columns of the chart have the strong mark of a gap, in the colour with this name. */
function markedColumns(page, colour) {
  // The canvas is replaced whenever the layout changes, so it is looked up in the same step as it is read.
  return page.locator(".trend-chart:has(canvas)").evaluate((chart, name) => {
    const canvas = chart.querySelector("canvas");
    const wanted = getComputedStyle(canvas).getPropertyValue(`--${name}`).trim().match(/\w\w/g).map((hex) => parseInt(hex, 16));
    const top = (canvas.parentElement.querySelector(".u-over").offsetTop + 2) * devicePixelRatio;
    const { data } = canvas.getContext("2d").getImageData(0, top, canvas.width, 1);
    return Array.from({ length: canvas.width }).filter((_, x) => data[4 * x + 3] === 255 && wanted.every((part, n) => data[4 * x + n] === part)).length;
  }, colour);
}

/** The rectangle between the axes, once the chart is laid out. */
const areaOf = (page) =>
  eventually(() =>
    page.locator(".trend-chart:has(.u-over)").evaluate((chart) => {
      const area = chart.querySelector(".u-over").getBoundingClientRect();
      return area.width > 0 && area.toJSON();
    }),
  );

async function download(page, button) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
  return readFileSync(await file.path(), "utf8");
}

before(async () => {
  [browser, server] = await Promise.all([launch(), plant(TAGS)]);
  await eventually(async () => (await history("Supply")).some((sample) => sample.quality === "Good"));
  for (let step = 1; step <= 30; step++) {
    const words = [2 * Math.round(250 + 40 * Math.sin(step / 4)) + (step % 2), 40 + step, step < 10 ? 0 : step < 22 ? 1 : 2, step % 12 < 6 ? 1 : 0, 300];
    if (step === 12) peak = await record(873);
    if (step === 20) gap = await record(9999);
    await record(...words);
  }
  await record(612);
});
after(() => Promise.all([browser.close(), server.stop()]));

test("a month keeps a short peak and a short gap, in a browser whose clock is a year ahead", async () => {
  const page = await open(browser, server.page);
  await page.clock.setFixedTime(Date.now() + YEAR);
  await page.goto(`${server.page}#trends?${RECORDED}&range=30d`);
  await see(legend(page, "Supply"), "87.3 °C");
  await see(legend(page, "Supply"), "<img src=x>");
  await see(legend(page, "Mode"), "<b>Hand");
  await see(page, new RegExp(`to ${new Date().getFullYear()}-`));
  await eventually(async () => (await markedColumns(page, "bad")) > 0, "the gap to be drawn");

  await record(655);
  await see(legend(page, "Supply").locator(".trend-value"), "65.5 °C");
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});

test("zoom by mouse and keys fetches the detail, and the cursor gives the values", async () => {
  const page = await open(browser, `${server.page}#trends?${RECORDED}&${around(gap, 5000)}`);
  await see(legend(page, "Supply"), "87.3 °C");
  const area = await areaOf(page);
  const at = (share) => page.mouse.move(area.x + area.width * share, area.y + 50, { steps: 3 });
  await at(0.503);
  await see(legend(page, "Supply"), "Bad_SensorFailure");
  await picture(page, "trends");

  await at(0.4);
  await page.mouse.down();
  await at(0.6);
  await page.mouse.up();
  await eventually(() => Math.abs(spanOf(page) - 2000) < 100, "the zoom to be in the address");
  await page.goBack();
  await eventually(() => spanOf(page) === 10_000, "Back to undo the zoom");

  await page.mouse.move(0, 0);
  await page.getByRole("application", { name: "Chart" }).press("+");
  await eventually(() => spanOf(page) === 5000, "the key to zoom");
  await page.keyboard.press("ArrowLeft");
  await page.locator("#view-trends [role=status]", { hasText: /boiler.Supply [\d.]+ °C/ }).waitFor({ state: "attached" });

  const csv = await download(page, "CSV");
  assert.match(csv, /^time,tag,value,quality\n/);
  assert.match(csv, /,boiler\.Supply,,Bad_SensorFailure\n/);
  assert.match(csv, /,boiler\.Mode,1,Good\n/);

  await press(page, "30 d");
  await eventually(() => parameters(page).get("range") === "30d");
  await see(legend(page, "Supply"), "to 87.3 °C");
  const detail = page.waitForRequest((request) => request.url().includes("history/boiler.Supply") && decodeURIComponent(request.url()).includes(around(peak, 2000)));
  await page.goto(`${server.page}#trends?${RECORDED}&${around(peak, 2000)}`);
  await detail;
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});

test("tags are added by name and by link; one without history is live, with a gap where the server was lost", async () => {
  const page = await open(browser, `${server.page}#trends`);
  await page.locator("#view-trends [data-empty]").waitFor();
  await page.getByRole("combobox", { name: "Add a tag" }).fill("flow");
  await see(page.getByRole("option"), "live only");
  await picture(page, "trends-picker");
  await page.keyboard.press("Enter");
  await see(legend(page, "Flow"), "300 l/h");
  server.boiler.registers.set([0x3d31, 0x2b31], 10);
  await page.goto(`${server.page}#trends?tag=boiler.Text&tag=boiler.Curve&tag=boiler.Nothing&tag=boiler.Power`);
  await see(legend(page, "Text"), "=1+1");
  await see(legend(page, "Curve"), "cannot be drawn");
  await see(legend(page, "Nothing"), "There is no such tag");
  await press(page, "Remove boiler.Nothing");
  assert.deepEqual(parameters(page).getAll("tag"), ["boiler.Flow", "boiler.Text", "boiler.Curve", "boiler.Power"]);
  assert.equal(await markedColumns(page, "quiet"), 0);

  await page.context().setOffline(true);
  await see(page, "The server does not answer");
  server.boiler.registers[4] = 320;
  await page.context().setOffline(false);
  await see(legend(page, "Flow").locator(".trend-value"), "320 l/h");
  await eventually(async () => (await markedColumns(page, "quiet")) > 0, "the gap to be drawn");
  await picture(page, "trends-live");
  const csv = await download(page, "CSV of live values");
  assert.match(csv, /Flow,300,Good\n[^]*Flow,,Bad_NoData\n[^]*Flow,320,Good\n/);
  assert.match(csv, /boiler\.Text,'=1\+1,Good\n/);

  // The history fills what the page has missed.
  await legend(page, "Flow").getByRole("checkbox").uncheck();
  await eventually(async () => (await markedColumns(page, "quiet")) === 0, "the recorded tag to have no gap");
  await tab(page, "Overview");
  await tab(page, "Trends");
  await see(page, "boiler.Power");
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});

test("after the server's clock is set back, the chart shows the present again", async () => {
  const page = await open(browser, server.page);
  let ahead = 3_600_000;
  server.boiler.registers[4] = 330;
  await page.route("**/api/status", async (route) => {
    const status = await (await route.fetch()).json();
    await route.fulfill({ json: { ...status, time: new Date(Date.parse(status.time) + ahead).toISOString() } });
  });
  await page.goto(`${server.page}#trends?tag=boiler.Flow&range=5m`);
  await see(legend(page, "Flow").locator(".trend-value"), "330 l/h");
  const showsThePresent = async () => Date.parse((await page.locator("#view-trends h2").textContent()).slice(0, 19)) < Date.now();
  await eventually(async () => !(await showsThePresent()), "the chart to follow the clock that is ahead");
  ahead = 0;
  await eventually(showsThePresent, "the chart to follow the clock back");
  await see(legend(page, "Flow").locator(".trend-value"), "330 l/h");
  server.boiler.registers[4] = 340;
  await see(legend(page, "Flow"), "330 to 340 l/h");
  await see(legend(page, "Flow").locator(".trend-value"), "340 l/h");
  await page.unrouteAll({ behavior: "ignoreErrors" });
  await page.close();
});

test("on a phone a tap gives the values, a finger moves and two zoom", async () => {
  const page = await open(browser, `${server.page}#trends?${RECORDED}&${around(gap, 4000)}`, { ...PHONE, colorScheme: "dark", deviceScaleFactor: 2 });
  await see(legend(page, "Supply"), "°C");
  await page.locator(".trend-chart").scrollIntoViewIfNeeded();
  const area = await areaOf(page);
  const touch = await page.context().newCDPSession(page);
  const fingers = (type, ...shares) =>
    touch.send("Input.dispatchTouchEvent", { type, touchPoints: shares.map((share, id) => ({ id, x: area.x + area.width * share, y: area.y + 60 })) });
  await page.touchscreen.tap(area.x + area.width * 0.505, area.y + 60);
  await see(legend(page, "Supply"), "Bad_SensorFailure");
  await assertFits(page);
  await picture(page, "trends-phone");

  const start = parameters(page).get("from");
  for (const step of [["touchStart", 0.3], ["touchMove", 0.5], ["touchMove", 0.7], ["touchEnd"]]) await fingers(...step);
  await eventually(() => parameters(page).get("from") < start && spanOf(page) === 8000, "the finger to move the chart");
  for (const step of [["touchStart", 0.4, 0.6], ["touchMove", 0.3, 0.7], ["touchMove", 0.1, 0.9], ["touchEnd"]]) await fingers(...step);
  await eventually(() => spanOf(page) < 4000, "two fingers to zoom");

  await press(page, "Choose times");
  await page.locator("dialog").getByLabel("From").fill("2026-03-02T08:00");
  await page.locator("dialog").getByLabel("To").fill("2026-03-02T07:00");
  await press(page, "Show");
  await see(page, "The start must be before the end");
  await page.locator("dialog").getByLabel("To").fill("2026-03-02T09:00");
  await press(page, "Show");
  await see(page, "2026-03-02 08:00:00 to 09:00:00");
  await see(legend(page, "Supply"), "No data");
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});
