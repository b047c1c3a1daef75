import type { Chart } from "../../../contract/chart.ts";
import { bandParam } from "../../../sdk/common-params.ts";
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import type { Attributes, Rings } from "../../../contract/geometry.ts";
import { p } from "../../../sdk/params.ts";
import type { ColourScale } from "../../../contract/style.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { rangeOf, type Units } from "../../../io/cloud/index.ts";
import { readAll, writeRaster } from "../../../io/raster/index.ts";
import { carriedFields, VectorWriter, type VectorLayer } from "../../../io/vector/index.ts";
import { pointsOf } from "../../../math/geometry/geometry.ts";
import { cellAreaOf, cellIndexer, EPSILON, type Raster } from "../../../math/grid/grid.ts";
import { polygonize } from "../../../math/grid/polygonize.ts";
import { countHoles, heightParam, settleLengths } from "../../../sdk/clouds/index.ts";
import { shapesCrsParam, shapesLayerParam } from "../../../sdk/clouds/index.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { CANOPY_INPUT, canopyBeneath, canopyUnits, warnOfHoles } from "../canopy-file.ts";
import { silva, watershed, type Seed, type Segments } from "../methods/crowns.ts";
import { warnIfElevations } from "../stand/heights.ts";
import { suggestForCanopy } from "../suggest.ts";

const whenSilva = { when: { method: ["silva"] } };

const params = {
  canopy: rasterInput({
    ...CANOPY_INPUT,
    help: "A pit-free or filled one is best: crowns stop at empty cells.",
  }),
  tops: vectorInput({
    label: "Tree tops",
    help: "Points, which are numbered by their field tree_id if they have it.",
    geometry: "point",
    only: "point",
    needs: { with: "canopy" },
    fills: { crs: "topsCrs", layer: "topsLayer" },
  }),
  method: p.choice({
    label: "Method",
    help: "The watershed follows the dips between crowns. Silva's method gives rounder ones, and suits open conifers.",
    options: { watershed: "Watershed", silva: "Nearest top (Silva)" },
    default: "watershed",
  }),
  minHeight: heightParam(2, { label: "Lowest crown", help: "Lower cells belong to no crown." }),
  exclusion: p.number({
    label: "Lowest share of the tree's height",
    help: "Cells lower than this share are left out.",
    min: 0,
    max: 1,
    default: 0.3,
    ...whenSilva,
  }),
  crownFactor: p.number({
    label: "Greatest radius, as a share of the height",
    help: "Cells further from the top are left out.",
    above: 0,
    default: 0.6,
    ...whenSilva,
  }),
  band: bandParam("canopy"),
  topsCrs: shapesCrsParam,
  topsLayer: shapesLayerParam,
};

const NO_TREE = -(2 ** 31);
const MOST_NAMED = 10;
const MOST_CHARTED = 1500;

type Tree = Seed & { id: number; attributes: Attributes };

const isTreeId = ({ name }: { name: string }) => name.toLowerCase() === "tree_id";

/** The tops that stand in a cell of the canopy, each in its own, by their ids. */
function readTrees(layer: VectorLayer, canopy: Raster, feedback: Feedback) {
  const field = layer.fields.find(isTreeId)?.name;
  const [cellAt, ids] = [cellIndexer(canopy), new Set<number>()];
  const all = Array.from(layer.features(), ({ index, geometry, attributes }): Tree => {
    const id = field ? Number(attributes[field] ?? NaN) : index + 1;
    if (!Number.isInteger(id) || Math.abs(id) >= -NO_TREE || ids.has(id)) {
      throw new Refusal(
        `The tree_id of ${layer.name} must be a unique whole number, but in feature ${index + 1} it is "${attributes[field!] ?? ""}". Correct it, or rename the field.`,
        "tops",
      );
    }
    ids.add(id);
    const [x, y] = pointsOf(geometry)[0] ?? [NaN, NaN];
    return { id, x, y, cell: cellAt(x, y), attributes };
  }).sort((a, b) => a.id - b.id);

  const [trees, skipped] = [new Map<number, Tree>(), [] as number[]];
  for (const tree of all) {
    const isFree =
      tree.cell >= 0 && !Number.isNaN(canopy.values[tree.cell]) && !trees.has(tree.cell);
    if (isFree) trees.set(tree.cell, tree);
    else skipped.push(tree.id);
  }
  if (skipped.length > 0) {
    const named =
      skipped.slice(0, MOST_NAMED).join(", ") + (skipped.length > MOST_NAMED ? ", …" : "");
    feedback.warn(
      `${counted(skipped.length, "top")} skipped (${named}): each lies outside the canopy, in a cell that is empty or too low, or in the cell of another top.`,
    );
  }
  return [...trees.values()];
}

/** `ids` has each cell's tree id. A tree that was left with no cell has no crown. */
function crownsOf(canopy: Raster, segments: Segments, ids: Float64Array, trees: Tree[]) {
  const crowns = trees.map(({ id, attributes }) => ({
    id,
    attributes,
    height: -Infinity,
    area: 0,
    parts: [] as Rings[],
  }));
  segments.forEach((tree, cell) => {
    if (tree >= 0) crowns[tree].height = Math.max(crowns[tree].height, canopy.values[cell]);
  });
  const byId = new Map(crowns.map((crown) => [crown.id, crown]));
  for (const { value, cells, polygons } of polygonize({ ...canopy, values: ids })) {
    byId.get(value)!.parts.push(...polygons);
    byId.get(value)!.area += cells * cellAreaOf(canopy.transform);
  }
  return crowns
    .filter(({ area }) => area > 0)
    .map((crown) => ({ ...crown, diameter: 2 * Math.sqrt(crown.area / Math.PI) }));
}

