import { describe, expect, test } from "vitest";
import { layOutDiagram } from "../../../renderer/workflows/diagram-layout.ts";

const step = (name, inputs = [], after = []) => ({ name, inputs, after });
const letters = [..."abcdefgh"];
const WORKFLOWS = {
  "a chain with many inputs": [
    step("basin", ["dem", "outlet", "threshold"]),
    step("model", ["dem", "parcels", "roads", "k", "r"], ["basin"]),
    step("erosion", [], ["model"]),
  ],
  "branches that join": [
    step("terrain", ["cloud"]),
    step("plots", ["cloud", "plots"], ["terrain"]),
    step("grid", ["cloud"], ["terrain"]),
    step("inventory", ["stands"], ["plots", "grid"]),
  ],
  "steps that each read all earlier ones": letters.map((name, i) =>
    step(name, [name], letters.slice(0, i)),
  ),
};

const corners = ({ x, y, width, height }) => [
  [x, y],
  [x + width, y + height],
];
function bounds(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}
function overlap(first, second) {
  const [a, b] = [bounds(first), bounds(second)];
  return a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
}

describe.each(Object.entries(WORKFLOWS))("the diagram of %s", (_, linked) => {
  const { inputs, steps, arrows, height } = layOutDiagram(linked, 316);
  const boxes = [...inputs, ...steps];

  test("fits the panel, with no box on another", () => {
    const all = [...boxes.flatMap(corners), ...arrows.flatMap(({ points }) => points)];
    const [left, top, right, bottom] = bounds(all);
    expect([left, top, bottom]).toEqual([0, 0, height]);
    expect(right).toBeLessThanOrEqual(316);
    for (const box of boxes)
      expect(boxes.filter((other) => overlap(corners(box), corners(other)))).toEqual([box]);
    for (const { width } of steps) expect(width).toBeGreaterThan(120);
  });

  test("has one arrow for each link, and none through a box", () => {
    const links = linked.flatMap(({ name, inputs, after }) =>
      [...inputs, ...after].map((from) => `${from} ${name}`),
    );
    expect(arrows.map(({ from, to }) => `${from.name} ${to.name}`).sort()).toEqual(links.sort());
    for (const { points } of arrows)
      expect(boxes.filter((box) => overlap(points, corners(box)))).toEqual([]);
  });

  test("lets no two arrows share a stretch of a lane", () => {
    const lanes = arrows
      .filter(({ curved, points }) => !curved && points.length === 4)
      .map(({ points: [, [x, top], [, bottom]] }) => ({ x, top, bottom }));
    for (const a of lanes)
      expect(lanes.filter((b) => a.x === b.x && a.top < b.bottom && b.top < a.bottom)).toEqual([a]);
  });
});

test("steps take the whole width where there are no inputs", () => {
  expect(layOutDiagram([step("only")], 316).steps).toMatchObject([{ x: 0, width: 316 }]);
});
