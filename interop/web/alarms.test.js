// The lists of alarms, in front of a device that the test controls.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { eventually } from "../lib/product.js";
import { PHONE, assertFits, faultsOf, launch, logIn, open, picture, press, see } from "./browser.js";
import { PASSWORD, plant } from "./plant.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const FLOOD = Array.from({ length: 1000 }, (_, n) => `{ name = Room${n}, address = holding ${100 + (n >> 4)}.${n % 16}, alarm { when = true, severity = 300 } }`);
const TAGS = `
  { name = Supply, address = holding 0, unit = "°C", invalid = 9999, alarm { high = 80, high-high = 90 } }
  { name = Burner.Fault, address = holding 1, alarm { when = 1, severity = 900, message = "The burner has locked out ${MARKUP}" } }
  { name = Filter, address = holding 2, alarm { when = 1, severity = 400, message = "The filter is dirty" } }
  ${FLOOD.join("\n")}`;
let browser, server;

const api = async (path) => (await fetch(`${server.page}api/v1/${path}`)).json();
const unacknowledged = async () => (await api("alarms")).alarms.filter((alarm) => !alarm.acknowledged).map((alarm) => alarm.source);
const rows = (page) => page.getByRole("list", { name: "Active alarms" }).locator("li");
const row = (page, tag) => page.locator(".alarm-active li", { hasText: `boiler.${tag}` });

before(async () => ([browser, server] = await Promise.all([launch(), plant(TAGS)])));
after(() => Promise.all([browser.close(), server.stop()]));

test("only the occurrence that was seen is acknowledged, and the past tells of it", async () => {
  const page = await open(browser, `${server.page}#alarms`);
  await see(page, "No alarms");
  server.boiler.registers.set([85, 0, 1]);
  await row(page, "Filter").waitFor();
  await press(page, "Acknowledge boiler.Supply");
  await logIn(page, "otto", PASSWORD);
  const dialog = page.getByRole("dialog", { name: "Acknowledge this alarm?" });
  if (!(await dialog.isVisible())) await press(page, "Acknowledge boiler.Supply");
  await see(dialog, "above its high limit");
  await dialog.getByLabel("Comment").fill(`=${MARKUP}`);
  await picture(page, "alarms-dialog");

  server.boiler.registers[0] = 95;
  await see(row(page, "Supply"), "High-high");
  await press(dialog, "Acknowledge");
  await see(dialog, "Nothing was acknowledged. boiler.Supply: it has been raised again, or got worse");
  await press(dialog, "Cancel");

  // A press just as another alarm takes the place under a resting pointer does nothing.
  const place = await row(page, "Supply").getByRole("button").boundingBox();
  await page.mouse.move(place.x + 20, place.y + 10);
  const pressed = page.evaluate(() => new Promise((done) => {
    const list = document.querySelector(".alarm-active ul");
    new MutationObserver((changes, observer) => {
      if (!list.firstElementChild.textContent.includes("Burner")) return;
      observer.disconnect();
      const button = list.querySelector("button");
      button.dispatchEvent(new MouseEvent("click", { detail: 1 }));
      done(button.ariaLabel);
    }).observe(list, { childList: true });
  }));
  server.boiler.registers[1] = 1;
  assert.equal(await pressed, "Acknowledge boiler.Burner.Fault");
  await see(page, "The list has just changed");
  assert.equal(await dialog.count(), 0);
  assert.deepEqual(await unacknowledged(), ["boiler.Burner.Fault", "boiler.Supply", "boiler.Filter"]);

  await press(page, "Acknowledge boiler.Supply");
  await dialog.getByLabel("Comment").fill(`=${MARKUP}`);
  await page.keyboard.press("Enter");
  await see(row(page, "Supply"), `otto: “=${MARKUP}”`);
  assert.deepEqual(await unacknowledged(), ["boiler.Burner.Fault", "boiler.Filter"]);
  server.boiler.registers.set([9999, 1, 0]);
  await see(row(page, "Filter"), "Ended");
  await see(row(page, "Supply"), "Bad_SensorFailure");
  await picture(page, "alarms");

  await press(page, "Past");
  await see(page.locator(".alarm-past li", { hasText: "by otto" }), "Acknowledged");
  server.boiler.registers[1] = 0;
  await see(page.locator(".alarm-past li", { hasText: "Burner.Fault" }), "Ended");
  await picture(page, "alarms-past");
  await page.getByLabel("Least severity").selectOption("900");
  await eventually(async () => (await page.locator(".alarm-past li").count()) === 2, "the filter");
  await page.getByLabel("Least severity").selectOption("");
  await see(page, "by otto");
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: "CSV" }).click()]);
  assert.ok(readFileSync(await file.path(), "utf8").includes(`,acknowledged,otto,'=${MARKUP}\n`));
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});

test("without a history, or without the role, the view says why", async (t) => {
  const other = await plant("{ name = Supply, address = holding 0 }", { server: "event-role = operator" });
  t.after(other.stop);
  const page = await open(browser, `${other.page}#alarms?list=past`);
  await see(page, "server.event-role");
  await logIn(page, "otto", PASSWORD);
  await page.locator('.alarm-past [data-empty*="the history is off"]').waitFor();
  await page.close();
});

test("a thousand alarms on a phone: filter, select and acknowledge", async () => {
  const page = await open(browser, `${server.page}#alarms`, PHONE);
  await logIn(page, "otto", PASSWORD);
  await row(page, "Supply").waitFor();
  await assertFits(page);
  await picture(page, "alarms-phone");
  server.boiler.registers.fill(0xffff, 100, 200);
  await see(page, "1,003 alarms");
  await page.getByLabel("Filter alarms").fill("room");
  await see(page, "1,000 shown of 1,003");
  assert.equal(await rows(page).count(), 1000);
  await page.getByLabel("Select all").check();
  await page.locator(".alarm-active .title").getByRole("button", { name: "Acknowledge 1,000 selected" }).click();
  await picture(page, "alarms-many-phone");
  await press(page.locator("dialog"), "Acknowledge");
  await see(page, "1,000 alarms acknowledged");
  assert.deepEqual(await unacknowledged(), ["boiler.Burner.Fault", "boiler.Filter"]);

  await page.locator(".alarm-lists").getByText("Past").click();
  await see(page, "The latest 200 events");
  await assertFits(page);
  await picture(page, "alarms-past-phone");
  await press(page.locator(".alarm-past .more"), "Show older");
  await see(page, "The latest 400 events");
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});
