import fs from "node:fs";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { Refusal } from "../../../app/common/errors.ts";
import { openPoints, openTable, previewTable, readMatrix } from "../../../app/io/table/index.ts";
import { scratchFile } from "../../support/files.ts";
import { workbookFile } from "./support.ts";

const TEXT = 'Title\nx;y;z;site\nm;m;m;\n1,5;2;<3;"a;\nb"\n4;5.000;6;é\n# c\n\nTotal;7\n';
const ROWS = [
  ["x", "y", "z", "site"],
  [1.5, 2, new Date(0), "a"],
  [4, 5, 6, "é"],
];

const damage = fc.record({
  kept: fc.oneof(fc.constant(1), fc.double({ min: 0, max: 1, noNaN: true })),
  changes: fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }),
});

function damaged(original, { kept, changes }) {
  const bytes = Buffer.from(original);
  for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
  return bytes.subarray(0, Math.ceil(kept * bytes.length));
}

function expectReadOrRefused(bytes) {
  const file = scratchFile("damaged.dat", bytes);
  expect(previewTable(file).rows).toBeInstanceOf(Array);
  const readers = [
    () => openPoints(file).read({ z: "needed" }),
    () => readMatrix(file),
    () => {
      const table = openTable(file, { required: ["x"] });
      return table.read({ copied: table.columns });
    },
  ];
  for (const read of readers) {
    try {
      read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      expect(error.message).toContain("damaged.dat");
    }
  }
}

test("damaged text is read, or refused by name", () => {
  fc.assert(
    fc.property(damage, fc.constantFrom("utf8", "utf16le"), (how, encoding) =>
      expectReadOrRefused(damaged(Buffer.from(TEXT, encoding), how)),
    ),
    { numRuns: 300 },
  );
});

test("a workbook that is damaged outside or inside is read, or refused by name", async () => {
  const archive = fs.readFileSync(await workbookFile({ Data: ROWS }));
  const parts = unzipSync(archive);
  const names = Object.keys(parts).filter((name) => /rels$|workbook.xml|sheet1|Strings/.test(name));
  fc.assert(
    fc.property(damage, fc.constantFrom(...names), (how, name) => {
      expectReadOrRefused(damaged(archive, how));
      expectReadOrRefused(zipSync({ ...parts, [name]: damaged(parts[name], how) }, { level: 0 }));
    }),
    { numRuns: 150 },
  );
});
