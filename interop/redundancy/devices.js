// Plays the devices of plant.js, in a process of its own, and tells its parent of every telegram.
// A sensor's value is the number of the telegram that asked for it. So each value that a client
// sees can be traced to one request, of one server, for one address.
import { once } from "node:events";
import net from "node:net";
import { addressOf, hostAt } from "./network.js";
import { COMMAND, LINES } from "./plant.js";
import { now, seeded } from "./tools.js";

const [READ, WRITE_ONE, WRITE_MANY] = [3, 6, 16];
const random = seeded(Number(process.argv[2]));
const commands = { serial: 0, ethernet: 0 };
let telegrams = 0;

function record(line, from, pdu, more) {
  const address = pdu.readUInt16BE(1);
  const written = pdu[0] === WRITE_MANY && address === COMMAND ? pdu.readUInt32BE(6) : undefined;
  const telegram = { number: ++telegrams, time: now(), line, from, address, written, ...more };
  process.send(telegram);
  return telegram;
}

function carryOut(pdu, { number, line, address, written }) {
  commands[line] = written ?? commands[line];
  if (pdu[0] !== READ) return pdu.subarray(0, 5);
  const words = Buffer.alloc(Math.max(4, 2 * pdu.readUInt16BE(3)));
  words.writeUInt32BE(address === COMMAND ? commands[line] : number);
  const size = 2 * pdu.readUInt16BE(3);
  return Buffer.concat([Buffer.of(READ, size), words.subarray(0, size)]);
}

function withCrc(bytes) {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xa001 : crc >>> 1;
  }
  return Buffer.concat([bytes, Buffer.of(crc & 0xff, crc >>> 8)]);
}

/** `sizeOf` gives the length of the frame that some bytes start with, if they tell it yet. */
function listen(line, sizeOf, onFrame) {
  const sockets = new Set();
  const server = net.createServer({ noDelay: true }, (socket) => {
    const from = hostAt(socket.remoteAddress);
    let bytes = Buffer.alloc(0);
    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket)).on("error", () => {});
    socket.on("data", (more) => {
      bytes = Buffer.concat([bytes, more]);
      for (let size; (size = sizeOf(bytes)) <= bytes.length; bytes = bytes.subarray(size)) {
        onFrame(bytes.subarray(0, size), from, socket, sockets);
      }
    });
  });
  return once(server.listen(LINES[line].port, addressOf("devices")), "listening");
}

// The device server passes a reply to whoever is connected by then. While the station works on a
// request, it does not hear another.
let answering;
let untilSlow = 0;
const serial = listen(
  "serial",
  (bytes) => ([READ, WRITE_ONE].includes(bytes[1]) ? 8 : 9 + bytes[6]),
  (frame, from, _, sockets) => {
    const pdu = frame.subarray(1, -2);
    if (!withCrc(frame.subarray(0, -2)).equals(frame)) throw new Error(`${from} sent the damaged frame ${frame.toString("hex")}`);
    const telegram = record("serial", from, pdu, { during: answering?.number });
    if (answering) return;
    answering = telegram;
    const reply = withCrc(Buffer.concat([frame.subarray(0, 1), carryOut(pdu, telegram)]));
    // The slow replies catch a successor that does not wait for them.
    const isSlow = --untilSlow < 0;
    if (isSlow) untilSlow = random.between(6, 14);
    const delay = isSlow ? random.between(80, 150) : random.between(5, 20);
    setTimeout(() => {
      answering = undefined;
      sockets.forEach((socket) => socket.write(reply));
    }, delay);
  },
);

const ethernet = listen(
  "ethernet",
  (bytes) => (bytes.length < 6 ? Infinity : 6 + bytes.readUInt16BE(4)),
  (frame, from, socket) => {
    const pdu = frame.subarray(7);
    const reply = Buffer.concat([frame.subarray(0, 7), carryOut(pdu, record("ethernet", from, pdu))]);
    reply.writeUInt16BE(reply.length - 6, 4);
    setTimeout(() => socket.write(reply), random.between(1, 20));
  },
);

await Promise.all([serial, ethernet]);
process.send("ready");
