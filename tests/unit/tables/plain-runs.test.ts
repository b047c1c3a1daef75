// A table read for its numbers alone goes by runs of plain rows. With a text column it goes row by row.
import { expect, test } from "vitest";
import { openTable } from "../../../app/io/table/index.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { kernelTimes } from "../../../native/addon.ts";
import { scratchFile } from "../../support/files.ts";
import { readFile } from "./support.ts";

const ODD_CELLS = ["NA", "<0.5", "007", "+3", '"4.5"', "5 ", "-9999", "-1", "12%", "1e-400", "8."];
const ODD_LINES = ["", "x;id;y", "3;", '4;"a;\nb";5'];

function tableText({ separator, mark, lineEnd, oddEvery, rows = 12_000 }) {
  const random = new Random(rows + oddEvery);
  const pick = (list) => list[random.below(list.length)];
  const plain = () => {
    const value = (random.uniform() - 0.3) * 10 ** random.below(9);
    return pick([value.toFixed(random.below(7)), String(value), value.toExponential(18)]);
  };
  const number = () => (random.below(oddEvery) ? plain() : pick(ODD_CELLS)).replace(".", mark);
  const lines = Array.from({ length: rows }, (_, i) =>
    i < 300
      ? `${i}${mark}5;p;2`
      : random.below(oddEvery)
        ? `${number()};é${i};${number()}`
        : pick(ODD_LINES),
  );
  return ["x;id;y", ...lines, "Total;1;2", ""].join(lineEnd).replaceAll(";", separator);
}

const outcome = (file, texts) => {
  try {
    const options = { missing: ["-1"] };
    const { x, y, rows, warnings } = readFile(file, { numbers: ["x", "y"], texts, options });
    return { x, y, rows, warnings };
  } catch ({ message }) {
    return { message };
  }
};

const FORMS = [
  { separator: ",", mark: ".", lineEnd: "\n" },
  { separator: "; ", mark: ",", lineEnd: "\r\n" },
  { separator: "\t", mark: ".", lineEnd: "\n" },
  { separator: "   ", mark: ".", lineEnd: "\r\n" },
];

test.each(FORMS.flatMap((form) => [30, 9000].map((oddEvery) => ({ ...form, oddEvery }))))(
  "both ways give the same numbers, rows and warnings: %j",
  (form) => {
    const file = scratchFile("large.csv", tableText(form));
    const before = kernelTimes();
    const fast = outcome(file, []);
    expect(kernelTimes(before)).toHaveProperty("readPlainRows");
    expect(fast.rows.length).toBeGreaterThan(11_000);
    expect(fast).toEqual(outcome(file, ["id"]));
  },
);

test.each([
  ["1,5;p;2.5", /row 20002.*mixed decimal marks/],
  ["1,5;p;2;3", /row 20002 has more cells/],
  ["1,5;p;2x", /row 20002, column "y": "2x" is not a number/],
])("a fault deep in a plain table is found: %s", (line, message) => {
  const rows = "10,25;p;3,5\n".repeat(20_000);
  const file = scratchFile("large.csv", `x;id;y\n${rows}${line}\n${rows}`);
  expect(outcome(file, []).message).toMatch(message);
});

test("batches keep their size and order across the file's chunks", () => {
  const rows = Array.from({ length: 200_000 }, (_, i) => `${i}.5,${-i}`);
  const table = openTable(scratchFile("long.csv", `x,y\n${rows.join("\n")}`));
  const batches = [...table.batches({ numbers: table.columns }, 70_000)];
  expect(batches.map(({ length }) => length)).toEqual([70_000, 70_000, 60_000]);
  const x = batches.flatMap((batch) => [...batch.numbers(table.columns[0])]);
  expect(x.findIndex((value, i) => value !== i + 0.5)).toBe(-1);
  expect(batches[2].rows.at(-1)).toBe(200_001);
});

test.each([
  ["7", "integer"],
  ["7.5", "real"],
  ["1e-3", "real"],
  ["007", "text"],
  ["12345678901234567890", "text"],
  ["1e20", "integer"],
  ["late", "text"],
])("one late cell %s among whole numbers makes its column %s", (cell, type) => {
  const lines = Array.from({ length: 12_000 }, (_, i) => `${i}.25,${i === 9000 ? cell : i}`);
  const table = openTable(scratchFile("large.csv", `x,code\n${lines.join("\n")}\n`));
  expect(table.columns.map((column) => table.typeOf(column))).toEqual(["real", type]);
  expect(table.census(table.columns[1]).filled).toBe(12_000);
});
