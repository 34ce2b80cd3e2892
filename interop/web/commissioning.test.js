// An integrator's round through a new plant, with nothing but the page.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { test } from "node:test";
import opcua from "node-opcua";
import { connect } from "../lib/client.js";
import { eventually } from "../lib/product.js";
import { launch, faultsOf, logIn, open, picture, press, rowOf, see, tab } from "./browser.js";
import { PASSWORD, plant } from "./plant.js";

const TAGS = `
  { name = Supply, address = holding 1, type = int16, scale = 0.1, unit = "°C", history = true
    alarm { high = 70, message = "The supply is too hot" } }
  { name = Setpoint, address = holding 2, type = int16, scale = 0.1, unit = "°C", min = 20, max = 80, access = rw, history = true }
  { name = Outdoor, address = holding 3, type = int16, scale = 0.1, unit = "°C", invalid = 32767 }`;
const SCADA = {
  applicationName: "SCADA",
  userName: "otto",
  password: PASSWORD,
  securityMode: opcua.MessageSecurityMode.SignAndEncrypt,
  securityPolicy: opcua.SecurityPolicy.Basic256Sha256,
};

test("log in, find the bad tag, write a setpoint, watch the trend, acknowledge the alarm, trust a client", async (t) => {
  const server = await plant(TAGS, { web: "anonymous = none", registers: [600, 600, 32767] });
  t.after(server.stop);
  const browser = await launch();
  t.after(() => browser.close());
  const { boiler } = server;
  const page = await open(browser, server.page);
  const header = page.locator("#verdict");
  const dialog = page.getByRole("dialog");

  await logIn(page, "ada", PASSWORD);
  await see(page, "Online");

  // Nothing polls the outdoor sensor, so only a check finds that it is broken.
  await tab(page, "Tags");
  await page.getByRole("button", { name: /^Bad/ }).click();
  await press(page, "Check all tags");
  await see(rowOf(page, "boiler.Outdoor"), "Bad_SensorFailure");
  await see(header, "1 bad tag");
  boiler.registers[3] = 42;
  await see(rowOf(page, "boiler.Outdoor"), "4.2");
  await see(header, "No problems");

  await page.getByLabel("Search tags").fill("setpoint");
  await press(page, "Write boiler.Setpoint");
  await dialog.getByLabel("New value").fill("72,5");
  await press(dialog, "Continue");
  for (const text of ["60 °C", "72.5 °C", "holding 2"]) await see(dialog, text);
  await press(dialog, "Write");
  await see(dialog, /^Written$/);
  assert.deepEqual(boiler.writes, [[2, 725]]);
  await press(dialog, "Close");

  await page.getByRole("link", { name: "Trend of boiler.Setpoint" }).click();
  await page.getByLabel("Add a tag").fill("Supply");
  await page.getByRole("option", { name: "boiler.Supply" }).click();
  const onChart = (path) => page.getByLabel("Tags on the chart").getByRole("listitem").filter({ hasText: path });
  // The lowest value is from before the write, and so from the history.
  await see(onChart("boiler.Setpoint"), "60 to 72.5 °C");
  for (const raw of [650, 700, 724]) {
    boiler.registers[1] = raw;
    await see(onChart("boiler.Supply"), `${raw / 10} °C`);
  }
  await page.locator("#view-trends canvas").waitFor();
  await picture(page, "round-trend");

  await header.getByRole("link", { name: "1 alarm to acknowledge" }).click();
  await see(page, "The supply is too hot");
  await press(page, "Acknowledge boiler.Supply");
  await dialog.getByLabel("Comment").fill("Test of the limit");
  await press(dialog, "Acknowledge");
  await header.getByText("to acknowledge").waitFor({ state: "detached" });
  await see(header, "1 active alarm");
  boiler.registers[1] = 650;
  await see(header, "No problems");

  await assert.rejects(connect(server.url, SCADA), /BadSecurityChecksFailed|rejected|premature/);
  await tab(page, "Clients");
  await press(page.locator("#refused-certificates"), "Trust");
  const thumbprint = await dialog.locator(".thumbprint").textContent();
  await press(dialog, "Trust");
  await see(page.locator("#trusted-certificates"), "SCADA");
  const scada = await connect(server.url, SCADA);
  try {
    assert.equal(createHash("sha1").update(scada.client.getCertificate()).digest("hex"), thumbprint.toLowerCase());
    assert.equal(await scada.read("boiler.Setpoint"), 72.5);
    await see(page.locator("#sessions"), "otto");
  } finally {
    await scada.close();
  }

  await tab(page, "Audit");
  const byAda = () => page.locator("#audit-entries li", { hasText: "ada" }).allTextContents();
  for (const entry of [/Write.*boiler.Setpoint.*72.5/s, /Acknowledge.*Test of the limit/s, /Trust/]) {
    await eventually(async () => (await byAda()).some((text) => entry.test(text)), entry);
  }
  assert.deepEqual(faultsOf(page), []);
});
