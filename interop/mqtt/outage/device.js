// A Modbus TCP device whose values count its reads, and which notes every write.
import { once } from "node:events";
import net from "node:net";
import { freePort } from "../../lib/product.js";

/**
 * Each of its `counters` is 32 bits wide, from holding 0 on. `readAt[n]` is when they were read as n.
 * `writes` are `{ value, at }`.
 */
export async function countingDevice(counters) {
  const device = { port: await freePort(), readAt: [undefined], writes: [], counting: true, connections: 0 };

  function answer(request) {
    const [code, start, count] = [request[0], request.readUInt16BE(1), request.readUInt16BE(3)];
    if (code === 6 || code === 16) {
      device.writes.push({ value: request.readUInt16BE(code === 6 ? 3 : 6), at: Date.now() });
      return request.subarray(0, 5);
    }
    const reply = Buffer.alloc(2 + 2 * count);
    reply.set([code, 2 * count]);
    if (start === 0 && count === 2 * counters) {
      if (device.counting) device.readAt.push(Date.now());
      for (let i = 0; i < counters; i++) reply.writeUInt32BE(device.readAt.length - 1, 2 + 4 * i);
    }
    return reply;
  }

  const server = net.createServer((socket) => {
    let input = Buffer.alloc(0);
    device.connections++;
    socket.setNoDelay().on("error", () => {});
    socket.on("close", () => device.connections--);
    socket.on("data", (bytes) => {
      input = Buffer.concat([input, bytes]);
      while (input.length >= 6 && input.length >= 6 + input.readUInt16BE(4)) {
        const length = 6 + input.readUInt16BE(4);
        const head = Buffer.from(input.subarray(0, 7));
        const reply = answer(input.subarray(7, length));
        head.writeUInt16BE(1 + reply.length, 4);
        socket.write(Buffer.concat([head, reply]));
        input = input.subarray(length);
      }
    });
  });
  await once(server.listen(device.port, "127.0.0.1").unref(), "listening");
  return device;
}
