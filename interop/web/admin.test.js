// The views of those who look after the server: clients, log, audit trail, waiting reload and telegrams.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { connect } from "../lib/client.js";
import { eventually, run } from "../lib/product.js";
import { LAPTOP, PHONE, assertFits, faultsOf, launch, logIn, open, picture, press, see, tab } from "./browser.js";
import { PASSWORD, plant } from "./plant.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const SECURE = { securityMode: "SignAndEncrypt", securityPolicy: "Basic256Sha256", userName: "otto", password: PASSWORD };
let browser, server, page;

before(async () => {
  browser = await launch();
  server = await plant(
    `{ name = Setpoint, address = "holding 1", access = rw }
     { name = Note, address = "holding 10", type = string, length = 40, access = rw }`,
    { server: "reload = confirm, allow-unencrypted = true" },
  );
  page = await open(browser, server.page);
});
after(async () => {
  await browser.close();
  await server.stop();
});

const view = (name) => page.locator(`#view-${name}`);
const dialog = () => page.getByRole("dialog");

async function look(name) {
  await picture(page, name);
  await page.setViewportSize(PHONE.viewport);
  await assertFits(page);
  await picture(page, `${name}-phone`);
  await page.setViewportSize(LAPTOP.viewport);
  assert.equal(await page.locator("main img").count(), 0);
  assert.deepEqual(faultsOf(page), []);
}

async function write(...writes) {
  // The device runs in this process, so it is silent while `run` waits for a command.
  const state = async () => (await (await fetch(`${server.page}api/status`)).json()).channels[0].devices[0].state;
  await eventually(async () => (await state()) === "online", "the device to be online");
  const client = await connect(server.url, { userName: "otto", password: PASSWORD });
  const results = [];
  for (const each of writes) results.push(await client.write(...each));
  await client.close();
  return results;
}

test("a visitor sees neither the log nor the audit trail", async () => {
  await tab(page, "Log");
  await see(view("log"), "This needs the role operator");
  await tab(page, "Audit");
  await see(view("audit"), "This needs the role admin");
  await look("audit-restricted");
  await press(view("audit"), "Log in as admin");
  await logIn(page, "ada", PASSWORD);
  await view("audit").getByRole("button", { name: "Save as CSV" }).waitFor();
});

