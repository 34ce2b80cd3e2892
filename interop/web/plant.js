// A server with users, in front of a Modbus device that the test controls.
import { once } from "node:events";
import net from "node:net";
import { configure, run, serve } from "../lib/product.js";
import { pageOf } from "./browser.js";

export const PASSWORD = "a long password";
let hash;

/** The key `users`, with vera the viewer, otto the operator and ada the admin. */
export function users() {
  hash ??= run(["passwd"], `${PASSWORD}\n`).trim();
  const roles = Object.entries({ vera: "viewer", otto: "operator", ada: "admin" });
  return `users = [${roles.map(([name, role]) => `{ name = ${name}, password-hash = "${hash}", role = ${role} }`)}]`;
}

/**
 * Holding registers over Modbus TCP. `writes` lists each write that arrives, as [address, ...words].
 * `onWrite` is "take", "refuse" or "ignore". Reads from register 900 on are refused.
 */
export async function device() {
  const state = { registers: new Uint16Array(900), writes: [], onWrite: "take" };
  function answer(request) {
    const [code] = request;
    if (![3, 6, 16].includes(code)) return Buffer.of(code | 0x80, 1);
    const [address, length] = [request.readUInt16BE(1), request.readUInt16BE(3)];
    if (code === 3 && address + length <= state.registers.length) {
      return Buffer.concat([Buffer.of(3, 2 * length), Buffer.from(state.registers.slice(address, address + length).buffer).swap16()]);
    }
    if (code === 3) return Buffer.of(code | 0x80, 2);
    const words = code === 6 ? [length] : Array.from({ length }, (_, n) => request.readUInt16BE(6 + 2 * n));
    state.writes.push([address, ...words]);
    if (state.onWrite === "ignore") return null;
    if (state.onWrite === "refuse") return Buffer.of(code | 0x80, 3);
    state.registers.set(words, address);
    return request.subarray(0, 5);
  }
  const listener = net.createServer((socket) => {
    let received = Buffer.alloc(0);
    socket.unref().on("error", () => {});
    socket.on("data", (bytes) => {
      received = Buffer.concat([received, bytes]);
      while (received.length > 6 && received.length >= 6 + received.readUInt16BE(4)) {
        const frame = received.subarray(0, 6 + received.readUInt16BE(4));
        received = received.subarray(frame.length);
        const reply = answer(frame.subarray(7));
        if (reply) socket.write(Buffer.concat([frame.subarray(0, 4), Buffer.of(0, reply.length + 1, frame[6]), reply]));
      }
    });
  });
  await once(listener.listen(0, "127.0.0.1").unref(), "listening");
  return Object.assign(state, { link: `tcp://127.0.0.1:${listener.address().port}` });
}

/** Serves the device as `boiler`, with `registers` from 1 on. The result is that of `serve`, with `boiler`, the `file`, and the address of the `page`. */
export async function plant(tags, { server = "", web = "", more = "", registers = [] } = {}) {
  const boiler = await device();
  boiler.registers.set(registers, 1);
  const file = configure(
    `${more}
     channels = [{ name = cellar, protocol = modbus, link = "${boiler.link}", timeout = 2s
       devices = [{ name = boiler, station = 1
         tags = [${tags}] }] }]\n`,
    `${users()}\n${server}`,
    `port = 0\n${web}`,
  );
  const started = await serve(file);
  return Object.assign(started, { boiler, file, page: await pageOf(started) });
}

/** A way to the page on which the answers to the next `cuts` writes are lost: the connection breaks in their place. */
export async function relay(page) {
  const state = { cuts: 0, puts: 0 };
  const listener = net.createServer((near) => {
    const far = net.connect(new URL(page).port, "127.0.0.1").unref();
    let cut = false;
    near.unref().on("data", (bytes) => {
      if (bytes.toString("latin1", 0, 4) === "PUT ") {
        cut = state.cuts-- > 0;
        state.puts++;
      }
      far.write(bytes);
    });
    far.on("data", (bytes) => (cut ? near.resetAndDestroy() : near.write(bytes)));
    near.on("error", () => {}).on("close", () => far.destroy());
    far.on("error", () => {}).on("close", () => near.end());
  });
  await once(listener.listen(0, "127.0.0.1").unref(), "listening");
  return Object.assign(state, { url: `http://127.0.0.1:${listener.address().port}/` });
}
