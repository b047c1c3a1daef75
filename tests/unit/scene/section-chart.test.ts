import { expect, test } from "vitest";
import { resolveScale } from "../../../app/contract/drawing/scales.ts";
import { sectionChart } from "../../../renderer/scene/section-chart.ts";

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
