import { Refusal } from "../../../common/errors.ts";
import { step as partOf, type Feedback } from "../../../common/feedback.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import type { Field } from "../../../contract/geometry.ts";
import type { NextStep } from "../../../contract/result.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { writeVector } from "../../../io/vector/index.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { rasterInput } from "../../../sdk/inputs/raster.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { longProfileChart } from "../display/long-profile.ts";
import { WATER } from "../display/section-charts.ts";
import { fitSlope, lineLayer, lineParams, sameLine } from "../line-input.ts";
import { squareSections } from "../methods/section-geometry.ts";
import { isBesideGap } from "../methods/section-hydraulics.ts";
import { deepestPath, findPools, residualDepths, spanInChannel } from "../methods/thalweg.ts";
import { cellSizeOf, checkSampling, proposeWidth, sampleSections } from "../section-sampling.ts";

const LENGTH = { unit: "map units", above: 0 } as const;
const { line, reverse } = lineParams("dem", {
  help: "One line along the river, drawn downstream. A rough one will do. Stations count from its start.",
});

const params = {
  dem: rasterInput({
    label: "DEM",
    help: "It must hold the bed under the water. Most lidar holds the water's surface instead.",
    needs: { map: "projected", heights: "map" },
    upright: true,
    tiles: true,
  }),
  line,
  reverse,
  width: p.number({
    label: "Width",
    help: "The thalweg is sought within half of this on each side of the line.",
    ...LENGTH,
  }),
  minDepth: p.number({
    label: "Least depth of a pool",
    help: "Below its riffle crest. By default the bed's RMS scatter about its mean slope.",
    unit: "map units",
    min: 0,
    optional: true,
  }),
  spacing: p.number({
    label: "Spacing",
    help: "Between stations. By default the cell size.",
    ...LENGTH,
    optional: true,
    advanced: true,
  }),
  step: p.number({
    label: "Distance between samples",
    help: "Across the river. By default half the cell size.",
    ...LENGTH,
    optional: true,
    advanced: true,
  }),
  maxSkew: p.number({
    label: "Greatest skew",
    help: "How far the path may move sideways for each unit downstream. 1 is 45°.",
    min: 0,
    default: 1,
    advanced: true,
  }),
};

export interface ThalwegValues {
  stations: number;
  length: number;
  slope: number;
  minDepth: number;
  meanResidualDepth: number;
  pools: number;
  poolSpacing: number;
}

const POOL_FIELDS: Field[] = [
  { name: "pool", type: "integer" },
  ...["station", "max_depth", "length", "crest_station", "crest_z"].map((name): Field => ({
    name,
    type: "real",
  })),
];

/** A path that lies on the edge of the corridor or of the data for more of its length is held back by it. */
const MOST_ON_EDGE = 0.02;