function sizeChart(crowns: ReturnType<typeof crownsOf>, units: Units): Chart {
  const every = Math.ceil(crowns.length / MOST_CHARTED);
  const rows = [...crowns.keys()].filter((row) => row % every === 0);
  const [x, y] = (["height", "diameter"] as const).map((name) =>
    rows.map((row) => Number(crowns[row][name].toFixed(2))),
  );
  return {
    title: "Crown diameter against height",
    caption: every > 1 ? `One tree in ${every} is shown.` : undefined,
    x: { label: "Height", unit: units.verticalSymbol },
    y: { label: "Crown diameter", unit: units.horizontalSymbol },
    series: [{ type: "points", x, y, rows, size: 4 }],
    linkedOutput: "crowns",
  };
}

/** Their number is prime, so that neighbours in a regular stand seldom share one. */
const SHUFFLED: ColourScale = {
  type: "categories",
  entries: [],
  others: {
    label: "Crowns",
    colours: ["#f781bf", "#ff7f00", "#ffffff", "#e6331a", "#a6cee3", "#fdbf6f", "#cab2d6"],
  },
};

export const crowns = defineTool({
  id: "forest.crowns",
  title: "Tree crowns",
  summary: "Outlines the crown around each tree top, and measures it.",
  help: `Each cell of the canopy height model that is high enough goes to one top. A crown's area is that of its cells, and its diameter that of a circle of the same area. Each crown keeps the columns of its top.

The crowns can be no better than the tops: a missed tree joins its neighbour's crown, and two tops split one. You can correct the tops by hand first, or use stem positions from the field.`,
  tags: [
    "segmentation",
    "individual trees",
    "itc",
    "watershed",
    "silva",
    "delineate",
    "lidar",
    "tree segmentation",
    "segment_trees",
    "crown delineation",
  ],
  citations: [
    "Silva et al. (2016): imputation of individual longleaf pine tree attributes from field and lidar data.",
  ],
  params,
  values: {
    crowns: { label: "Crowns", headline: true },
    meanArea: { label: "Mean area", headline: true },
  },
  outputs: {
    crowns: {
      label: "Crowns",
      kind: "vector",
      style: { kind: "vector", field: "tree_id", scale: SHUFFLED, hollow: true, size: 1 },
      show: true,
    },
    segments: {
      label: "Tree of each cell",
      kind: "raster",
      style: { kind: "raster", scale: SHUFFLED },
    },
  },

  suggest: async (_, open) => suggestForCanopy(params, await open("canopy")),

  run(given, context) {
    const units = canopyUnits(given.canopy);
    const { minHeight, exclusion } = settleLengths(params, given, units);
    const canopy = readAll(given.canopy, 6);
    const effect = "Crowns stop at empty cells, so they come out far too small.";
    warnOfHoles(given.canopy, [countHoles(canopy.values, canopy.columns)], effect, context);
    warnIfElevations(given.canopy.name, rangeOf(canopy.values)[0], units, context);
    canopy.values.forEach((height, cell) => {
      if (height < minHeight - EPSILON) canopy.values[cell] = NaN;
    });
    const trees = readTrees(given.tops, canopy, context);
    context.progress(0.2, "Dividing the canopy");
    const crownFactor = (given.crownFactor * units.verticalMetres) / units.horizontalMetres;
    const segments = { watershed, silva }[given.method](canopy, trees, { exclusion, crownFactor });
    const ids = new Float64Array(segments).map((tree) => (tree < 0 ? NaN : trees[tree].id));
    const raster = context.output("segments.tif");
    writeRaster(raster, { ...canopy, values: ids }, { dataType: "int32", noData: NO_TREE });

    const writing = step(context, 0.5, 1, "Tracing the crowns");
    const found = crownsOf(canopy, segments, ids, trees);
    const measures = ["height", "area", "diameter"].map((name) => ({
      name,
      type: "real" as const,
    }));
    const carried = carriedFields(
      given.tops.fields.filter((field) => !isTreeId(field)),
      ["tree_id", ...measures.map(({ name }) => name)],
    );
    const writer = new VectorWriter(context.output("crowns.gpkg"), {
      crs: canopy.crs,
      type: "MultiPolygon",
      fields: [{ name: "tree_id", type: "integer" }, ...measures, ...carried.fields],
    });
    found.forEach(({ id, parts, attributes, ...measured }, i) => {
      writer.add(
        { type: "MultiPolygon", coordinates: parts },
        { tree_id: id, ...measured, ...carried.valuesOf(attributes) },
      );
      writing.progress(i / found.length);
    });
    return {
      values: {
        crowns: writer.close(),
        meanArea: found.reduce((sum, { area }) => sum + area, 0) / found.length,
      },
      units: { meanArea: `${units.horizontalSymbol}²` },
      outputs: { crowns: writer.path, segments: raster },
      context: [
        { label: "Tree tops", source: given.tops.source, place: "above" },
        ...canopyBeneath(given),
      ],
      charts: found.length > 0 ? [sizeChart(found, units)] : [],
    };
  },
});
