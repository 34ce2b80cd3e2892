// The header, the list of Bad tags and the watch list.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { eventually, freePort } from "../lib/product.js";
import { PHONE, assertFits, faultsOf, launch, logIn, open, picture, press, rowOf, see, tab } from "./browser.js";
import { PASSWORD, plant } from "./plant.js";

const SPARE = "{ name = Spare, address = holding 3 }";
const TAGS = `
  { name = Supply, address = holding 1, type = int16, scale = 0.1, unit = "°C", invalid = 32767 }
  { name = Return, address = holding 2, access = rw }
  ${SPARE}
  { name = Misprint, address = holding 950 }`;
let browser, server;

before(async () => {
  server = await plant(TAGS, { registers: [32767, 48] });
  browser = await launch();
});
after(() => Promise.all([browser?.close(), server?.stop()]));

const edit = (from, to) => writeFileSync(server.file, readFileSync(server.file, "utf8").replace(from, to));

test("the header never says 'No problems' above a red tag, and leads to it", async () => {
  const page = await open(browser, server.page);
  await see(page, "No problems");
  // Looks after every change of the document, not only now and then.
  await page.evaluate(() =>
    new MutationObserver(() => {
      const red = document.querySelector('#tree .pill[data-tone="bad"]');
      if (red && !/bad tag|Not live/.test(document.getElementById("verdict").textContent)) console.error("a red tag, and the header does not say so");
    }).observe(document.body, { subtree: true, childList: true, attributes: true }),
  );
  await tab(page, "Tags");
  await page.getByLabel("Search tags").fill("Supply");
  await see(rowOf(page, "boiler.Supply"), "Bad_SensorFailure");
  await see(rowOf(page, "boiler.Supply"), "raw 32767");

  // Nobody else polls it, so only the page remembers.
  await tab(page, "Clients");
  await eventually(async () => (await (await fetch(`${server.page}api/status`)).json()).badTags === 0);
  await page.getByRole("link", { name: "1 bad tag" }).click();
  await see(rowOf(page, "boiler.Supply"), "Bad_SensorFailure");

  await see(page, "Not read yet: 3 of 4 tags");
  await press(page, "Check all tags");
  await see(rowOf(page, "boiler.Misprint"), "Bad_ConfigurationError");
  await see(page, "2 tags are known to be Bad");
  await picture(page, "bad-tags");
  await press(page, "boiler.Misprint");
  await see(page.getByRole("dialog"), "The device refuses this address");
  await press(page, "Close");

  server.boiler.registers[1] = 215;
  await see(rowOf(page, "boiler.Supply"), "21.5");
  await see(page.locator("#verdict"), "1 bad tag");
  await page.setViewportSize(PHONE.viewport);
  await assertFits(page);
  await picture(page, "phone-bad-tags");
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});

test("the watch list survives a reload of the page and of the configuration", async () => {
  const page = await open(browser, `${server.page}#tags`);
  await press(page, "boiler");
  await press(page, "Watch boiler.Return");
  await press(page, "Watch boiler.Spare");
  await page.getByRole("button", { name: /^Watch list/ }).click();
  await page.reload();
  await see(rowOf(page, "boiler.Return"), /^48$/);
  assert.equal(await page.locator("#tree li").count(), 2);

  edit(SPARE, "#gone");
  await see(rowOf(page, "boiler.Spare"), "Not configured");
  await picture(page, "watch-list");
  edit("#gone", SPARE.replace("holding 3", "holding 2"));
  await see(rowOf(page, "boiler.Spare"), "holding 2");
  await see(rowOf(page, "boiler.Spare"), /^48$/);
  await press(page, "Watch boiler.Return");
  await rowOf(page, "boiler.Return").waitFor({ state: "detached" });
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});

test("over plain HTTP from afar, the login warns and Write says why it is not available", async () => {
  // As a proxy on this machine would pass it on.
  const page = await open(browser, `${server.page}#tags?search=Return`, { extraHTTPHeaders: { "X-Forwarded-For": "192.0.2.7" } });
  await press(page, "Log in");
  await see(page, "This connection is not encrypted");
  await logIn(page, "otto", PASSWORD);
  await press(page, "Write boiler.Return");
  await see(page.getByRole("dialog", { name: "Not available" }), "TLS");
  await picture(page, "plain-http");
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});

test("a broker that is away is in the header and the overview, without its password", async (t) => {
  const more = `mqtt = [{ name = it, broker = "tcp://127.0.0.1:${await freePort()}", user = gate, password = s3cret, tags = ["boiler.Return"] }]`;
  const publishing = await plant(TAGS, { more });
  t.after(publishing.stop);
  const page = await open(browser, `${publishing.page}#tags`);
  await page.getByRole("link", { name: "1 broker away" }).click();
  await see(page.locator(".brokers"), "Offline");
  await see(page.locator(".brokers .notice"), /refused/i);
  await picture(page, "broker");
  await page.setViewportSize(PHONE.viewport);
  await assertFits(page);
  await picture(page, "phone-broker");
  for (const route of ["api/status", "metrics"]) {
    const text = await (await fetch(publishing.page + route)).text();
    assert.match(text, /backlog/);
    assert.doesNotMatch(text, /s3cret/);
  }
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});
