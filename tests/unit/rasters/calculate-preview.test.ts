import { expect, test } from "vitest";
import toolService from "../../../app/engine/services/tool/index.ts";
import { rasterFile, rowsOf } from "../../support/run-tool.ts";

const a = rasterFile(rowsOf(8, 3, (column, row) => (column === 3 ? NaN : 10 * row + column)));
const shown = async (params) =>
  (await toolService.preview({ tool: "geo.calculate", params })).figures[0].value;

test("the calculator previews the cells in the middle of the grid", async () => {
  expect(await shown({ rasters: { a }, expression: "2 * a" })).toBe("24; (empty); 28; 30");
  expect(await shown({ rasters: { a }, expression: "x - 500000" })).toBe("2.5; 3.5; 4.5; 5.5");
  const coarse = rasterFile([[100, 200]], { transform: [500000, 4, 0, 5200003, 0, -3] });
  const params = { rasters: { a, coarse }, expression: "a + coarse", resample: "nearest" };
  expect(await shown(params)).toBe("112; (empty); 214; 215");
});
