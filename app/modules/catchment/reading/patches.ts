// The cells of a run's parcels and grass strips.
import { p, type Parsed } from "../../../contract/params.ts";
import { wholeOf } from "../../../math/grid.ts";
import { labelRegions } from "../../../math/polygonize.ts";
import { ShapeCells, type CellRule } from "../../../math/shape-cells.ts";
import { COVER } from "../../erosion/index.ts";
import { patchesOf, type Patches } from "./flow.ts";
import { readNumbered } from "./numbered.ts";
import type { Run } from "./run.ts";

export const parcelParams = {
  parcels: p.vector({
    label: "Other parcels",
    help: "By default the model's own. They are numbered by their field nr, or else in order.",
    geometry: "polygon",
    optional: true,
    advanced: true,
  }),
  parcelRule: p.choice({
    label: "Those parcels take",
    help: "pywatemsedem takes every cell that is touched.",
    options: { centre: "The cells whose centre they hold", touched: "Every cell that they touch" },
    default: "centre",
    advanced: true,
  }),
};

export const stripParams = {
  grassStrips: p.vector({
    label: "Other numbers for the grass strips",
    help: "By default the model's own, or else each patch of strip cells counts as one.",
    geometry: "polygon",
    optional: true,
    advanced: true,
  }),
};

/** A later polygon covers an earlier one. */
async function burnNumbers(run: Run, path: string, parameter: string, rule: CellRule) {
  const cells = new Int32Array(run.cover.length);
  const { features } = await readNumbered(run, path, parameter, "polygon");
  for (const { geometry, number } of features) {
    new ShapeCells(run.grid, geometry, rule).burn(wholeOf(run.grid), cells, number);
  }
  return cells;
}

function sideNumbers(run: Run, name: string): Int32Array | undefined {
  const numbers = run.sideRaster(name);
  return numbers && new Int32Array(numbers);
}

export async function parcelCells(
  run: Run,
  { parcels, parcelRule }: Parsed<typeof parcelParams>,
): Promise<Patches> {
  const { cover } = run;
  const cells = parcels
    ? await burnNumbers(run, parcels, "parcels", parcelRule)
    : (sideNumbers(run, "parcel_ids.tif") ?? cover.slice());
  for (let cell = 0; cell < cover.length; cell++) {
    const code = cover[cell];
    if (code <= 0 && code !== COVER.forest && code !== COVER.pasture) cells[cell] = 0;
  }
  return patchesOf(cells);
}

function stripPatches({ grid, cover }: Run): Int32Array {
  const values = new Float32Array(cover.length);
  for (let cell = 0; cell < cover.length; cell++)
    if (cover[cell] !== COVER.strip) values[cell] = NaN;
  return labelRegions({ ...grid, values }, 8).labels;
}

export async function stripCells(
  run: Run,
  { grassStrips }: Parsed<typeof stripParams>,
): Promise<Patches> {
  const { cover } = run;
  const cells = grassStrips
    ? await burnNumbers(run, grassStrips, "grassStrips", "touched")
    : (sideNumbers(run, "strip_ids.tif") ?? stripPatches(run));
  for (let cell = 0; cell < cover.length; cell++) if (cover[cell] !== COVER.strip) cells[cell] = 0;
  return patchesOf(cells);
}
