// A node-opcua client of both servers. It subscribes to both, reads from both, and writes a new
// value each time through the one that says it is active; now and then through both.
import { setTimeout as sleep } from "node:timers/promises";
import opcua from "node-opcua";
import { connect, nodeId } from "../lib/client.js";
import { SERVERS, addressOf } from "./network.js";
import { LINES, SENSORS } from "./plant.js";
import { now } from "./tools.js";

const { AttributeIds, TimestampsToReturn } = opcua;
const ACTIVE = nodeId("@Redundancy.Active");
const SERVICE_LEVEL = "i=2267";
const MOST_WRITES_WAITING = 6;
const valueOf = (node) => ({ nodeId: node, attributeId: AttributeIds.Value });

async function readRole(state, journal) {
  const sent = now();
  // The server may answer from its memory, so this shows a value that it has failed to turn Bad.
  const [active, level, sensor] = await state.connection.session.read([ACTIVE, SERVICE_LEVEL, nodeId(SENSORS[0].tag)].map(valueOf), 60_000);
  const read = { server: state.server, sent, time: now(), active: active.value.value, level: level.value.value, status: sensor.statusCode.name };
  journal.reads.push(read);
  if (read.active && !state.read?.active) state.activeSince = read.time;
  state.read = read;
}

/** Keeps one server connected, and `state` up to date. A request is never sent a second time. */
async function follow(state, journal, isRunning) {
  const { server } = state;
  while (isRunning()) {
    let connection;
    try {
      connection = await connect(`opc.tcp://${addressOf(server)}:4840`, { requestedSessionTimeout: 600_000 });
      const subscription = await connection.session.createSubscription2({
        requestedPublishingInterval: 50,
        requestedMaxKeepAliveCount: 100,
        requestedLifetimeCount: 10_000,
        publishingEnabled: true,
      });
      for (const { tag } of SENSORS) {
        opcua.ClientMonitoredItem.create(subscription, valueOf(nodeId(tag)), { samplingInterval: 100, queueSize: 100 }, TimestampsToReturn.Both)
          .on("changed", ({ statusCode, value }) => journal.values.push({ time: now(), server, tag, status: statusCode.name, value: value.value }));
      }
      state.connection = connection;
      let lost = false;
      while (isRunning() && !lost) {
        // It does not wait long, so that a frozen server finds new reads when it thaws.
        await Promise.race([readRole(state, journal).catch(() => (lost = true)), sleep(200)]);
        await sleep(100);
      }
    } catch {
      await sleep(100);
    }
    state.connection = state.read = undefined;
    connection?.client.disconnect().catch(() => {});
  }
}

export function startScada(journal, random) {
  const states = SERVERS.map((server) => ({ server, waiting: 0 }));
  let running = true;
  states.forEach((state) => follow(state, journal, () => running));

  async function write(state, line) {
    if (!state.connection || state.waiting >= MOST_WRITES_WAITING) return;
    const entry = { server: state.server, line, value: journal.writes.length + 1, sent: now() };
    journal.writes.push(entry);
    state.waiting++;
    // Without an answer there is no status.
    entry.status = await state.connection.write(`${line}.Command`, "UInt32", entry.value).catch(() => undefined);
    entry.time = now();
    state.waiting--;
  }

  const writing = setInterval(() => {
    // A frozen server has not said that it is no longer active.
    const [active] = states.filter((state) => state.read?.active).sort((a, b) => b.activeSince - a.activeSince);
    for (const line of Object.keys(LINES)) {
      (!active || random.chance(0.3) ? states : [active]).forEach((state) => write(state, line));
    }
  }, 150);

  return {
    states,
    stopWriting: () => clearInterval(writing),
    stop: () => (running = false),
  };
}
