import { columnParam, tableOptionsParam } from "../../../sdk/common-params.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool, type ToolContext } from "../../../sdk/tool.ts";
import { readThinned, thinnedGrid } from "../../../io/raster/display.ts";
import { RasterWriter, type Cells } from "../../../io/raster/index.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { stripsOf, wholeOf } from "../../../math/grid/grid.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { plainStyle } from "../../erosion/index.ts";
import { isGapCode } from "../../../sdk/inputs/gap-codes.ts";
import { rasterInput, type RasterInput } from "../../../sdk/inputs/raster.ts";
import { tableInput, type TableInput } from "../../../sdk/inputs/table.ts";
import {
  classesOf,
  codesOf,
  schemeOf,
  type BaseUse,
  type CoverClass,
} from "../factors/cover-schemes.ts";
import { LAND_USE_STYLE, LAND_USE_WORDS, LAND_USES, landUseChart } from "../land-use.ts";
import type { ListedClass } from "../shared/cover-classes.ts";

/** A raster with more values than this holds no classes. */
const MAX_CLASSES = 5000;
/** The dialog lists the classes that it finds among about so many cells. */
const SURVEYED_CELLS = 2 ** 22;

const USES = Object.fromEntries(
  LAND_USE_WORDS.filter((word) => word !== "river").map((word) => [word, LAND_USES[word].label]),
) as Record<BaseUse, string>;

const params = {
  landCover: rasterInput({
    label: "Land-cover map",
    help: "A raster of class codes.",
    needs: { bounded: true },
  }),
  scheme: p.choice({
    label: "Its legend",
    help: "The legends hold broad averages, which local values should replace.",
    options: { corine: "CORINE Land Cover", worldcover: "ESA WorldCover", none: "My own classes" },
    default: "none",
  }),
  table: tableInput({
    fills: { tableOptions: "tableOptions" },
    label: "Table of classes",
    help: "With the columns code, land_use and c. Its rows add to the legend or replace its own.",
    optional: true,
  }),
  rows: p.list(
    p.object(
      {
        code: p.number({ label: "Code" }),
        landUse: p.choice({ label: "Land use", options: USES }),
        c: p.number({ label: "C", min: 0, max: 1 }),
      },
      { label: "Class" },
    ),
    {
      label: "Classes",
      help: "What is changed here replaces both the legend and the table.",
      editor: "cover-classes",
      default: [],
    },
  ),
  codeColumn: columnParam("table", "Code column", "By default code."),
  landUseColumn: columnParam("table", "Land-use column", "By default land_use."),
  cColumn: columnParam("table", "C column", "By default c."),
  tableOptions: tableOptionsParam("table"),
};
type Params = Parsed<typeof params>;

function readClasses(input: TableInput, params: Params): Map<number, CoverClass> {
  const required = [
    { names: ["code"], chosen: params.codeColumn, parameter: "codeColumn" },
    { names: ["land_use"], chosen: params.landUseColumn, parameter: "landUseColumn" },
    { names: ["c"], chosen: params.cColumn, parameter: "cColumn" },
  ];
  const table = input.open({ required });
  const [codeColumn, useColumn, cColumn] = required.map((query) => table.column(query));
  const data = table.read({ needed: [codeColumn], numbers: [cColumn], texts: [useColumn] });
  const classes = new Map<number, CoverClass>();
  data.numbers(codeColumn).forEach((code, i) => {
    const [landUse, c] = [data.texts(useColumn)[i].toLowerCase(), data.numbers(cColumn)[i]];
    if (classes.has(code))
      throw data.refusal(i, codeColumn, "is a repeated code. Keep one row for it.");
    if (!Object.hasOwn(USES, landUse)) {
      throw data.refusal(
        i,
        useColumn,
        `is no land use. Write one of ${Object.keys(USES).join(", ")}.`,
      );
    }
    if (!(c >= 0 && c <= 1))
      throw data.refusal(i, cColumn, "is no cover factor. Give one from 0 to 1.");
    classes.set(code, { landUse: landUse as BaseUse, c });
  });
  return classes;
}

/** Adds the cells of each value to `counts`. */
function countClasses(counts: Map<number, number>, values: Float64Array, name: string): void {
  for (let start = 0, end = 1; start < values.length; start = end++) {
    const value = values[start];
    while (end < values.length && values[end] === value) end++;
    if (!Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + end - start);
    if (counts.size <= MAX_CLASSES) continue;
    throw new Refusal(
      `${name} has over ${MAX_CLASSES} different values. Choose a raster of classes.`,
      "landCover",
    );
  }
}

function surveyClasses({ file }: RasterInput): Map<number, number> {
  const every = Math.ceil(Math.sqrt((file.grid.columns * file.grid.rows) / SURVEYED_CELLS));
  const grid = thinnedGrid(file.grid, every);
  const values = readThinned(file, 1, every, wholeOf(grid)).filter((value) => !isGapCode(value));
  const counts = new Map<number, number>();
  countClasses(counts, values, file.name);
  return counts;
}

