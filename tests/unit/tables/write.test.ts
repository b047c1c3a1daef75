import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvText } from "../../../app/common/csv.ts";
import { writeCsv } from "../../../app/io/table/index.ts";
import { scratchFolder } from "../../support/files.ts";
import { readFile } from "./support.ts";

const write = (headers, rows) => writeCsv(path.join(scratchFolder(), "out.csv"), headers, rows);

test("text stays text, and numbers stay numbers", () => {
  const row = ["-5m left", "=A1", "-0.25", -0.25, 1e-7, NaN, null, 'a, "b"'];
  expect(csvText(["@a"], [row])).toBe(`'@a\n'-5m left,'=A1,-0.25,-0.25,1e-7,,,"a, ""b"""\n`);
});

test("a byte-order mark is added only for a character that needs it, however late", () => {
  const rows = Array.from({ length: 200_000 }, (_, i) => ["a", i]);
  expect(fs.readFileSync(write(["id", "v"], rows), "utf8")).toMatch(/^id,v\n/);
  rows.push(["ü", 0]);
  const written = fs.readFileSync(write(["id", "v"], rows), "utf8");
  expect(written.startsWith("\uFEFFid,v\na,0\n")).toBe(true);
  expect(written === csvText(["id", "v"], rows)).toBe(true);
});

test("a table survives a round trip", () => {
  const text = fc
    .string({ unit: fc.constantFrom(..."'=+-@\",;|\n\t é1a#") })
    .map((text) => text.trim());
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  fc.assert(
    fc.property(fc.array(fc.tuple(text, number), { minLength: 1 }), (rows) => {
      const { id, v } = readFile(write(["id", "v"], rows), { texts: ["id"], numbers: ["v"] });
      expect(id.map((cell, i) => [cell, v[i]])).toEqual(rows);
    }),
    { numRuns: 200 },
  );
});
