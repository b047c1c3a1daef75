import { expect, test, vi } from "vitest";
import { runInWords, withLayerNames } from "../../../app/common/layer-names.ts";
import { vectorStyleOf } from "../../../app/graphics/default-styles.ts";
import { p } from "../../../app/sdk/params.ts";
import { importerFor } from "../../../renderer/data/importers.ts";
import { doubleClickGuard } from "../../../renderer/shell/double-click.ts";
import { ageErrors, closeErrors, showError } from "../../../renderer/shell/notices.ts";

const onScreen = vi.hoisted(() => new Set());
vi.mock("../../../renderer/shell/theme.ts", () => ({ themeProps: {} }));
vi.mock("../../../renderer/shell/wording.ts", () => ({ worded: String }));
vi.mock("naive-ui", () => {
  function error(content) {
    onScreen.add(content);
    return { destroy: () => onScreen.delete(content) };
  }
  return { createDiscreteApi: () => ({ message: { error } }) };
});

test("an error waits for the user, then goes, and is shown only once at a time", () => {
  vi.useFakeTimers();
  vi.stubGlobal("window", globalThis);
  showError("The disk is full.");
  showError("The disk is full.");
  vi.advanceTimersByTime(600_000);
  expect(onScreen.size).toBe(1);
  ageErrors();
  vi.advanceTimersByTime(9000);
  showError("The file is gone.");
  vi.advanceTimersByTime(2000);
  expect([...onScreen].map((content) => content().children)).toEqual(["The file is gone."]);
  closeErrors();
  expect(onScreen.size).toBe(0);
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("the second half of a double click reaches only the button that had the first", () => {
  const guard = doubleClickGuard();
  function reaches(button, detail) {
    const stopPropagation = vi.fn();
    guard({ target: { closest: () => button }, detail, stopPropagation, preventDefault() {} });
    return stopPropagation.mock.calls.length === 0;
  }
  expect([reaches("run", 1), reaches("cancel", 2)]).toEqual([true, false]);
  expect([reaches("zoom", 1), reaches("zoom", 2)]).toEqual([true, true]);
  expect([reaches("cancel", 1), reaches("by keyboard", 0)]).toEqual([true, true]);
});

test("an added file finds the tool that takes its extension", () => {
  const params = { ini: p.file({ extensions: ["ini"] }) };
  const tools = [{ params }, { params, imports: { kind: "file", input: "ini" } }];
  expect(importerFor(tools, "C:\\models\\Molenbeek.INI")).toBe(tools[1]);
  expect(importerFor(tools, "/models/dem.tif")).toBeUndefined();
});

test.each([
  ["bed.xyz", "column_3", "column_3"],
  ["survey.csv", "Elevation [m]", "Elevation [m]"],
  ["samples.csv", "zinc", undefined],
])("the points of %s, with the value %s, stand at the height %s", (path, name, heightField) => {
  const info = { fields: [{ name }], valueField: name };
  expect(vectorStyleOf({ source: { path } }, info).heightField).toBe(heightField);
});

const layers = [
  { name: "Levelled", source: { path: "C:\\a.results\\level\\surface.tif" }, origin: {} },
  { name: "Filled", source: { path: "C:\\a.results\\fill\\surface.tif" }, origin: {} },
  { name: "Mine", source: { path: "C:\\data\\mirror.tif" } },
];
const [levelled, filled, mine] = layers.map(({ source }) => source.path);

test.each([
  ["surface.tif has gaps.", [filled], "“Filled” has gaps."],
  ["Trim level/surface.tif.", [levelled, filled], "Trim “Levelled”."],
  ["surface.tif has gaps.", [levelled, filled], "surface.tif has gaps."],
  ["mirror.tif and my_surface.tif", [mine, filled], "mirror.tif and my_surface.tif"],
  ['No column "surface.tif".', [filled], 'No column "surface.tif".'],
])("a result goes by its layer's name: %s", (text, inputs, worded) => {
  expect(withLayerNames(text, layers, { inputs })).toBe(worded);
});

test("a run is shown without ids and without the names of results' files", () => {
  const tool = { id: "a.b", params: { cellSize: p.number({ label: "Pitch" }) } };
  const run = {
    tool: "a.b",
    inputs: [{ path: filled }],
    warnings: ['Raise the pitch ("cellSize") of surface.tif.'],
    notes: ["It used cellSize."],
    figures: [],
    charts: [{ title: "surface.tif" }],
  };
  expect(runInWords(run, layers, [tool])).toMatchObject({
    warnings: ["Raise the pitch of “Filled”."],
    notes: ["It used “Pitch”."],
    charts: [{ title: "“Filled”" }],
  });
});
