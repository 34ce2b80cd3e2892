// The status page as a user meets it, in front of a healthy, a failing and a large plant.
import assert from "node:assert/strict";
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { connect } from "../lib/client.js";
import { configure, eventually, freePort, run, serve, simulate, start } from "../lib/product.js";
import { PHONE, assertFits, faultsOf, launch, logIn, open, pageOf, picture, press, see, tab } from "./browser.js";

const MARKUP = "<img src=x onerror=alert(1)>";
process.setMaxListeners(30);
let browser;
before(async () => (browser = await launch()));
after(() => browser.close());

const tagRow = (page, text) => page.locator("#tree .tag", { hasText: text });

async function polledTags(url) {
  const { channels } = await (await fetch(`${url}api/status`)).json();
  return channels.flatMap((channel) => channel.devices).reduce((sum, device) => sum + device.watchedTags, 0);
}

test("the demo: live values, demand, a NodeId, telegrams and clients", async (t) => {
  const demo = await start(["demo", "--port=0", "--web-port=0"]);
  t.after(demo.stop);
  const url = await pageOf(demo);
  assert.match(run(["health", "--timeout=60s", "--web-port", new URL(url).port]), /^up/);
  const page = await open(browser, url);
  await see(page, "4 of 4");
  await see(page, "No problems");
  await see(page, "All values are simulated");
  // The demo's history and alarms poll these without any client.
  const recorded = await polledTags(url);

  await tab(page, "Tags");
  await press(page, "boiler");
  await press(page, "Heating");
  await see(tagRow(page, "R 101"), "Good");
  assert.ok((await polledTags(url)) > recorded);
  const client = await connect(demo.stdout.match(/opc\.tcp:\S+/)[0], { applicationName: "SCADA <img>" });
  try {
    assert.equal(await client.write("boiler.Heating.Setpoint", "Double", 71.3), "Good");
    await see(tagRow(page, "R 101"), "71.3");
    await press(page, "Setpoint");
    await picture(page, "details");
    await press(page, "Copy NodeId");
    await see(page, "Copied");
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "ns=2;s=boiler.Heating.Setpoint");
    await press(page, "Close");
    await picture(page, "tags");
    await tab(page, "Clients");
    await see(page, "SCADA <img>");
    await eventually(async () => (await polledTags(url)) === recorded, "the demand to end with the view");

    await client.monitor("air-handler.Supply");
    await picture(page, "clients");
    await tab(page, "Telegrams");
    await see(page, "answer to");
    await picture(page, "telegrams");
    for (const name of ["Overview", "Tags", "Telegrams", "Clients"]) {
      const phone = await open(browser, `${url}#${name.toLowerCase()}`, { ...PHONE, colorScheme: "dark" });
      if (name === "Tags") await phone.getByLabel("Search tags").fill("heating");
      await see(phone, { Overview: "Online", Tags: "Good", Telegrams: "Sent", Clients: "Unencrypted" }[name]);
      await assertFits(phone);
      await picture(phone, `phone-${name}`);
      await phone.close();
    }
  } finally {
    await client.close();
  }
  await eventually(async () => (await polledTags(url)) === recorded, "the demand to end with the page");
  assert.deepEqual(page.faults, []);

  await tab(page, "Tags");
  await see(page, "Good");
  await demo.stop();
  await see(page, "The server does not answer");
  assert.equal(await page.locator("#tree").getByText("Good", { exact: true }).count(), 0);
  await page.close();
});

test("a failing plant behind a login: causes, hints, and names that stay text", async (t) => {
  const line = `name = cellar, protocol = modbus, framing = rtu, link = "tcp://127.0.0.1:${await freePort()}"`;
  const meter = `{ name = "${MARKUP}", station = 1, tags = [{ name = "<b>Power</b>", address = input 0 }] }`;
  const field = await simulate(configure(`channels = [{ ${line}, devices = [${meter}] }]`));
  t.after(field.stop);
  const file = configure(
    `channels = [
       { ${line}, devices = [${meter}, { name = chiller, station = 9, tags = [{ name = Supply, address = input 0 }] }] }
       { name = roof, protocol = sbus, link = "serial:/dev/pcdbridge-absent", devices = [{ name = fan, station = 2 }] }
     ]\n`,
    `users = [{ name = service, password-hash = "${run(["passwd"], "a long password\n").trim()}" }]`,
    "port = 0, anonymous = none",
  );
  const server = await serve(file);
  t.after(server.stop);
  const url = await pageOf(server);
  assert.equal((await fetch(url)).status, 401);

  const page = await open(browser, url);
  await page.getByLabel("Name").fill("service");
  await page.getByLabel("Password").fill("a wrong one");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Enter");
  await see(page, "The name or the password is wrong");
  await picture(page, "login");
  await logIn(page, "service", "a long password");
  await see(page, /Others on this line answer.* 9/);
  await see(page.locator(".channel .notice"), "/dev/pcdbridge-absent");
  await see(page, MARKUP);
  appendFileSync(file, "chanels = []\n");
  await see(page.locator("#refused"), "chanels");
  for (const text of ["1 channel down", "Configuration refused"]) await see(page.locator("#verdict"), text);
  await picture(page, "failing");
  await page.getByRole("link", { name: "devices offline" }).click();
  await page.getByText(MARKUP).waitFor({ state: "detached" });
  await page.setViewportSize(PHONE.viewport);
  await assertFits(page);
  await picture(page, "phone-failing");

  await tab(page, "Tags");
  await page.getByLabel("Search tags").fill("input 0");
  await see(tagRow(page, "<b>Power</b>"), "Good");
  await see(tagRow(page, "chiller.Supply"), "Bad_NoCommunication");
  assert.equal(await page.locator("main img").count(), 0);

  // A session that ends hides the plant and keeps the user's place. A logout leaves nothing of it.
  await page.context().clearCookies();
  await see(page, "Log in to go on where you were");
  await tagRow(page, "chiller.Supply").waitFor({ state: "hidden" });
  await logIn(page, "service", "a long password");
  await see(tagRow(page, "<b>Power</b>"), "Good");
  await Promise.all([page.waitForEvent("load"), press(page, "Log out")]);
  await page.getByRole("dialog", { name: "Log in" }).waitFor();
  assert.doesNotMatch(await page.content(), /chiller/);
  assert.deepEqual(faultsOf(page), []);
  await page.close();
});

