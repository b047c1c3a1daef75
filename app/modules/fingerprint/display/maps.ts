// The samples on the map, where the table has coordinates.
import { unlessRefused } from "../../../common/errors.ts";
import type { VectorStyle } from "../../../contract/style.ts";
import type { ToolContext } from "../../../sdk/tool.ts";
import {
  optionalPlaces,
  placeParams,
  proposePlaces,
  writeSamplePoints,
} from "../../../sdk/sample-points.ts";
import type { SampleField } from "../../../sdk/sample-points.ts";
import { uniqueNames } from "../../../io/vector/index.ts";
import { INK, sourceColour } from "./chart-parts.ts";
import { proposeData, type Catchment, type Sample } from "../formats/data.ts";
import { dataParams, type ChosenData, type DataParams } from "../data-params.ts";
import type { NotTracers } from "../formats/columns.ts";
import { TARGET } from "../formats/labels.ts";

export const mappedDataParams = {
  ...dataParams,
  samples: {
    ...dataParams.samples,
    fills: { tableOptions: "tableOptions", crs: "crs", xColumn: "xColumn", yColumn: "yColumn" },
  },
};
export const mapParams = placeParams("samples");

export function proposeMappedData(params: ChosenData, notTracers?: NotTracers) {
  const { table } = proposeData(params, notTracers);
  const places = unlessRefused(() => proposePlaces(params.samples, table, params));
  const found = proposeData({ ...params, ...places }, notTracers);
  return { ...found, proposal: { ...found.proposal, ...places } };
}

/** A layer of samples, coloured by the group that the first field names. It gains their names. */
function groupedPoints(
  catchment: Catchment,
  params: DataParams,
  samples: Sample[],
  { own, size, labelled }: { own: SampleField[]; size: number; labelled?: boolean },
  context: ToolContext,
) {
  const places = optionalPlaces(params.samples, catchment.table, params, context);
  if (!places) return undefined;
  const fields: SampleField[] = [
    ...own,
    { name: "name", type: "text", values: samples.map((each) => each.givenName ?? each.label) },
    ...catchment.keptFields.map((field, c) => ({
      ...field,
      values: samples.map(({ kept }) => kept[c]),
    })),
  ];
  const names = uniqueNames(fields.map(({ name }) => name));
  const path = writeSamplePoints(
    context.output("samples.gpkg"),
    places,
    fields.map((field, i) => ({ ...field, name: names[i] })),
    { rows: samples.map(({ position }) => position), feedback: context },
  );
  const entries = [
    ...catchment.sources.map(({ name }, j) => ({ value: name, colour: sourceColour(j) })),
    { value: TARGET, colour: INK },
  ].filter(({ value }) => Array.from(fields[0].values).includes(value));
  const style: VectorStyle = {
    kind: "vector",
    field: names[0],
    scale: { type: "categories", entries },
    size,
    ...(labelled && { labelField: names[own.length] }),
  };
  return { path, style };
}

/** All samples, coloured by their group. */
export function sampleMap(catchment: Catchment, params: DataParams, context: ToolContext) {
  const groups = [...catchment.sources, catchment.targets];
  const samples = groups.flatMap((group) => group.samples);
  const fields: SampleField[] = [
    {
      name: "group",
      type: "text",
      values: groups.flatMap(({ name, samples }) => samples.map(() => name)),
    },
    { name: "sample", type: "integer", values: samples.map(({ number }) => number) },
    ...catchment.tracers.map(({ name }, i) => ({
      name,
      type: "real" as const,
      values: samples.map(({ values }) => values[i]),
    })),
  ];
  return groupedPoints(catchment, params, samples, { own: fields, size: 8 }, context);
}

/** The targets, coloured by their largest source. `shares` is by target, and then by source. */
export function targetMap(
  catchment: Catchment,
  params: DataParams,
  targets: Sample[],
  shares: number[][],
  context: ToolContext,
) {
  const { sources } = catchment;
  const largest = shares.map((row) => sources[row.indexOf(Math.max(...row))]?.name ?? null);
  const fields: SampleField[] = [
    { name: "main_source", type: "text", values: largest },
    { name: "target", type: "text", values: targets.map(({ label }) => label) },
    ...sources.map(({ name }, j) => ({
      name,
      type: "real" as const,
      values: shares.map((row) => row[j]),
    })),
  ];
  const layer = { own: fields, size: 17, labelled: true };
  return groupedPoints(catchment, params, targets, layer, context);
}
