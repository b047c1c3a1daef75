import { encode } from "fast-png";
import { expect, test } from "vitest";
import { chartPanelOf, findFigureLayer, findPanelChart } from "../../../app/common/figures.ts";
import { toFigureLayer } from "../../../app/common/figures.ts";
import { compressPictures } from "../../../app/engine/services/figure/compress.ts";

function image(data) {
  const png = Buffer.from(encode({ width: 300, height: 300, data })).toString("base64");
  return `<image width="9" height="9" xlink:href="data:image/png;base64,${png}"/>`;
}

test("pictures stay exact while they fit, and then only the large ones give way", () => {
  const [noise, plain] = [
    image(Uint8Array.from({ length: 360_000 }, (_, i) => 1e5 * Math.sin(i * i))),
    image(new Uint8Array(360_000)),
  ];
  expect(compressPictures(noise + plain, 1e6)).toBe(noise + plain);
  const compressed = compressPictures(noise + plain, 100_000);
  expect(compressed).toMatch(/^<mask[^]*image\/png[^]*image\/jpeg/);
  expect(compressed).toContain(plain);
  expect(0.75 * compressed.length).toBeLessThan(101_000);
});

test("a panel keeps its result when the layer is switched to another output", () => {
  const output = (label) => ({ label, kind: "raster", path: `/${label}.tif` });
  const run = { id: "r", outputs: { mean: output("Mean"), skew: output("Skew") } };
  const layer = { id: "l", name: "Mean", opacity: 0.5, origin: { run: "r", output: "mean" } };
  const project = { runs: [run], layers: [{ ...layer, origin: { run: "r", output: "skew" } }] };
  const found = findFigureLayer(project, toFigureLayer(layer));
  expect(found).toMatchObject({ opacity: 0.5, source: { path: "/Mean.tif" } });
  expect(findFigureLayer({ runs: [], layers: [] }, toFigureLayer(layer))).toBeUndefined();
});

test("a panel follows its chart through a recompute, and never takes another", () => {
  const chart = (title, label) => ({ title, x: { label }, y: { label: "Cells" } });
  const panel = chartPanelOf({ id: "r", charts: [chart("Fit 0.7", "Depth")] }, 0);
  const titleAmong = (...charts) => findPanelChart({ runs: [{ id: "r", charts }] }, panel)?.title;
  expect(titleAmong(chart("Fit 0.9", "Depth"))).toBe("Fit 0.9");
  expect(titleAmong(chart("Slopes", "Slope"), chart("Fit 0.7", "Depth"))).toBe("Fit 0.7");
  expect(titleAmong(chart("Slopes", "Slope"))).toBeUndefined();
});
