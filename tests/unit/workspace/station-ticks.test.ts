import { expect, test } from "vitest";
import { placeAtStation, stationNear } from "../../../app/common/track.ts";
import { FeatureStore } from "../../../app/engine/services/map/feature-store.ts";
import { shapesInView } from "../../../app/engine/services/map/shapes-in-view.ts";
import { Transformer } from "../../../app/io/crs/transform.ts";

const UTM = "EPSG:32633";
const [x, y] = [500000, 5200000];

function labelled(request, transformer) {
  const store = new FeatureStore([], transformer);
  const coordinates = [
    [x, y],
    [x + 300, y],
    [x + 300, y + 700],
  ];
  store.add({ geometry: { type: "LineString", coordinates }, attributes: {} });
  const { ticks } = shapesInView(store, { fields: [], tickGap: 70, ...request }, UTM);
  return ticks.filter(({ label }) => label);
}

test("ticks count from a line's start, also when that is out of view", () => {
  const ticks = labelled({ crs: UTM, extent: [x + 200, y + 150, x + 400, y + 350], resolution: 1 });
  expect(ticks.map((tick) => [tick.label, Math.round(tick.x), Math.round(tick.y)])).toEqual([
    ["500 m", 100, 150],
    ["600 m", 100, 50],
  ]);
});

test("ticks keep the layer's own distances on a map that stretches them", () => {
  const transformer = new Transformer(UTM, "EPSG:3857");
  const extent = transformer.extent([x - 50, y - 50, x + 400, y + 800]);
  const ticks = labelled({ crs: "EPSG:3857", extent, resolution: 5 }, transformer);
  expect(ticks.map(({ label }) => label)).toEqual(["0 m", "500 m", "1000 m"]);
});

test("a chart's station and its place on the map give each other", () => {
  const [stations, line] = [
    [10, 20, 40],
    [
      [0, 0],
      [10, 0],
      [10, 20],
    ],
  ];
  expect(placeAtStation(stations, line, 25)).toEqual([10, 5]);
  expect([5, 45].map((station) => placeAtStation(stations, line, station))).toEqual([
    undefined,
    undefined,
  ]);
  expect([3, 1].map((reach) => stationNear(stations, line, [12, 5], reach))).toEqual([
    25,
    undefined,
  ]);
});
