// The built product as a pair, under faults. `run` starts this in private namespaces, and lists its variables.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { AVAILABILITY, SAFETY, standbyWrites } from "./checks.js";
import { inflict, plan } from "./faults.js";
import { figures } from "./figures.js";
import { SERVERS, buildNetwork } from "./network.js";
import { LINES } from "./plant.js";
import { startSite } from "./site.js";
import { seeded } from "./tools.js";

function setting(name, usual, least) {
  const value = Number(process.env[name] || usual);
  assert.ok(Number.isInteger(value) && value >= least, `${name} must be a whole number from ${least}, not ${process.env[name]}`);
  return value;
}

const [count, seed, lease] = [setting("FAULTS", 100, 1), setting("SEED", 1, 0), setting("LEASE", 3, 2) * 1000];
const kinds = plan(count, seeded(seed), new RegExp(process.env.KINDS ?? ""));
assert.ok(kinds.length > 0, `KINDS=${process.env.KINDS} matches no kind of fault`);

// A shared machine stands still now and then. So a fault that misses a time is printed and repeated,
// and each repeat must meet it. No breach of safety is ever passed over.
const [MOST_MISSES, REPEATS] = [3, 3];

buildNetwork();
// The first process of a namespace ignores signals unless it handles them. Its end ends all the others.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

test("the checks fail for two servers without `redundancy`", async (context) => {
  const site = await startSite("no-pair", { seed });
  const breaches = (name) => SAFETY[name](site.journal);
  const expected = ["there are never two masters", "no wrong value is Good"];
  try {
    await site.until(() => SERVERS.every((server) => site.serves(server, 0)) && expected.every((name) => breaches(name).length > 0), "two masters and a wrong value");
  } finally {
    await site.stop();
  }
  expected.forEach((name) => context.diagnostic(`${name}: ${breaches(name).length} breaches, such as ${breaches(name)[0]}`));
});

describe(`a pair with a lease of ${lease / 1000} s, through ${count} faults of seed ${seed}`, () => {
  let site;
  const repeated = [];
  before(async () => (site = await startSite("pair", { lease, seed })));
  after(() => console.log(`\n${figures(site.journal)}\nThe logs are in ${site.logs}\n`));

  test("it settles after each fault, with one server active and one on standby", async () => {
    try {
      let roles = await site.settled();
      const bringAbout = async (index) => (roles = await inflict(kinds[index], site, roles, seeded(seed * 100_003 + index)));
      for (const [index, kind] of kinds.entries()) {
        console.log(`${index + 1}/${kinds.length} ${kind.name}`);
        await bringAbout(index);
      }
      const missesOf = (fault) => Object.values(AVAILABILITY).flatMap((check) => check(site.journal, [fault]));
      const slow = site.journal.faults.filter((fault) => missesOf(fault).length > 0);
      for (const fault of slow.length <= MOST_MISSES ? slow : []) {
        console.log(`MISSED, and repeated ${REPEATS} times: ${missesOf(fault).join("; ")}`);
        repeated.push(fault);
        for (let done = 0; done < REPEATS; done++) await bringAbout(fault.number - 1);
      }
    } finally {
      await site.stop();
    }
  });

  test("the client has written through both roles, on each line", () => {
    for (const writes of [site.journal.writes.filter(({ status }) => status === "Good"), standbyWrites(site.journal)]) {
      assert.deepEqual(new Set(writes.map(({ line }) => line)), new Set(Object.keys(LINES)));
    }
  });

  for (const [name, check] of Object.entries({ ...SAFETY, ...AVAILABILITY })) {
    test(name, () => {
      const breaches = check(site.journal, site.journal.faults.filter((fault) => !repeated.includes(fault)));
      assert.ok(breaches.length === 0, `${breaches.length} breaches:\n${breaches.slice(0, 20).join("\n")}`);
    });
  }
});
