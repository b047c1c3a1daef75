import { expect, test } from "vitest";
import { resolveScale } from "../../../app/graphics/scales.ts";
import scene from "../../../app/engine/services/scene/index.ts";
import { sectionChart } from "../../../renderer/scene/section-chart.ts";
import { at, siteCloud } from "./support.ts";

const RAMP = { type: "ramp", ramp: "viridis", min: 0, max: 10 };
const lookOf = (scale) => ({ style: { attribute: "z", scale }, scale: resolveScale(scale) });

test("the highest points of a section do not take the colour of those below the ramp", () => {
  const look = lookOf({ ...RAMP, below: { colour: "#9aa3a9", label: "Lower" } });
  const section = { distances: [0, 1], heights: [-1, 10], values: [-1, 10], total: 2 };
  const { series } = sectionChart(section, look, 1, false);
  expect(series).toMatchObject([
    { colour: "#9aa3a9", name: "Lower", y: [-1] },
    { colour: "#fde725", y: [10] },
  ]);
});

test("a section at true scale has one unit on both axes", async () => {
  const inFeet = "+proj=utm +zone=33 +datum=WGS84 +units=ft";
  const source = siteCloud((east) => ({ z: east }), { side: 20 });
  const line = [at(0, 10), at(20, 10)].map((point) => point.map((metres) => metres / 0.3048));
  const asked = { source, crs: inFeet, attribute: "z", line, width: 4, budget: 100 };
  const { x, y, series } = sectionChart(await scene.section(asked), lookOf(RAMP), 4, true);
  expect([x.unit, y.unit]).toEqual(["m", "m"]);
  expect(series[0].x[0]).toBeCloseTo(series[0].y[0], 3);
});