/** The raster's classes by rising code. One that has no row has no land use. */
function classify(counts: Map<number, number>, params: Params) {
  const known = classesOf(params.scheme);
  const own = params.table ? readClasses(params.table, params) : [];
  for (const [code, { landUse, c }] of [
    ...own,
    ...params.rows.map((row) => [row.code, row] as const),
  ]) {
    known.set(code, { name: known.get(code)?.name, landUse, c });
  }
  const codes = [...codesOf(params.scheme, [...counts.keys()])].sort((a, b) => a[1] - b[1]);
  const total = sumOf(codes.map(([value]) => counts.get(value)!));
  return codes.map(([value, code]) => {
    const cells = counts.get(value)!;
    return { value, code, cells, percent: (100 * cells) / total, ...known.get(code) };
  });
}

function writeMaps(source: Cells, classes: Map<number, CoverClass>, context: ToolContext) {
  const { grid } = source;
  const landUse = new RasterWriter(context.output("land_use.tif"), grid, {
    dataType: "int16",
    noData: -9999,
  });
  const c = new RasterWriter(context.output("c.tif"), grid);
  const feedback = step(context, 0.3, 1, "Writing the maps");
  for (const strip of stripsOf(grid)) {
    const values = source.read(strip);
    const factors = new Float64Array(values.length);
    for (let start = 0, end = 1; start < values.length; start = end++) {
      while (end < values.length && values[end] === values[start]) end++;
      const found = classes.get(values[start]);
      values.fill(found ? LAND_USES[found.landUse].code : NaN, start, end);
      factors.fill(found ? found.c : NaN, start, end);
    }
    landUse.write(strip, values);
    c.write(strip, factors);
    feedback.progress((strip.row + strip.rows) / grid.rows);
  }
  landUse.close();
  c.close();
  return { landUse: landUse.path, c: c.path };
}

export const landCover = defineTool({
  id: "catchment.land-cover",
  title: "Land use and C from a land-cover map",
  summary:
    "Turns CORINE, WorldCover or your own classes into the land use and cover factor of a model.",
  help: `Each class becomes one of the model's land uses (field, pasture, forest, infrastructure, water or strip) and gets a cover factor C. CORINE may have its three-digit codes or the numbers 1 to 44 of its rasters.

The figures of the two legends are broad averages, and those marked as rough have no published source. C on arable land depends on the crops and their management, and soil loss is proportional to it: put in local values where you have them.`,
  tags: ["c factor", "corine", "worldcover", "reclassify", "lookup", "cover management", "rusle"],
  citations: [
    "Panagos et al. (2015): the cover-management factor at the European scale.",
    "Bosco et al. (2015): modelling soil erosion at the European scale.",
    "Gericke (2015), as quoted with the two above in the manual of hydromt_wflow (Deltares).",
  ],
  params,
  values: {
    meanC: { label: "Mean cover factor C", headline: true },
    classes: { label: "Classes" },
  },
  outputs: {
    landUse: { label: "Land use", kind: "raster", style: LAND_USE_STYLE, show: true },
    c: { label: "Cover factor C", kind: "raster", style: plainStyle() },
    classes: { label: "Classes", kind: "table" },
  },

  async suggest(_, open) {
    const landCover = await open("landCover");
    return landCover ? { scheme: schemeOf([...surveyClasses(landCover).keys()]) } : {};
  },

  preview(params) {
    const counts = surveyClasses(params.landCover);
    const listed: ListedClass[] = classify(counts, { ...params, rows: [] });
    return { data: listed };
  },

  run(params, context) {
    const source = params.landCover;
    const counts = new Map<number, number>();
    for (const strip of stripsOf(source.grid))
      countClasses(counts, source.read(strip), source.name);
    const found = classify(counts, params);
    if (found.length === 0) {
      throw new Refusal(
        `${source.name} has no data in any cell. Check that it is the right file.`,
        "landCover",
      );
    }
    const missing = found.filter(({ landUse }) => !landUse).map(({ code }) => code);
    if (missing.length > 0) {
      throw new Refusal(
        `${source.name} holds codes that have no row: ${missing.join(", ")}. ` +
          'Choose its legend ("scheme"), or give each code a land use and a C, in the dialog or in a "table".',
        "rows",
      );
    }

    const classes = found as ((typeof found)[number] & CoverClass)[];
    const maps = writeMaps(source, new Map(classes.map((each) => [each.value, each])), context);
    const percentOf = (some: typeof classes) => sumOf(some.map(({ percent }) => percent));
    const rough = percentOf(classes.filter((each) => each.rough));
    const areas = LAND_USE_WORDS.map((word) =>
      percentOf(classes.filter(({ landUse }) => landUse === word)),
    );
    return {
      values: {
        classes: classes.length,
        meanC: sumOf(classes.map(({ c, percent }) => c * percent)) / 100,
      },
      outputs: {
        ...maps,
        classes: writeCsv(
          context.output("classes.csv"),
          ["code", "land_use", "c", "cells", "area_pct", "name"],
          classes.map(({ code, landUse, c, cells, percent, name }) => [
            code,
            landUse,
            c,
            cells,
            percent,
            name,
          ]),
        ),
      },
      notes:
        rough > 0
          ? [
              `On ${formatNumber(rough, 1)} % of the area, C is a rough value with no published source.`,
            ]
          : [],
      charts: [landUseChart(areas, "%")],
      next: [
        {
          label: "Use them in a model",
          tool: "catchment.prepare",
          adds: true,
          params: { landUse: maps.landUse, cFactor: maps.c },
        },
      ],
    };
  },
});
