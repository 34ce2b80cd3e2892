// The plant of the test: a serial line behind a device server, and a Modbus TCP device.
import { addressOf } from "./network.js";

export const LINES = {
  serial: { port: 4001, keys: "framing = rtu, baud = 115200", sensors: [0, 10, 20] },
  ethernet: { port: 502, keys: "framing = tcp", sensors: [30] },
};
export const COMMAND = 100;
const HEARTBEAT = 110;

/** Each has a request of its own, and all replies look alike, so only time tells whose a reply is. */
export const SENSORS = Object.entries(LINES).flatMap(([line, { sensors }]) =>
  sensors.map((address) => ({ line, address, tag: `${line}.Sensor${address}` })),
);

export const CHANNELS = Object.entries(LINES)
  .map(
    ([line, { port, keys, sensors }]) => `
      channels += { name = ${line}-line, protocol = modbus, link = "tcp://${addressOf("devices")}:${port}", ${keys}, timeout = 250ms
        devices = [ { name = ${line}, station = 1, max-gap = 0, heartbeat { address = holding ${HEARTBEAT}, interval = 500ms }
          tags = [
            ${sensors.map((address) => `{ name = Sensor${address}, address = holding ${address}, type = uint32 }`).join("\n")}
            { name = Command, address = holding ${COMMAND}, type = uint32, access = rw }
          ] } ] }`,
  )
  .join("");
