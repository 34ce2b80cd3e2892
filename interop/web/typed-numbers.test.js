// What the page makes of a typed number. No browser is needed.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { root } from "../lib/product.js";

const source = readFileSync(path.join(root, "server/src/main/resources/io/pcdbridge/web/page/views/tags/values.js"));
const { parseNumber } = await import(`data:text/javascript;base64,${source.toString("base64")}`);
const ENGLISH = { whole: false, pointIsDecimal: true };
const GERMAN = { whole: false, pointIsDecimal: false };
const WHOLE = { whole: true, pointIsDecimal: true };

test("a comma and a point both begin the fraction", () => {
  const cases = { "21,5": "21.5", " 21.50 ": "21.5", ",5": "0.5", "0,125": "0.125", "1,2340": "1.234", "1234,567": "1234.567", "−3,": "-3", "+007": "7", "-0,0": "0", "1,5E-3": "1.5e-3" };
  for (const [typed, json] of Object.entries(cases)) {
    for (const language of [ENGLISH, GERMAN]) assert.equal(parseNumber(typed, language), json, typed);
  }
});

test("what could be a separator of thousands is refused", () => {
  assert.throws(() => parseNumber("1,500", ENGLISH), /two ways. Type 1500 .* or 1,5000/);
  assert.throws(() => parseNumber("-12,345", GERMAN), /two ways/);
  assert.throws(() => parseNumber("1.500", GERMAN), /two ways/);
  assert.equal(parseNumber("1.500", ENGLISH), "1.5");
  for (const typed of ["1.000", "1,000", "22.0", "1e3"]) assert.throws(() => parseNumber(typed, WHOLE), /whole numbers/, typed);
});

test("nothing else is guessed", () => {
  for (const typed of ["1,234.5", "1.234,5", "1 000", "1'000", "21 °C", "0x10", "NaN", "Infinity", "-", ".", "e5", "1e", "--1", "٢١", "1,2,3"]) {
    assert.throws(() => parseNumber(typed, ENGLISH), /not a number/, typed);
  }
  assert.throws(() => parseNumber(" ", ENGLISH), /Type a number/);
});

test("64-bit integers keep all digits", () => {
  for (const typed of ["18446744073709551615", "-9223372036854775807"]) assert.equal(parseNumber(typed, WHOLE), typed);
});
