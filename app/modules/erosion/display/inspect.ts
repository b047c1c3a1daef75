// What a click on a cell shows. The model is run again, since its files need not hold the answer.
import fs from "node:fs";
import { formatNumber } from "../../../common/numbers.ts";
import type { Figure } from "../../../contract/result.ts";
import type { Glance, Probe } from "../../../contract/tool.ts";
import { RasterFile } from "../../../io/raster/index.ts";
import { cellIndexer } from "../../../math/grid/grid.ts";
import { COVER, describeCover, isLand } from "../cover.ts";
import type { Drainage } from "../methods/drainage.ts";
import { readIni } from "../ini/ini.ts";
import { colRowOf, describeCell } from "../model.ts";
import type { Sediment } from "../methods/sediment.ts";
import { simulate, type Simulation } from "../simulate.ts";
import { centreOf, LEAST_DRAWN_SHARE } from "./layers.ts";
import { tonnesPerHaOfKg } from "./styles.ts";

/** Clicks come in bursts, and a large model should not hold its memory for long after one. */
const KEPT_MS = 120_000;

let kept: { stamp: string; simulation: Simulation; expiry: NodeJS.Timeout } | undefined;

function simulationOf(iniPath: string): Simulation {
  const stamp = `${iniPath} ${fs.statSync(iniPath, { throwIfNoEntry: false })?.mtimeMs}`;
  if (kept?.stamp !== stamp) {
    const calibrates = readIni(iniPath).get("calibrate");
    const lean = { "curve number": false, "calculate tillage erosion": false };
    const simulation = simulate(readIni(iniPath, calibrates ? { "only routing": true } : lean));
    clearTimeout(kept?.expiry);
    kept = { stamp, simulation, expiry: setTimeout(() => (kept = undefined), KEPT_MS).unref() };
  }
  kept.expiry.refresh();
  return kept.simulation;
}

function linksOf({ links }: Drainage, cell: number) {
  return [0, 1]
    .map((slot) => ({ target: links.target(cell, slot), share: links.share(cell, slot) }))
    .filter(({ share }) => share >= LEAST_DRAWN_SHARE);
}

function drainageFigures(drainage: Drainage, cell: number): Figure[] {
  const { grid, cover } = drainage.landscape;
  const targets = linksOf(drainage, cell).map(({ target, share }) => ({
    label: `Drains to ${describeCell(grid, target)}`,
    value: `${formatNumber(100 * share)} %`,
  }));
  return [
    ...(targets.length > 0 ? targets : [{ label: "Drains to", value: "no cell" }]),
    { label: "Slope", value: 100 * drainage.gradient[cell], unit: "%" },
    { label: "Upstream area", value: drainage.area[cell], unit: "m²" },
    ...(isLand(cover[cell]) ? [{ label: "LS factor", value: drainage.ls[cell] }] : []),
  ];
}

/** Whether the saved map has another net erosion, in t/ha, than the inputs now give. */
function differsFromMap(path: string, { landscape }: Drainage, cell: number, net: number): boolean {
  using file = new RasterFile(path);
  const [col, row] = colRowOf(landscape.grid, cell);
  const [saved] = file.band().read({ column: col - 1, row: row - 1, columns: 1, rows: 1 });
  return !(Math.abs(saved - net) <= 1e-5 * Math.abs(net) + 1e-9);
}

function sedimentFigures(sediment: Sediment, cell: number, netMap: string): Figure[] {
  const { cover, cellSize } = sediment.drainage.landscape;
  const inflow = { label: "Sediment in", value: sediment.inflowKg[cell], unit: "kg" };
  if (!isLand(cover[cell])) return [inflow];
  const net = sediment.netKg(cell) * tonnesPerHaOfKg(cellSize);
  const caution = { label: "Caution", value: "The inputs have changed since this map was made." };
  return [
    {
      label: "Gross erosion",
      value: sediment.potential.supplyKg[cell] / cellSize ** 2,
      unit: "kg/m²",
    },
    { label: "Transport capacity", value: sediment.capacityKg(cell), unit: "kg" },
    inflow,
    { label: "Sediment out", value: sediment.outflowKg(cell), unit: "kg" },
    { label: "Net gain or loss", value: net, unit: "t/ha" },
    ...(differsFromMap(netMap, sediment.drainage, cell, net) ? [caution] : []),
  ];
}

export function inspectCell({ point, outputs }: Probe): Glance {
  if (!point) return {};
  const { drainage, sediment } = simulationOf(outputs.ini);
  const { grid, cover } = drainage.landscape;
  const cell = cellIndexer(grid)(...point);
  if (cell < 0 || cover[cell] === COVER.outside) return { title: "Outside the model" };
  const lines = linksOf(drainage, cell).map(({ target }) =>
    [cell, target].map((end) => centreOf(grid, end)),
  );
  return {
    title: `${describeCover(cover[cell])} at ${describeCell(grid, cell)}`,
    figures: [
      ...drainageFigures(drainage, cell),
      ...(sediment ? sedimentFigures(sediment, cell, outputs.netErosion) : []),
    ],
    sketch: { crs: grid.crs, lines, points: [centreOf(grid, cell)] },
  };
}
