import { encode as encodePng } from "fast-png";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { readText } from "../../../app/io/table/index.ts";
import { scratchFile } from "../../support/files.ts";
import { read } from "./support.ts";

const USE = { texts: ["id"], numbers: ["v"] };
const CLEAN = "id,v\nMühle €,1.5\nÎle,2\n";

describe("encodings", () => {
  test.each([
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${CLEAN}`)],
    ["UTF-16LE with a mark", iconv.encode(CLEAN, "utf16le", { addBOM: true })],
    ["UTF-16BE with a mark", iconv.encode(CLEAN, "utf16be", { addBOM: true })],
    ["UTF-16LE", iconv.encode(CLEAN, "utf16le")],
    ["UTF-16BE", iconv.encode(CLEAN, "utf16be")],
    ["decomposed accents", CLEAN.normalize("NFD")],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR, and no last line end", CLEAN.trim().replaceAll("\n", "\r")],
  ])("%s reads as the clean file does", (_, content) => {
    expect(read(content, USE)).toMatchObject({
      id: ["Mühle €", "Île"],
      v: [1.5, 2],
      rows: [2, 3],
      warnings: [],
    });
  });

  test("what is not UTF-8 is Windows-1252, with a warning", () => {
    const { id, warnings } = read(iconv.encode(CLEAN, "windows-1252"), USE);
    expect(id).toEqual(["Mühle €", "Île"]);
    expect(warnings).toEqual([expect.stringMatching(/Windows-1252.*encoding/)]);
  });

  test("a mixture of UTF-8 and Windows-1252 is read as the latter, with a warning", () => {
    const content = Buffer.concat([Buffer.from(CLEAN), iconv.encode("Bär,3\n", "windows-1252")]);
    const { id, v, warnings } = read(content, USE);
    expect([id.at(-1), v]).toEqual(["Bär", [1.5, 2, 3]]);
    expect(warnings).toEqual([expect.stringMatching(/Windows-1252.*encoding/)]);
  });

  const MEGABYTE = "a,1\n".repeat(300_000);

  test.each(["utf-8", "windows-1252"])("a first accent far into a file in %s is read", (name) => {
    expect(read(iconv.encode(`id,v\n${MEGABYTE}m²,2\n`, name), USE).id.at(-1)).toBe("m²");
  });

  test("a flaw far into UTF-8 gives one warning", () => {
    const content = Buffer.from(`id,v\n\xC3\xA9,1\n${MEGABYTE}\xFC,2\n`, "latin1");
    const { id, warnings } = read(content, USE);
    expect([id[0], id.at(-1)]).toEqual(["é", "\uFFFD"]);
    expect(warnings).toEqual([expect.stringMatching(/cannot be read as utf-8.*encoding/)]);
  });

  test.each([
    ["a byte-order mark overrules the option", Buffer.from(`\uFEFF${CLEAN}`), "windows-1251"],
    ["latin1 means Windows-1252", iconv.encode(CLEAN, "windows-1252"), "latin1"],
  ])("%s", (_, content, encoding) => {
    expect(read(content, { ...USE, options: { encoding } }).id).toEqual(["Mühle €", "Île"]);
  });

  test("a given encoding is used, and an unknown or wrong one refused", () => {
    const content = iconv.encode("id,v\n川底,1\n", "shift_jis");
    const readAs = (encoding) => read(content, { ...USE, options: { encoding } });
    expect(readAs("shift_jis").id).toEqual(["川底"]);
    expect(() => readAs("klingon")).toThrow(/"klingon" is not known/);
    expect(() => readAs("utf-8")).toThrow(/samples.csv is not valid utf-8/);
  });

  test("characters and line ends survive the borders between chunks", () => {
    for (const padding of ["", "a", "aa", "aaa", "aaaa", "aaaaa", "aaaaaa"]) {
      const { id, rows } = read(`id,v\r\n€${padding},1\r\n${"€,1\r\n".repeat(160_000)}`, USE);
      expect(new Set(id.slice(1))).toEqual(new Set(["€"]));
      expect(rows.at(-1)).toBe(160_002);
    }
  });

  test("plain text gets LF and loses its mark", () => {
    const file = scratchFile("model.ini", iconv.encode("ä\r\nb\rc", "utf16le", { addBOM: true }));
    expect(readText(file)).toBe("ä\nb\nc");
  });

  test.each([
    ["", /no data rows/],
    ["id,v\n\n", /no data rows/],
    [Buffer.from("d0cf11e0a1b11ae1", "hex"), /save it as .xlsx or CSV/],
    [encodePng({ width: 8, height: 8, data: new Uint8Array(256) }), /binary/],
  ])("what is no table is refused: %#", (content, message) => {
    expect(() => read(content, USE)).toThrow(message);
  });
});

describe("fields", () => {
  test.each([
    "id\tv\na b\t1.5\n",
    "id;v\na b;1,5\n",
    "id|v\na b|1.5\n",
    '  id   v\n "a b" \t 1.5  \n',
    'id, v\n "a b" , "1,5"\n',
    "sep=:\nid:v\na b:1.5\n",
    "sep=¦\nid¦v\na b¦1.5\n",
    "id,v\n\u00A0a b\u00A0,1.5\u00A0\n",
  ])("%j has the same cells", (content) => {
    expect(read(content, USE)).toMatchObject({ id: ["a b"], v: [1.5] });
  });

  test("a quoted line break starts no row", () => {
    expect(read('id,v\n"a\n""b"", c",1\n5" core,2\n', USE)).toMatchObject({
      id: ['a\n"b", c', '5" core'],
      rows: [2, 3],
    });
  });

  test("a quote that never closes is refused where it opens", () => {
    expect(() => read('id,v\na,1\n"b,2\nc,3\n', USE)).toThrow(/row 3: a quote/);
    expect(() => read('id,v\n"a,1\nb,2\n"c,3\n', USE)).toThrow(/row 2: a quote/);
  });

  test("a header with a space does not split a table of one column", () => {
    const { size, table } = read("size (cm)\n12\n\n7\n", { numbers: ["size"] });
    expect([size, table.columns[0].unit]).toEqual([[12, 7], "cm"]);
  });

  test("a unit stays with its name between spaces", () => {
    expect(read("x [m] v [s]\n1 2\n", { numbers: ["v"] }).v).toEqual([2]);
  });
});

test.each(["\r\n\x1a", "\x1a", "\r\n\x1a\x1a\r\n"])("the DOS end of file %j is no cell", (end) => {
  expect(read(`id,v\r\na,1\r\nb,2${end}`, USE)).toMatchObject({ id: ["a", "b"], v: [1, 2] });
});
