// Reads a broker's buffer without the product's help, as far as whole numbers go.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { inflateSync } from "node:zlib";

const TITLE = "pcdbridge waiting changes 1\n";
const HEAD = 12;

function* changesIn(record) {
  const body = inflateSync(record.subarray(12));
  let at = 0;
  const unsigned = () => {
    const byte = body[at++];
    return byte < 128 ? byte : byte - 128 + 128 * unsigned();
  };
  const text = (length) => body.toString("utf8", at, (at += length));
  const tags = Array.from({ length: record.readUInt32BE(8) }, () => text(unsigned()));
  unsigned(); // the length of the rest
  for (const tag of tags) {
    const flags = body[at++];
    unsigned(); // the time
    if (flags & 0x40) at += 4; // a status other than Good
    if (flags & 0x80) {
      at++; // the value's class
      yield { tag, value: unsigned() / 2 };
    }
  }
}

/** Each change with a value, as `{ tag, value }`. No server may be running. */
export function* changesOnDisk(directory) {
  const names = existsSync(directory) ? readdirSync(directory) : [];
  for (const name of names.filter((each) => each.endsWith(".waiting"))) {
    const bytes = readFileSync(path.join(directory, name));
    if (bytes.toString("latin1", 0, TITLE.length) !== TITLE) throw new Error(`${name} has no title`);
    for (let at = TITLE.length; at + HEAD <= bytes.length; ) {
      const end = at + HEAD + bytes.readUInt32BE(at);
      if (end <= bytes.length) yield* changesIn(bytes.subarray(at + HEAD, end));
      at = end;
    }
  }
}
