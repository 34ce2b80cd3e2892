// Stands between the product and a broker, to see what no subscriber sees, and to cut the line.
import { once } from "node:events";
import net from "node:net";
import mqttPacket from "mqtt-packet";
import { freePort } from "../lib/product.js";

/**
 * `connections` has a list of packets for each connection, as `mqtt-packet` gives them: all that the
 * client sent, and the broker's SUBACKs.
 */
export async function relay(brokerPort) {
  const connections = [];
  const sockets = new Set();
  const server = net.createServer((client) => {
    const packets = [];
    connections.push(packets);
    const broker = net.connect(brokerPort, "127.0.0.1");
    const fromClient = mqttPacket.parser().on("packet", (packet) => packets.push(packet));
    let fromBroker;
    client.on("data", (bytes) => fromClient.parse(bytes));
    broker.on("data", (bytes) => {
      fromBroker ??= mqttPacket
        .parser({ protocolVersion: packets[0].protocolVersion })
        .on("packet", (packet) => packet.cmd === "suback" && packets.push(packet));
      fromBroker.parse(bytes);
    });
    for (const [from, to] of [[client, broker], [broker, client]]) {
      sockets.add(from.setNoDelay());
      from.on("error", () => to.destroy()).on("close", () => sockets.delete(from));
      from.pipe(to);
    }
  });
  const port = await freePort();
  const open = () => once(server.listen(port, "127.0.0.1"), "listening");
  await open();
  return {
    url: `tcp://127.0.0.1:${port}`,
    connections,
    open,
    /** Ends the connections without a word of MQTT, and refuses new ones until `open`. */
    async cut() {
      const closed = new Promise((done) => server.close(done));
      sockets.forEach((socket) => socket.destroy());
      await closed;
    },
  };
}
