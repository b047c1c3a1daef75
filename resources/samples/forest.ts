import fs from "node:fs";
import path from "node:path";
import { outputLayer } from "../../app/common/project-edits.ts";
import { cloudOfColumns, writeCloud } from "../../app/io/cloud/index.ts";
import { writeVector } from "../../app/io/vector/index.ts";
import type { Sample } from "../sample.ts";
import { CRS, scanWoods, SOUTH, WEST } from "./forest/woods.ts";

const TILE = 120;
const PULSES_PER_SQUARE_METRE = 4;
const PLOTS = {
  "Old spruce": [38, 130],
  Clearing: [50, 72],
  Streamside: [128, 52],
  Plantation: [190, 190],
  "East slope": [200, 45],
};

function writeTiles(folder: string): string {
  fs.mkdirSync(folder, { recursive: true });
  for (const [west, south] of [0, TILE].flatMap((x) => [0, TILE].map((y) => [x, y]))) {
    const name = `${WEST + west}_${SOUTH + south}.laz`;
    const { columns } = scanWoods(west, south, TILE, PULSES_PER_SQUARE_METRE);
    const cloud = cloudOfColumns(columns, { name, crs: CRS });
    writeCloud(path.join(folder, name), cloud, { format: "laz", scale: 0.01 });
  }
  return folder;
}

function writePlots(file: string): string {
  const features = Object.entries(PLOTS).map(([name, [x, y]]) => ({
    geometry: { type: "Point" as const, coordinates: [WEST + x, SOUTH + y] },
    attributes: { name },
  }));
  return writeVector(file, { crs: CRS, fields: [{ name: "name", type: "text" }] }, features);
}

export default {
  title: "A wooded valley",
  summary:
    "Made-up lidar tiles: find the ground, map the canopy, count the trees and measure plots.",
  order: 3,

  async build({ file, addLayer, run, project }) {
    const [cloud, plots] = [writeTiles(file("tiles")), writePlots(file("plots.gpkg"))];
    addLayer("Lidar tiles (made up)", { kind: "cloud", path: cloud });
    addLayer("Plot centres (made up)", { kind: "vector", path: plots });

    const terrain = await run("forest.terrain", { cloud, ground: "smrf" });
    const heights = { cloud, terrain: terrain.outputs.terrain.path };
    await run("forest.plot-metrics", { ...heights, plots, radius: 12.6, idField: "name" });
    const canopy = await run("forest.canopy", { ...heights, method: "pitfree" });
    const tops = await run("forest.tree-tops", { canopy: canopy.outputs.canopy.path });

    // It opens on the trees, over the canopy.
    const shown = [outputLayer(project, tops, "tops"), outputLayer(project, canopy, "canopy")];
    project.layers = [...shown, ...project.layers.filter((layer) => !shown.includes(layer))];
    for (const layer of project.layers) layer.visible = shown.includes(layer);
    project.crs = CRS;
  },
} satisfies Sample;
