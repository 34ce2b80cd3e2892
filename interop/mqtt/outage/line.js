// The network between the product and a broker, with the faults that a network has.
import { once } from "node:events";
import net from "node:net";
import { freePort } from "../../lib/product.js";

/**
 * Its `state` is one of these:
 *
 * - `sound`
 * - `cut`: connections end at once
 * - `silent`: all bytes vanish, and nobody is told. Those connections end when the state does
 * - `frozen`: all bytes wait, and go on afterwards
 * - `slow`: it carries `slowBytes` a second
 */
export async function faultyLine(brokerPort, slowBytes) {
  const STEP = 20;
  const flows = new Set();
  let state = "sound";

  function pass(flow, most) {
    if (flow.waiting.length > 0) flow.to.write(flow.waiting.subarray(0, most));
    flow.waiting = flow.waiting.subarray(most);
    if (flow.ended && flow.waiting.length === 0) {
      flow.to.end();
      flows.delete(flow);
    }
  }

  function endAll() {
    flows.forEach((flow) => flow.to.destroy());
    flows.clear();
  }

  const server = net.createServer((client) => {
    if (state === "cut") return client.destroy();
    const broker = net.connect(brokerPort, "127.0.0.1");
    for (const [from, to] of [[client, broker], [broker, client]]) {
      const flow = { to, waiting: Buffer.alloc(0), ended: false };
      flows.add(flow);
      from.setNoDelay().on("error", () => {});
      from.on("close", () => (flow.ended = true));
      from.on("data", (bytes) => {
        if (state !== "silent") flow.waiting = Buffer.concat([flow.waiting, bytes]);
        if (state === "sound") pass(flow, Infinity);
      });
    }
  });
  const timer = setInterval(() => {
    if (state === "sound") flows.forEach((flow) => pass(flow, Infinity));
    if (state === "slow") flows.forEach((flow) => pass(flow, (slowBytes * STEP) / 1000));
  }, STEP);
  const port = await freePort();
  await once(server.listen(port, "127.0.0.1"), "listening");

  return {
    url: `tcp://127.0.0.1:${port}`,
    set(next) {
      if (next === "cut" || state === "silent") endAll();
      state = next;
    },
    close() {
      clearInterval(timer);
      server.close();
      endAll();
    },
  };
}