function traceThalweg(given: Parsed<typeof params>, feedback: Feedback) {
  const { dem, line, width, maxSkew } = given;
  const { spacing = cellSizeOf(dem), step = cellSizeOf(dem) / 2 } = given;
  checkSampling(line.length / spacing, width, step, 1);
  const sections = squareSections(line, line.stations(spacing), width, step);
  if (sections.length < 2) {
    throw new Refusal(
      `${line.name} is ${formatNumber(line.length)} long, and so has only one station. Give a shorter “Spacing” ("spacing").`,
      "spacing",
    );
  }
  const { offsets } = sections[0];
  const beds = sampleSections(dem, sections, dem, partOf(feedback, 0, 0.8));
  const reach = Math.max(1, Math.floor((maxSkew * spacing) / step + 1e-6));
  const path = deepestPath(beds, offsets, reach);
  const withValues = () => [...path.keys()].filter((i) => !Number.isNaN(beds[i][path[i]]));
  const [first, last] = spanInChannel(beds, offsets, reach, path);
  const onBank = withValues().filter((i) => i < first || i > last).length;
  if (onBank > 0) {
    // The climb begins in sections that still hold the channel, so those are traced again.
    path.set(deepestPath(beds.slice(first, last + 1), offsets, reach), first);
    feedback.warn(
      `The path leaves out ${counted(onBank, "station")} where ${dem.name} ends askew to the river and holds the bank but not the channel. ` +
        "The bank would have made a false crest or slope.",
    );
  }
  const kept = withValues().filter((i) => i >= first && i <= last);
  if (kept.length < 2) {
    throw new Refusal(
      `${dem.name} does not cover ${line.name}: it has values at fewer than two stations. Check the extent and the CRS of both.`,
      "dem",
    );
  }
  const dropped = sections.length - kept.length - onBank;
  if (dropped > 0) {
    feedback.warn(
      `${formatNumber(dropped)} of ${counted(sections.length, "station")} were dropped, where ${dem.name} has a gap or ends. ` +
        "A pool or crest there is missed, and a missed crest makes the pools upstream too shallow.",
    );
  }
  const onEdge = kept.filter((i) => path[i] === 0 || path[i] === offsets.length - 1).length;
  if (onEdge > MOST_ON_EDGE * kept.length) {
    feedback.warn(
      `At ${counted(onEdge, "station")} the path lies on the edge of the strip that was searched, so the true thalweg may be further out. ` +
        'Give a greater “Width” ("width"), or a line nearer to the channel.',
    );
  }
  const atGap = kept.filter((i) => isBesideGap(beds[i], path[i])).length;
  if (atGap > MOST_ON_EDGE * kept.length) {
    feedback.warn(
      `At ${formatNumber(atGap)} of ${counted(kept.length, "station")} the path runs along the edge of the data in ${dem.name}. ` +
        "If the bed under the water is missing, that is the water's edge and not the thalweg. Use a DEM that holds the bed.",
    );
  }
  const z = kept.map((i) => beds[i][path[i]]);
  return {
    spacing,
    station: kept.map((i) => sections[i].station),
    offset: kept.map((i) => offsets[path[i]]),
    z,
    positions: kept.map((i, k) => [...sections[i].pointAt(offsets[path[i]]), z[k]]),
  };
}

function nextSteps({ dem, line, width }: Parsed<typeof params>, stations: number[]): NextStep[] {
  const tiles = dem.isList ? dem.file.tilePaths : dem.source.path;
  const detrend = {
    label: "Map the height above the river",
    tool: "river.detrend",
    params: { dem: tiles, ...sameLine(line) },
  };
  if (dem.isList) return [detrend];
  const hasPools = stations.length > 0;
  const label = hasPools ? "Cut sections at the pools and crests" : "Cut cross-sections";
  const filled = { dems: [tiles], ...sameLine(line), width, ...(hasPools && { stations }) };
  return [{ label, tool: "river.sections", params: filled }, detrend];
}

