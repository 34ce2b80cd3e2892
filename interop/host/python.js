// Runs the Python programs of this folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { eventually } from "../lib/product.js";

/** Returns once the program has printed a line. `lines` gathers them, and `end` closes its input. */
export async function python(program, ...args) {
  const file = fileURLToPath(new URL(program, import.meta.url));
  const child = spawn("python3", [file, ...args], { stdio: ["pipe", "pipe", "inherit"] });
  const closed = once(child, "close");
  const lines = [];
  createInterface(child.stdout).on("line", (line) => lines.push(line));
  await eventually(() => lines.length > 0, `${program} to start`);
  return {
    lines,
    tell: (line) => child.stdin.write(`${line}\n`),
    async end() {
      child.stdin.end();
      await closed;
    },
  };
}