test("a Bad subscribed tag, a failing recording and a change that waits are all shown", async (t) => {
  const channels = (record) => `channels = [{ name = line, protocol = modbus, link = "tcp://127.0.0.1:${port}", ${record}
    devices = [{ name = boiler, station = 1, tags = [
      { name = Probe, address = holding 9, invalid = 7, min = 7, max = 7.4 }
      { name = Pump, address = holding 1, access = rw }] }] }]\n`;
  const port = await freePort();
  const field = await simulate(configure(channels("").replace("invalid = 7,", "")));
  t.after(field.stop);
  const file = configure(
    channels("record.file = plant.conf/line.pcap"),
    "allow-unencrypted = true, anonymous = viewer, reload = confirm",
    "port = 0",
  );
  const server = await serve(file);
  t.after(server.stop);
  const page = await open(browser, await pageOf(server));
  await see(page.locator("#problems"), "Channel line is not recorded");
  assert.equal(await page.locator("#simulated").isVisible(), false);

  const client = await connect(server.url);
  t.after(() => client.close());
  await client.monitor("boiler.Probe");
  await see(page, "1 subscribed tag is Bad: Probe (Bad_SensorFailure)");
  for (const text of ["1 bad tag", "1 server problem"]) await see(page.locator("#verdict"), text);

  writeFileSync(file, readFileSync(file, "utf8").replace("holding 1", "holding 2").replace("plant.conf/", ""));
  await see(page.locator("#waiting"), "It alters 1 writable tag");
  await see(page.locator("#verdict"), "Change waiting");
  await picture(page, "waiting");
  assert.match(run(["reload", file, "--yes"]), /boiler.Pump: address from holding 1 to holding 2/);
  await page.locator("#waiting").waitFor({ state: "hidden" });
  await page.locator("#problems").waitFor({ state: "hidden" });
  assert.deepEqual(page.faults, []);
  await page.close();
});

test("100,000 tags on 500 devices: only what is on screen is fetched and polled", async (t) => {
  const many = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join("\n");
  const channel = (c) => `{ name = line${c}, protocol = modbus, link = "tcp://127.0.0.1:${5020 + c}", devices = [
    ${many(50, (d) => `{ name = unit${c * 50 + d}, station = ${d + 1}, tag-files = [tags.csv] }`)} ] }`;
  const file = configure(`channels = [${many(10, channel)}]`);
  writeFileSync(path.join(path.dirname(file), "tags.csv"), `name,address\n${many(200, (n) => `Zone.Point${n},holding ${n}`)}`);
  const server = await start(["simulate", file, "--serve", "--web-port=0"]);
  t.after(server.stop);
  const url = await pageOf(server);

  const page = await open(browser, url);
  await see(page, "100,000");
  await tab(page, "Tags");
  await page.getByLabel("Search tags").fill("unit499 point199");
  await see(tagRow(page, "unit499.Zone.Point199"), "Good");
  await page.getByLabel("Search tags").fill("point");
  await see(tagRow(page, "unit0.Zone.Point0"), "Good");
  assert.equal(await page.locator("#tree li.tag").count(), 200);
  assert.ok((await polledTags(url)) < 40);
  await press(page, "Show more");
  await tagRow(page, "unit1.Zone.Point199").scrollIntoViewIfNeeded();
  await see(tagRow(page, "unit1.Zone.Point199"), "Good");
  assert.ok((await polledTags(url)) < 40);

  await page.getByRole("button", { name: /^Bad/ }).click();
  await see(page, /Not read yet: [\d,]+ of 100,000 tags/);
  const began = performance.now();
  await press(page, "Check all tags");
  await page.getByText("Read: 100,000 of 100,000 tags").waitFor({ timeout: 300_000 });
  t.diagnostic(`the check of all tags took ${Math.round(performance.now() - began)} ms`);
  assert.deepEqual(page.faults, []);
  await page.close();

  for (const route of ["api/status", "api/v1/browse?folder=unit499.Zone", "api/v1/tags?search=nowhere", "api/v1/bad-tags", "metrics"]) {
    await (await fetch(url + route)).text();
    const began = performance.now();
    const { length } = await (await fetch(url + route)).text();
    t.diagnostic(`${route}: ${length} characters in ${Math.round(performance.now() - began)} ms`);
  }
});