export const thalweg = defineTool({
  id: "river.thalweg",
  title: "Thalweg and pools",
  summary: "Traces the deepest path along a channel, and gives its long profile, slope and pools.",
  help: `The DEM is sampled across the river at each station. The thalweg is the lowest continuous path through those samples, so a stray pit beside the channel does not draw it away. Where the DEM ends askew, stations that hold only the bank are left out. Stations are those of the line that you give: use the same line for each survey, and their profiles compare. The slope is the fall for each unit along that line, not along the thalweg.

The residual depth is the depth of water that would stay if the flow stopped: the height of the highest bed at or downstream of a station, less its own. A pool is a stretch with residual depth, and ends at its riffle crest. A bridge, culvert or weir in the DEM counts as a crest, and the last pool is too shallow if the line ends before its crest.

Heights and depths are in the unit of the map.`,
  tags: [
    "long profile",
    "longitudinal profile",
    "deepest line",
    "talweg",
    "pool",
    "riffle",
    "residual depth",
    "bed slope",
    "gradient",
  ],
  citations: [
    "Lisle (1987): using residual depths to monitor pool depths independently of discharge.",
  ],
  params,
  values: {
    slope: { label: "Slope", headline: true, shownAs: { unit: "%", factor: 100 } },
    pools: { label: "Pools", headline: true },
    meanResidualDepth: { label: "Mean residual depth", headline: true },
    poolSpacing: { label: "Mean spacing of pools" },
    minDepth: { label: "Least depth of a pool" },
    length: { label: "Length of the thalweg" },
    stations: { label: "Stations" },
  },
  outputs: {
    pools: { label: "Pools", kind: "vector", show: true },
    line: {
      label: "Thalweg",
      kind: "vector",
      show: true,
      style: {
        kind: "vector",
        scale: { type: "single", colour: "#e8590c" },
        size: 2,
        arrows: true,
      },
    },
    profile: { label: "Long profile", kind: "table" },
  },

  async suggest(_given, open) {
    const [dem, line] = [await open("dem"), await open("line")];
    return dem && line ? { width: proposeWidth(dem, line, 1.2) } : {};
  },

  run(given, context) {
    const { dem, line } = given;
    const {
      crs,
      heights: { symbol: unit },
    } = dem;
    const { station, offset, z, positions, spacing } = traceThalweg(given, context);
    const { slope, fit } = fitSlope(station, z, unit, line, context);
    const squares = z.map((height, i) => (height - fit.intercept - fit.slope * station[i]) ** 2);
    const { minDepth = Math.sqrt(sumOf(squares) / z.length) } = given;
    const depths = residualDepths(z);
    const pools = findPools(depths, minDepth);

    const profile = writeCsvColumns(context.output("profile.csv"), [
      ["station", station],
      ["offset", offset],
      ["x", positions.map(([x]) => x)],
      ["y", positions.map(([, y]) => y)],
      ["z", z],
      ["residual_depth", depths],
    ]);
    const path = writeVector(context.output("line.gpkg"), { crs, fields: [] }, [
      { geometry: { type: "LineString", coordinates: positions }, attributes: {} },
    ]);
    const poolsPath = writeVector(
      context.output("pools.gpkg"),
      { crs, type: "Point", fields: POOL_FIELDS },
      pools.map(({ first, deepest, crest }, i) => ({
        geometry: { type: "Point", coordinates: positions[deepest] },
        attributes: {
          pool: i + 1,
          station: station[deepest],
          max_depth: depths[deepest],
          length: station[crest] - station[first],
          crest_station: station[crest],
          crest_z: z[crest],
        },
      })),
    );

    const span = station[pools.at(-1)?.deepest ?? 0] - station[pools[0]?.deepest ?? 0];
    const values: ThalwegValues = {
      stations: z.length,
      length: new Ruler(crs).length(positions),
      slope,
      minDepth,
      meanResidualDepth: sumOf(depths) / z.length,
      pools: pools.length,
      poolSpacing: pools.length > 1 ? span / (pools.length - 1) : NaN,
    };
    // The cursor follows the thalweg, though its stations are those of the line.
    const every = Math.ceil(z.length / 400);
    const thinned = (all: number[]) =>
      all
        .filter((_, i) => i % every === 0 || i === z.length - 1)
        .map((value) => Number(value.toFixed(4)));
    const [x, y] = [0, 1].map((axis) => thinned(positions.map((position) => position[axis])));
    const track = { crs, stations: thinned(station), x, y };
    const scale = { type: "single", colour: WATER } as const;
    return {
      values,
      units: { length: unit, minDepth: unit, meanResidualDepth: unit, poolSpacing: unit },
      outputs: {
        line: path,
        profile,
        pools: {
          path: poolsPath,
          show: pools.length > 0,
          style: { kind: "vector", scale, size: 10, labelField: "pool" },
        },
      },
      charts: [longProfileChart({ station, z, pools, fit, spacing }, unit, track)],
      context: [lineLayer(line)],
      next: nextSteps(
        given,
        pools.flatMap(({ deepest, crest }) =>
          [deepest, crest].map((i) => Number(station[i].toFixed(6))),
        ),
      ),
    };
  },
});
