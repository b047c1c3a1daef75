import { expect, test } from "vitest";
import { formatNumber } from "../../../app/common/numbers.ts";
import { p } from "../../../app/sdk/params.ts";
import { checkParams, parseParams } from "../../../app/common/validate.ts";

const specs = {
  size: p.number({ label: "Size", above: 0, default: 2 }),
  files: p.list(p.path(["raster"], { label: "File" }), { label: "Files", single: true }),
  extent: p.extent({ label: "Extent", optional: true }),
  error: p.either([p.number({ label: "Number" }), p.path(["raster"], { label: "Raster" })], {
    label: "Error",
    optional: true,
  }),
  options: p.object(
    { header: p.boolean({ label: "Header", default: true }) },
    { label: "Options", optional: true },
  ),
};

test("defaults are filled in, and every path is visited", () => {
  const params = parseParams(
    specs,
    { files: "a.tif", error: "b.tif", options: {}, size: null },
    (path) => `/data/${path}`,
  );
  expect(params).toEqual({
    size: 2,
    files: ["/data/a.tif"],
    error: "/data/b.tif",
    options: { header: true },
  });
});

test("each problem is given for its own parameter", () => {
  const { problems } = checkParams(specs, {
    size: 0,
    extent: [5, 0, 1, 1],
    error: true,
    options: { heder: 1 },
    sise: 1,
  });
  expect(problems).toEqual({
    size: "must be a number above 0, not 0",
    files: "is needed",
    extent: expect.stringMatching(/west must be less than east/),
    error: "must be a number, or must be a file's path, not true",
    options: expect.stringMatching(/"heder" is not known. The names are header/),
    sise: expect.stringMatching(/is not known/),
  });
});

test("a refusal is a sentence whatever the label, and keeps the id for the command line", () => {
  const amounts = p.number({ label: "The amounts are" });
  expect(() => parseParams({ amounts }, {})).toThrow('“The amounts are” ("amounts") is needed.');
  expect(() => parseParams(specs, { files: "a.tif", options: { header: 1 } })).toThrow(
    '“Options” ("options") has a fault: “Header” ("header") must be true or false, not 1.',
  );
  expect(() => parseParams({}, { sise: 1 })).toThrow('The parameter "sise" is not known.');
});

test("numbers are shown with a sensible count of digits", () => {
  const shown = [0.347041, 22181, 1234.56, -1234567.8, 0.00001234567, 0, NaN].map((value) =>
    formatNumber(value),
  );
  expect(shown).toEqual(["0.347", "22,181", "1235", "-1,234,568", "1.235e-5", "0", "–"]);
  expect(formatNumber(0.347041, 4)).toBe("0.3470");
});
