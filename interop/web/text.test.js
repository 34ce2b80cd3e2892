// Whatever users, devices and clients have named or written stays text, in every view and at both widths.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import opcua from "node-opcua";
import { connect } from "../lib/client.js";
import { configure, serve } from "../lib/product.js";
import { LAPTOP, PHONE, assertFits, faultsOf, launch, logIn, open, pageOf, picture, press, see, tab } from "./browser.js";
import { PASSWORD, device, users } from "./plant.js";

const marked = (word) => `<u>${word}</u>&lt`;
const DEVICE = marked("device");
const [LEVEL, MODE, LABEL] = ["level", "mode?#%", "label"].map((name) => `${DEVICE}.${marked(name)}`);

test("users' text stays text", async (t) => {
  const field = await device();
  field.registers.set([90, 1], 1);
  field.registers.set(new Uint16Array(new Uint8Array(Buffer.from(marked("value").padEnd(20)).swap16()).buffer), 10);
  const file = configure(
    `channels = [{ name = "${marked("channel")}", protocol = modbus, link = "${field.link}", devices = [
       { name = "${DEVICE}", description = "${marked("about")}", station = 1, tags = [
         { name = "${marked("level")}", address = holding 1, unit = "${marked("unit")}", history = true
           description = "${marked("description")}${"W".repeat(150)}", alarm { high = 80, message = "${marked("message")}" } }
         { name = "${marked("mode?#%")}", address = holding 2, access = rw, states { 0 = "${marked("off")}", 1 = "${marked("on")}" } }
         { name = "${marked("label")}", address = holding 10, type = string, length = 20, access = rw } ] } ] }
       { name = "${marked("dead")}", protocol = sbus, link = "serial:/dev/pcdbridge-absent", devices = [{ name = fan, station = 2 }] } ]\n`,
    `${users().replace("name = ada", `name = "${marked("user")}"`)}, allow-unencrypted = true, anonymous = viewer, reload = confirm`,
    "port = 0",
  );
  const server = await serve(file);
  const browser = await launch();
  let client;
  t.after(async () => {
    await client?.close();
    await Promise.all([browser.close(), server.stop()]);
  });
  const { MessageSecurityMode, SecurityPolicy } = opcua;
  const secure = { securityMode: MessageSecurityMode.SignAndEncrypt, securityPolicy: SecurityPolicy.Basic256Sha256 };
  await assert.rejects(connect(server.url, { applicationName: "<u>client", applicationUri: "urn:example:scada", ...secure }), /BadSecurityChecksFailed|rejected|premature/);
  client = await connect(server.url, { applicationName: marked("client"), applicationUri: "urn:example:scada", clientName: marked("session") });
  const page = await open(browser, await pageOf(server));
  const dialog = page.getByRole("dialog");
  await logIn(page, marked("user"), PASSWORD);

  /** Each word is there with its markup as text, and no element came of it. */
  async function shows(name, within, ...words) {
    for (const word of words) await see(within, marked(word));
    for (const [prefix, { viewport }] of [["phone-", PHONE], ["", LAPTOP]]) {
      await page.setViewportSize(viewport);
      await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
      await picture(page, `${prefix}text-${name}`);
      await assertFits(page);
    }
    assert.equal(await page.locator("u").count(), 0, name);
  }
  const view = (name) => page.locator(`#view-${name}`);

  await shows("header", page.locator("header"), "user");
  await shows("overview", view("overview"), "channel", "device", "about");
  await tab(page, "Tags");
  await press(page, DEVICE);
  await shows("tags", view("tags"), "level", "description", "unit", "on", "value");
  await press(page, marked("mode?#%"));
  await shows("details", dialog, "off", "on");
  await press(dialog, "Close");

  await press(page, `Write ${MODE}`);
  await dialog.getByLabel(marked("off")).check();
  await press(dialog, "Continue");
  await shows("write", dialog, "device", "off", "on");
  await press(dialog, "Write");
  await see(dialog, /^Written$/);
  await press(dialog, "Close");
  await press(page, `Write ${LABEL}`);
  await dialog.getByLabel("New value").fill(marked("typed"));
  await press(dialog, "Continue");
  await press(dialog, "Write");
  await see(dialog, /^Written$/);
  await shows("written", dialog.locator('[data-field="present"]'), "typed");
  await press(dialog, "Close");

  await page.getByRole("link", { name: `Trend of ${LEVEL}` }).click();
  await page.getByLabel("Add a tag").fill("mode");
  await shows("picker", page.getByRole("listbox"), "mode?#%");
  await page.getByRole("option", { name: MODE }).click();
  await shows("trends", view("trends"), "level", "unit", "description", "off");

  await tab(page, "Alarms");
  await press(page, `Acknowledge ${LEVEL}`);
  await dialog.getByLabel("Comment").fill(marked("comment"));
  await shows("acknowledge", dialog, "message");
  await press(dialog, "Acknowledge");
  await shows("alarms", view("alarms"), "message", "comment", "user", "dead");
  await press(page, "Past");
  await shows("past-alarms", view("alarms"), "message", "comment");

  await tab(page, "Telegrams");
  await see(view("telegrams"), "answer to");
  await view("telegrams").locator("option", { hasText: marked("channel") }).first().waitFor({ state: "attached" });
  await shows("telegrams", view("telegrams"));
  await tab(page, "Clients");
  await see(page.locator("#refused-certificates"), /<u\\?>client/);
  await shows("clients", view("clients"), "client", "session");
  await tab(page, "Log");
  await shows("log", page.locator("#log-lines"), "dead");
  await tab(page, "Audit");
  await shows("audit", page.locator("#audit-entries"), "user", "typed", "comment", "label");

  writeFileSync(file, readFileSync(file, "utf8").replace(marked("off"), marked("other")));
  await page.getByRole("link", { name: "Change waiting" }).click();
  await shows("reload", view("reload"), "other", "mode?#%");
  writeFileSync(file, `${readFileSync(file, "utf8")}"${marked("key")}" = 1\n`);
  await page.getByRole("link", { name: "Configuration refused" }).click();
  await shows("refused", view("reload"), "key");
  assert.deepEqual(faultsOf(page), []);
});