test("a certificate's name is shown without the backslashes of its notation", async () => {
  await page.route("**/api/v1/certificates*", async (route) => {
    const body = await (await route.fetch()).text();
    await route.fulfill({ contentType: "application/json", body: body.replace(/"subject":"[^"]*"/, `"subject":${JSON.stringify('CN=A\\, \\"B\\" \\+ C\\\\n,O=D\\;')}`) });
  });
  await assert.rejects(connect(server.url, SECURE));
  await tab(page, "Clients");
  await see(page.locator("#refused-certificates li"), 'A, "B" + C\\n');
  await see(page.locator("#refused-certificates li"), "O=D;");
  await page.unrouteAll({ behavior: "wait" });
});

test("a refused client is trusted by its thumbprint, and loses the trust again", async () => {
  await assert.rejects(connect(server.url, SECURE));
  await tab(page, "Clients");
  const refused = page.locator("#refused-certificates li");
  await see(refused, "from 127.0.0.1");
  const thumbprint = run(["cert", "list", "-c", server.file]).match(/rejected +(\w{40})/)[1];
  assert.equal(await refused.locator(".thumbprint").textContent(), thumbprint.toUpperCase());
  await look("clients-refused");
  await press(refused, "Trust");
  await see(dialog(), thumbprint.toUpperCase());
  await look("clients-trust");
  await press(dialog(), "Trust");
  await see(page, "The client can connect now");

  const client = await connect(server.url, SECURE);
  try {
    const trusted = page.locator("#trusted-certificates li");
    await see(trusted, "1 session");
    await look("clients");
    await press(trusted, "Withdraw trust");
    await see(dialog(), "This ends 1 session");
    await press(dialog(), "Withdraw trust");
    await page.locator("#sessions li").waitFor({ state: "detached" });
  } finally {
    await client.close().catch(() => {});
  }
});

test("the telegrams of a failed write are there though nobody was looking", async () => {
  await write(["boiler.Setpoint", "UInt16", 21]);
  server.boiler.onWrite = "refuse";
  assert.deepEqual(await write(["boiler.Setpoint", "UInt16", 0x1234]), ["BadDeviceFailure"]);
  server.boiler.onWrite = "take";
  await page.goto(`${server.page}#telegrams?device=boiler`);
  await see(page.locator("#kept-faults"), "Failed write");
  await look("faults");
  await page.locator("#kept-faults a", { hasText: "Failed write" }).click();
  await see(page.locator("#excerpts"), "refusal of write");
  await see(page.locator("#excerpts"), "00 01 12 34");
  await look("fault");
  await press(view("telegrams"), "Live");
  await see(page.locator("#frames"), "Sent");
  await look("telegrams-live");
});

test("only the version that is shown is applied", async () => {
  const first = readFileSync(server.file, "utf8");
  writeFileSync(server.file, first.replace('"holding 1"', '"holding 2"'));
  await tab(page, "Configuration");
  await see(view("reload"), "holding 2");
  await press(view("reload"), "Apply this version");
  await look("reload-confirm");
  const more = `{ name = Flow, address = "holding 5" }, { name = Setpoint, address = "holding 3", scale = 0.1`;
  writeFileSync(server.file, first.replace('{ name = Setpoint, address = "holding 1"', more).replace("name = vera", "name = vic"));
  await press(dialog(), "Apply");
  await see(view("reload"), "was not applied: the files have changed since");
  await see(view("reload"), "holding 3");
  await see(view("reload"), "server.users");
  assert.doesNotMatch(await view("reload").textContent(), /argon2/);
  await look("reload");

  await press(view("reload"), "Apply this version");
  await press(dialog(), "Apply");
  await see(view("reload"), "is applied: changed boiler");
  await see(view("reload"), "No change waits");
  await write(["boiler.Setpoint", "Double", 2.5]);
  assert.deepEqual(server.boiler.writes.at(-1), [3, 25]);
});

test("the log is filtered, and follows", async () => {
  await tab(page, "Log");
  const lines = page.locator("#log-lines li");
  await see(lines, "serving opc.tcp");
  await assert.rejects(connect(server.url, { userName: MARKUP, password: "wrong" }));
  await see(lines, MARKUP);
  await look("log");
  await view("log").getByLabel("Level").selectOption("warn");
  await lines.filter({ hasText: "serving opc.tcp" }).waitFor({ state: "detached" });
  await view("log").getByLabel("Channel or device").selectOption("device:boiler");
  await lines.filter({ hasText: MARKUP }).waitFor({ state: "detached" });
  await view("log").getByLabel("Search the log").fill("WILL CHANGE");
  await eventually(async () => (await lines.count()) === 2, "the two versions' lines");
});

test("the audit trail comes in pages, and as CSV", async () => {
  await write(...Array.from({ length: 110 }, (_, n) => ["boiler.Setpoint", "Double", n]), ["boiler.Note", "String", `=${MARKUP}`]);
  await tab(page, "Audit");
  const entries = page.locator("#audit-entries li");
  await see(entries, `=${MARKUP}`);
  assert.equal(await entries.count(), 100);
  await press(view("audit"), "Older");
  await see(entries, "Withdraw trust");
  await entries.last().scrollIntoViewIfNeeded();
  await look("audit");

  await view("audit").getByLabel("Outcome").selectOption("failed");
  await view("audit").getByLabel("Action").selectOption("write");
  await eventually(async () => (await entries.count()) === 1, "the refused write alone");
  await see(entries, "Bad_DeviceFailure");
  await view("audit").getByLabel("Time").selectOption("between");
  await look("audit-filtered");
  await view("audit").getByLabel("To", { exact: true }).fill("2001-01-01T00:00");
  await entries.waitFor({ state: "detached" });

  await view("audit").getByLabel("Time").selectOption("1h");
  await view("audit").getByLabel("Outcome").selectOption("good");
  const [download] = await Promise.all([page.waitForEvent("download"), press(view("audit"), "Save as CSV")]);
  const rows = readFileSync(await download.path(), "utf8").trim().split("\n");
  assert.equal(rows.length, 1 + 113);
  assert.match(rows[1], /,otto,127\.0\.0\.1,write,boiler\.Note,.*<img/);
  assert.doesNotMatch(rows[1], /,"*=/);
});
