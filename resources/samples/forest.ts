import fs from "node:fs";
import path from "node:path";
import { outputLayer } from "../../app/common/project-edits.ts";
import { cloudOfColumns, writeCloud } from "../../app/io/cloud/index.ts";
import { writeVector } from "../../app/io/vector/index.ts";
import type { Extent } from "../../app/contract/data.ts";
import type { Field } from "../../app/contract/geometry.ts";
import { addFigure, chartPanel, mapPanel } from "../sample-figure.ts";
import type { Sample } from "../sample.ts";
import { PLOT_RADIUS, PLOTS, SIDE, STANDS, volumePerHectare } from "./forest/fieldwork.ts";
import { CRS, scanWoods, SOUTH, WEST } from "./forest/woods.ts";

const TILE = 120;
const PULSES_PER_SQUARE_METRE = 4;

function writeTiles(folder: string): string {
  fs.mkdirSync(folder, { recursive: true });
  for (const [west, south] of [0, TILE].flatMap((x) => [0, TILE].map((y) => [x, y]))) {
    const name = `${WEST + west}_${SOUTH + south}.laz`;
    const { columns } = scanWoods(west, south, TILE, PULSES_PER_SQUARE_METRE);
    // A point on the very edge would belong to a cell south of the survey.
    const y = columns.y.map((at) => Math.max(at, SOUTH + 0.01));
    const cloud = cloudOfColumns({ ...columns, y }, { name, crs: CRS });
    writeCloud(path.join(folder, name), cloud, { format: "laz", scale: 0.01 });
  }
  return folder;
}

function writePlots(file: string): string {
  const { trees } = scanWoods(0, 0, SIDE, 0);
  const features = PLOTS.map(({ name, cluster, ...centre }) => ({
    geometry: { type: "Point" as const, coordinates: [WEST + centre.x, SOUTH + centre.y] },
    attributes: { name, cluster, volume_m3_ha: Math.round(volumePerHectare(centre, trees)) },
  }));
  const fields: Field[] = [
    { name: "name", type: "text" },
    { name: "cluster", type: "integer" },
    { name: "volume_m3_ha", type: "real" },
  ];
  return writeVector(file, { crs: CRS, fields }, features);
}

function writeStands(file: string): string {
  const features = Object.entries(STANDS).map(([name, outline]) => {
    const ring = [...outline, outline[0]].map(([x, y]) => [WEST + x, SOUTH + y]);
    return { geometry: { type: "Polygon" as const, coordinates: [ring] }, attributes: { name } };
  });
  return writeVector(file, { crs: CRS, fields: [{ name: "name", type: "text" }] }, features);
}

export default {
  title: "A wooded valley",
  summary:
    "Made-up lidar and field plots: map the canopy, count the trees and estimate each stand's timber.",
  order: 3,

  async build({ file, addLayer, run, project }) {
    const [cloud, plots] = [writeTiles(file("tiles")), writePlots(file("plots.gpkg"))];
    const stands = writeStands(file("stands.gpkg"));
    addLayer("Lidar tiles (made up)", { kind: "cloud", path: cloud });
    addLayer("Plot centres (made up)", { kind: "vector", path: plots });
    const scale = { type: "single", colour: "#c4c4c4" } as const;
    const outlines = addLayer(
      "Stands (made up)",
      { kind: "vector", path: stands },
      { style: { kind: "vector", hollow: true, size: 2, scale, labelField: "name" } },
    );

    const terrain = await run("forest.terrain", { cloud, ground: "smrf" });
    const heights = { cloud, terrain: terrain.outputs.terrain.path };
    const canopy = await run("forest.canopy", { ...heights, method: "pitfree" });
    await run("forest.tree-tops", { canopy: canopy.outputs.canopy.path });

    const circles = { plots, radius: PLOT_RADIUS, idField: "name" };
    const ofPlots = await run("forest.plot-metrics", { ...heights, ...circles });
    const [toGrid, withPlots] = ofPlots.next;
    const [withGrid] = (await run(toGrid.tool, toGrid.params)).next;
    const inventory = await run("forest.inventory", {
      ...withPlots.params,
      ...withGrid.params,
      field: "volume_m3_ha",
      unit: "m³",
      groupField: "cluster",
      stands,
      standField: "name",
    });

    const place = { crs: CRS, extent: [WEST, SOUTH, WEST + SIDE, SOUTH + SIDE] as Extent };
    addFigure(project, {
      name: "Timber by stand",
      title: "Timber by stand (made-up data)",
      panels: [
        mapPanel(
          "Volume in each cell",
          [outlines, [inventory, "extrapolation"], [inventory, "raster"]],
          place,
        ),
        mapPanel("Mean volume of each stand", [[inventory, "stands"]], {
          ...place,
          northArrow: true,
        }),
        chartPanel(inventory, /stand/i),
        chartPanel(inventory, /predicted/i),
      ],
    });

    // It opens on the stands, over the canopy.
    const shown = [outlines, outputLayer(project, canopy, "canopy")];
    project.layers = [...shown, ...project.layers.filter((layer) => !shown.includes(layer))];
    for (const layer of project.layers) layer.visible = shown.includes(layer);
    project.crs = CRS;
  },
} satisfies Sample;
