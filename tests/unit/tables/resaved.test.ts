// The samples' tables, saved again as people and spreadsheets do. Each form gives the clean file's
// result, or a refusal that names the cause.
import fs from "node:fs";
import iconv from "iconv-lite";
import { beforeAll, describe, expect, test } from "vitest";
import { sampleRows } from "../../../resources/samples/fingerprint/data.ts";
import { measurementRows, sieveRows } from "../../../resources/samples/riverbed/data.ts";
import { scratchFile } from "../../support/files.ts";
import { runTool } from "../../support/run-tool.ts";
import { workbookFile } from "./support.ts";

const withoutTitle = (rows) => rows.slice(2);
/** Accents make the encoding matter. */
const accented = ([header, ...rows]) => [
  header,
  ...rows.map(([name, ...rest]) => [`${name} Süd–é`, ...rest]),
];

const SAMPLES = [
  {
    tool: "riverbed.clogging",
    input: "samples",
    output: "samples",
    rows: withoutTitle(measurementRows()),
  },
  {
    tool: "riverbed.grain-size",
    input: "table",
    output: "statistics",
    rows: sieveRows(),
    params: { amounts: "retained" },
  },
  {
    tool: "fingerprint.unmix",
    input: "samples",
    output: "shares",
    rows: withoutTitle(sampleRows()),
    params: { draws: 5 },
  },
];

const numbers = (rows, write) =>
  rows.map((row) => row.map((cell) => (typeof cell === "number" ? write(cell) : cell)));
const joined = (rows, separator = ",", end = "\n") =>
  rows.map((row) => row.join(separator)).join(end) + end;
const quoted = (rows) => rows.map((row) => row.map((cell) => `"${cell}"`));
const commas = (rows) => numbers(rows, (value) => String(value).replace(".", ","));
const inLocale = (rows, locale) =>
  numbers(rows, (value) => value.toLocaleString(locale, { maximumFractionDigits: 12 }));
const lastOf = (rows, row, cell) => rows.with(row, rows[row].with(-1, cell));

const SAME = {
  "UTF-8 with a mark and CRLF": (rows) => `\uFEFF${joined(rows, ",", "\r\n")}`,
  "CR line ends, and none at the end": (rows) => joined(rows, ",", "\r").trimEnd(),
  "Excel's Unicode text": (rows) =>
    iconv.encode(joined(rows, "\t", "\r\n"), "utf-16le", { addBOM: true }),
  "UTF-16BE with no mark": (rows) => iconv.encode(joined(rows), "utf-16be"),
  "decomposed accents": (rows) => joined(rows).normalize("NFD"),
  "a paste from a web page": (rows) =>
    `\`\`\`csv\n${joined(rows).replace(" Süd", "\u00A0Süd\u200B")}\`\`\``,
  "full-width digits": (rows) =>
    joined(
      numbers(rows, (value) =>
        String(value).replace(/./g, (sign) => String.fromCharCode(sign.charCodeAt(0) + 0xfee0)),
      ),
    ),
  "German Excel": (rows) => iconv.encode(joined(inLocale(rows, "de"), ";", "\r\n"), "windows-1252"),
  "French thousands": (rows) => joined(inLocale(rows, "fr"), ";"),
  "English thousands in quotes": (rows) => joined(quoted(inLocale(rows, "en"))),
  "decimal commas in quotes": (rows) => joined(quoted(commas(rows))),
  "a declared separator": (rows) => `sep=|\n${joined(rows, "|")}`,
  "spaces between quoted names": (rows) =>
    joined(
      rows.map((row) => row.map((cell) => (typeof cell === "string" ? `"${cell}"` : cell))),
      "   ",
    ),
  "exponents and padding": (rows) =>
    joined(
      numbers(rows, (value) => value.toExponential().toUpperCase()),
      " , ",
    ),
  "a title, blank rows and a separator at each end": (rows) =>
    joined(
      [["Survey 2024"], [], ...rows.slice(0, 5), [], ...rows.slice(5)].map((row) => [
        "",
        ...row,
        "",
      ]),
    ),
  "two files pasted together": (rows) => joined([...rows.slice(0, 9), rows[0], ...rows.slice(9)]),
  "a mean and a note below": (rows) =>
    joined([...rows, rows[1].with(0, "Mean"), [], ["Measured in May"]]),
  "units in a row of their own": ([header, ...rows]) =>
    header.some((name) => name.includes("["))
      ? joined([
          header.map((name) => name.replace(/ \[.*/, "")),
          header.map((name) => /\[(.*)\]/.exec(name)?.[1] ?? ""),
          ...rows,
        ])
      : joined([header, header.map((_, i) => (i > 2 ? "g" : "")), ...rows]),
};

const SAME_WORKBOOKS = {
  "a workbook with a cover sheet": (rows) => ({
    About: [["Made up"]],
    Data: [["Title"], [], ...rows],
  }),
  "a workbook with numbers stored as text": (rows) => ({ Data: commas(rows) }),
};

const REFUSED = [
  [
    "decimal commas between commas",
    (rows) => joined(commas(lastOf(rows, 1, 1.5))),
    /more cells than the header/,
  ],
  [
    "mixed decimal marks",
    (rows) => joined(lastOf(lastOf(rows, 2, "1.5"), 3, "1,5"), ";"),
    /row 4.*mixed decimal marks/,
  ],
  ["a letter for a digit", (rows) => joined(lastOf(rows, 3, "1O")), /row 4.*"1O" is not a number/],
  ["a stray quote", (rows) => joined(lastOf(rows, 3, '"5')), /row 4.*never closes/],
  ["no header", (rows) => joined(rows.slice(1)), /no column|no header row/],
  [
    "rows and columns exchanged",
    (rows) => joined(rows[0].map((_, i) => rows.map((row) => row[i]))),
    /rows and columns/,
  ],
  ["an old workbook", () => Buffer.from("d0cf11e0a1b11ae1", "hex"), /save it as .xlsx or CSV/],
];

describe.each(SAMPLES)("$tool", ({ tool, input, output, params, ...sample }) => {
  const rows = accented(sample.rows);
  async function resultOf(file) {
    const { values, paths } = await runTool(tool, { [input]: file, ...params });
    // Headers that are passed on keep their own spelling.
    return { values, body: fs.readFileSync(paths[output], "utf8").split("\n").slice(1) };
  }
  const resultOfText = (content) => resultOf(scratchFile("resaved.csv", content));
  let clean;
  beforeAll(async () => (clean = await resultOfText(joined(rows))) && undefined);

  test.each(Object.entries(SAME))("gives the clean result for %s", async (_, save) => {
    expect(await resultOfText(save(rows))).toEqual(clean);
  });

  test.each(Object.entries(SAME_WORKBOOKS))(
    "gives the clean result for %s",
    async (_, sheetsOf) => {
      expect(await resultOf(await workbookFile(sheetsOf(rows)))).toEqual(clean);
    },
  );

  test.each(REFUSED)("refuses %s", async (_, save, cause) => {
    const outcome = resultOfText(save(rows));
    await expect(outcome).rejects.toThrow(cause);
    await expect(outcome).rejects.toThrow("resaved.csv");
  });
});
