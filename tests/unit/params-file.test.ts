import { expect, test } from "vitest";
import { readParamsFile } from "../../main/cli/flags.ts";
import { scratchFile } from "../support/files.ts";

const TEXT = '\uFEFF{"input": "Mühle.tif"}\r\n';

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
  ["UTF-16BE", Buffer.from(TEXT, "utf16le").swap16()],
])("a parameter file may be %s with a byte-order mark", (_, bytes) => {
  expect(readParamsFile(scratchFile("params.json", bytes))).toEqual({ input: "Mühle.tif" });
});

test("a missing parameter file is refused in words", () => {
  expect(() => readParamsFile("gone.json")).toThrow(/^gone.json was not found/);
});
