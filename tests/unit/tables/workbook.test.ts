import fs from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { previewTable, readMatrix } from "../../../app/io/table/index.ts";
import { scratchFile } from "../../support/files.ts";
import { readFile, workbookFile } from "./support.ts";

const USE = { texts: ["id"], numbers: ["v"] };
const ROWS = [
  ["id", "v"],
  ["a", 1],
];

test("the first visible sheet with the columns is read, or the one that is named", async () => {
  const file = await workbookFile(
    {
      Old: [
        ["id", "v"],
        ["a", 9],
      ],
      Cover: [["Survey"]],
      Cores: ROWS,
    },
    (workbook) => (workbook.getWorksheet("Old").state = "hidden"),
  );
  expect(readFile(file, USE)).toMatchObject({ v: [1], warnings: [expect.stringMatching(/Cores/)] });
  expect(readFile(file, { ...USE, options: { sheet: "OLD" } }).v).toEqual([9]);
  expect(() => readFile(file, { ...USE, options: { sheet: "New" } })).toThrow(/"Cover", "Cores"/);
  expect(previewTable(file)).toMatchObject({
    sheets: ["Cover", "Cores"],
    detected: { sheet: "Cores" },
  });
});

test("cells give what is stored, but percentages as shown", async () => {
  const rows = [
    [],
    [null, "id", "v"],
    [null, 7, 1.234],
    [null, { richText: [{ text: "a & " }, { text: "b", font: { bold: true } }] }, "2,5"],
    [null, new Date("2021-05-01T00:00Z"), { formula: "1/3", result: 1 / 3 }],
    [null, true, 0.07],
    [null, "e", { error: "#N/A" }],
    [null, "Total", 4],
  ];
  const file = await workbookFile({ Data: rows }, ({ worksheets: [sheet] }) => {
    sheet.getCell("C3").numFmt = '0.0 "days"';
    sheet.getCell("C6").numFmt = "0.0%";
  });
  expect(readFile(file, USE)).toMatchObject({
    id: ["7", "a & b", "2021-05-01", "TRUE", "e"],
    v: [1.234, 2.5, 1 / 3, 7, NaN],
    rows: [3, 4, 5, 6, 7],
  });
});

test.each([
  [new Date("2021-05-01"), /sheet "Data", row 3, column "v": "2021-05-01" is a date/],
  [{ formula: "B2*2" }, /"=B2\*2" is not a number/],
])("%j is refused as a number", async (cell, message) => {
  const file = await workbookFile({ Data: [...ROWS, ["b", cell]] });
  expect(() => readFile(file, USE)).toThrow(message);
});

test("a matrix may stand anywhere on its sheet", async () => {
  const file = await workbookFile({ Data: [["Heights"], [null, null, 2], [null, 3]] });
  const { values, ...shape } = readMatrix(file);
  expect(shape).toMatchObject({ columns: 2, rows: 2, linesAbove: ["Heights"] });
  expect([...values]).toEqual([NaN, 2, 3, NaN]);
});

test("tags with a prefix and inline strings are read", async () => {
  const parts = unzipSync(fs.readFileSync(await workbookFile({ Data: ROWS })));
  const sheet = strFromU8(parts["xl/worksheets/sheet1.xml"])
    .replace(/<c r="A2".*?<\/c>/, '<c t="inlineStr"><is><t>z</t><rPh><t>aid</t></rPh></is></c>')
    .replace(/<(\/?)(?=[a-z])/g, "<$1x:");
  parts["xl/worksheets/sheet1.xml"] = strToU8(sheet);
  expect(readFile(scratchFile("a.xlsx", zipSync(parts)), USE)).toMatchObject({ id: ["z"], v: [1] });
});

test("a part that claims to be huge is refused before it is unpacked", async () => {
  const parts = unzipSync(fs.readFileSync(await workbookFile({ Data: ROWS })));
  const bytes = Buffer.from(zipSync(parts, { level: 0 }));
  const directoryEntry = bytes.lastIndexOf("xl/worksheets/sheet1.xml") - 46;
  bytes.writeUInt32LE(2 ** 31, directoryEntry + 24);
  expect(() => readFile(scratchFile("a.xlsx", bytes), USE)).toThrow(/a.xlsx unpacks to more than/);
});

/** A workbook with one number changed in the listing of its sheet. */
async function withListed(offset, value) {
  const bytes = fs.readFileSync(await workbookFile({ Data: ROWS }));
  bytes.writeUInt32LE(value, bytes.lastIndexOf("xl/worksheets/sheet1.xml") - 46 + offset);
  return scratchFile("a.xlsx", bytes);
}

test("a sheet that is longer than it claims, or fails its checksum, is not half read", async () => {
  for (const file of [await withListed(24, 600), await withListed(16, 1)]) {
    expect(() => readFile(file, USE)).toThrow(/a.xlsx cannot be read: it is damaged/);
  }
});

test("the limit is on all sheets together, and is stated before any is unpacked", async () => {
  const bytes = fs.readFileSync(await workbookFile({ Data: ROWS, More: ROWS }));
  for (const sheet of ["sheet1", "sheet2"]) {
    bytes.writeUInt32LE(250 * 2 ** 20, bytes.lastIndexOf(`xl/worksheets/${sheet}.xml`) - 46 + 24);
  }
  expect(() => readFile(scratchFile("a.xlsx", bytes), USE)).toThrow(/more than 400 MB.*as CSV/);
});

test("sizes in the 64-bit extension are read", async () => {
  const archive = fs.readFileSync(await workbookFile({ Data: ROWS }));
  const name = "xl/worksheets/sheet1.xml";
  const listing = archive.lastIndexOf(name) - 46;
  const field = Buffer.from("010008000000000000000000", "hex");
  field.writeUInt32LE(archive.readUInt32LE(listing + 24), 4);
  const at = listing + 46 + name.length;
  const bytes = Buffer.concat([archive.subarray(0, at), field, archive.subarray(at)]);
  bytes.writeUInt32LE(0xffffffff, listing + 24);
  bytes.writeUInt16LE(bytes.readUInt16LE(listing + 30) + field.length, listing + 30);
  bytes.writeUInt32LE(bytes.readUInt32LE(bytes.length - 10) + field.length, bytes.length - 10);
  expect(readFile(scratchFile("a.xlsx", bytes), USE).v).toEqual([1]);
});

test("another kind of archive is refused", () => {
  const file = scratchFile("a.ods", zipSync({ "content.xml": strToU8("<a/>") }));
  expect(() => readFile(file, USE)).toThrow(/a.ods is an OpenDocument.*save it as .xlsx or CSV/);
});

test("an empty row inside a matrix keeps its place", async () => {
  const file = await workbookFile({ Data: [[], [null, 1, 2], [], [null, 3, 4]] });
  expect([...readMatrix(file).values]).toEqual([1, 2, NaN, NaN, 3, 4]);
});
