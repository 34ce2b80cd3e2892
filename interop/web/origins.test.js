// In a real browser, a site on another port of the same host cannot make a logged-in user write.
import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import { after, before, test } from "node:test";
import { launch, logIn } from "./browser.js";
import { PASSWORD, plant } from "./plant.js";

const TAG = "api/v1/tags/boiler.Setpoint";
const WRITES = JSON.stringify({ writes: [{ tag: "boiler.Setpoint", value: 1 }], id: "=" });
let browser, server, neighbour, cookiesSeen;

before(async () => {
  const tags = "{ name = Setpoint, address = holding 1, access = rw }";
  [browser, server] = await Promise.all([launch(), plant(tags, { web: "anonymous = none" })]);
  neighbour = http.createServer((request, response) => {
    cookiesSeen = request.headers.cookie;
    // As text/plain, a form sends "name=value", which makes valid JSON here.
    const [name, value] = WRITES.split("=");
    response.setHeader("Content-Type", "text/html");
    response.end(`<form method=post enctype=text/plain action="${server.page}api/v1/write"><input name='${name}' value='${value}'></form>`);
  });
  await once(neighbour.listen(0, "127.0.0.1").unref(), "listening");
});
after(() => Promise.all([browser.close(), server.stop()]));

async function assertNeighbourWritesNothing(page) {
  const before = server.boiler.writes.length;
  await page.goto(`http://127.0.0.1:${neighbour.address().port}/`);
  await page.evaluate(
    ([site, tag, body]) =>
      Promise.allSettled([
        fetch(site + tag, { method: "PUT", body: '{"value":1}', credentials: "include" }),
        fetch(`${site}api/v1/write`, { method: "POST", body, credentials: "include" }),
        fetch(`${site}api/v1/write`, { method: "POST", body, credentials: "include", mode: "no-cors", referrerPolicy: "no-referrer" }),
      ]),
    [server.page, TAG, WRITES],
  );
  const [answer] = await Promise.all([page.waitForNavigation(), page.evaluate(() => document.forms[0].submit())]);
  assert.equal(answer.status(), 403);
  assert.match(await answer.text(), /another web site/);
  assert.equal(server.boiler.writes.length, before);
}

test("with the page's session, also if the neighbour keeps the cookie", async () => {
  const page = await (await browser.newContext()).newPage();
  await page.goto(server.page);
  await logIn(page, "otto", PASSWORD);
  await assertNeighbourWritesNothing(page);
  assert.match(cookiesSeen, /pcdbridge-session/);
  const answer = await fetch(server.page + TAG, { method: "PUT", body: '{"value":1}', headers: { Cookie: cookiesSeen } });
  assert.equal(answer.status, 401);
});

test("with Basic credentials that the browser has kept", async () => {
  const context = await browser.newContext({ httpCredentials: { username: "otto", password: PASSWORD } });
  const page = await context.newPage();
  assert.equal((await page.goto(server.page + TAG)).status(), 200);
  const own = await page.evaluate((url) => fetch(url, { method: "PUT", body: '{"value":7}' }).then((answer) => answer.status), server.page + TAG);
  assert.equal(own, 200, "from the server's own origin, the same browser can write");
  await assertNeighbourWritesNothing(page);
  assert.deepEqual(server.boiler.writes, [[1, 7]]);
});
