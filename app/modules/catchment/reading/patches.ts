// The cells of a run's parcels and grass strips.
import { p, type Parsed } from "../../../sdk/params.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import { labelRegions } from "../../../math/grid/polygonize.ts";
import type { CellRule } from "../../../math/grid/shape-cells.ts";
import { COVER } from "../../erosion/index.ts";
import { fieldsParam } from "../layers/attributes.ts";
import { burn } from "../layers/shapes.ts";
import {
  Layer,
  modelLayerParams,
  NUMBERED,
  type LayerRequest,
  type ModelLayer,
} from "../layers/vectors.ts";
import { patchesOf, type Patches } from "./flow.ts";
import { findSideFile, openSideLayer, type Run } from "./run.ts";
import type { KeptColumns } from "./writing.ts";

export const PARCELS = {
  label: "Other parcels",
  help: "By default the model's own. They are numbered by their field nr, or else in order.",
  kinds: ["polygon"],
  attributes: NUMBERED,
} as const;

export const STRIPS = {
  ...PARCELS,
  label: "Other numbers for the grass strips",
  help: "By default the model's own, or else each patch of strip cells counts as one.",
};

const RARELY = { optional: true, advanced: true } as const;

export const parcelParams = {
  ...modelLayerParams("parcels", PARCELS, RARELY),
  parcelRule: p.choice({
    label: "Those parcels take",
    help: "pywatemsedem takes every cell that is touched.",
    options: { centre: "The cells whose centre they hold", touched: "Every cell that they touch" },
    default: "centre",
    advanced: true,
  }),
  fields: fieldsParam({ parcels: PARCELS }),
};

export const stripParams = {
  ...modelLayerParams("grassStrips", STRIPS, RARELY),
  fields: fieldsParam({ grassStrips: STRIPS }),
};

/** A later polygon covers an earlier one. */
async function burnNumbers(
  { grid, cover, place }: Run,
  open: ModelLayer,
  request: LayerRequest,
  rule: CellRule,
) {
  const { shapes } = new Layer(await open(place), PARCELS, request);
  return burn(new Int32Array(cover.length), grid, shapes, rule, ({ nr }) => nr);
}

function sideNumbers(run: Run, name: string): Int32Array | undefined {
  const numbers = run.sideRaster(name);
  return numbers && new Int32Array(numbers);
}

export async function parcelCells(run: Run, params: Parsed<typeof parcelParams>): Promise<Patches> {
  const { cover } = run;
  const cells = params.parcels
    ? await burnNumbers(
        run,
        params.parcels,
        { parameter: "parcels", fields: params.fields },
        params.parcelRule,
      )
    : (sideNumbers(run, "parcel_ids.tif") ?? cover.slice());
  for (let cell = 0; cell < cover.length; cell++) {
    const code = cover[cell];
    if (code <= 0 && code !== COVER.forest && code !== COVER.pasture) cells[cell] = 0;
  }
  return patchesOf(cells);
}

/** The columns of the chosen layer, or else of the model's own, for rows that have its numbers. */
async function columnsByNumber(
  run: Run,
  chosen: ModelLayer | undefined,
  request: LayerRequest,
  own: { layer: string; numbers: string },
  context: ToolContext,
): Promise<KeptColumns<{ nr: number }> | undefined> {
  // Without its map of numbers, the cells are numbered in another way than the model's layer.
  if (!chosen && !findSideFile(run.ini, own.numbers)) return undefined;
  const input = await (chosen?.(run.place) ?? openSideLayer(run, own.layer, context));
  if (!input) return undefined;
  const layer = new Layer(input, PARCELS, { ...request, fields: chosen && request.fields });
  const byNumber = new Map(layer.shapes.toReversed().map(({ nr, attributes }) => [nr, attributes]));
  return {
    fields: layer.keptFields.filter(({ name }) => chosen ?? name !== "cells"),
    of: ({ nr }) => byNumber.get(nr),
  };
}

export function parcelColumns(
  run: Run,
  { parcels, fields }: Parsed<typeof parcelParams>,
  context: ToolContext,
) {
  const own = { layer: "parcels.gpkg", numbers: "parcel_ids.tif" };
  return columnsByNumber(run, parcels, { parameter: "parcels", fields }, own, context);
}

export function stripColumns(
  run: Run,
  { grassStrips, fields }: Parsed<typeof stripParams>,
  context: ToolContext,
) {
  const own = { layer: "grass_strips.gpkg", numbers: "strip_ids.tif" };
  return columnsByNumber(run, grassStrips, { parameter: "grassStrips", fields }, own, context);
}

function stripPatches({ grid, cover }: Run): Int32Array {
  const values = new Float32Array(cover.length);
  for (let cell = 0; cell < cover.length; cell++)
    if (cover[cell] !== COVER.strip) values[cell] = NaN;
  return labelRegions({ ...grid, values }, 8).labels;
}

export async function stripCells(run: Run, params: Parsed<typeof stripParams>): Promise<Patches> {
  const { cover } = run;
  const cells = params.grassStrips
    ? await burnNumbers(
        run,
        params.grassStrips,
        { parameter: "grassStrips", fields: params.fields },
        "touched",
      )
    : (sideNumbers(run, "strip_ids.tif") ?? stripPatches(run));
  for (let cell = 0; cell < cover.length; cell++) if (cover[cell] !== COVER.strip) cells[cell] = 0;
  return patchesOf(cells);
}
