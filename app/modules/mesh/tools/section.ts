import { silent, type Feedback } from "../../../common/feedback.ts";
import { statedLength } from "../../../common/length-units.ts";
import { listedAs } from "../../../common/numbers.ts";
import { placeAlong } from "../../../common/track.ts";
import type { Field } from "../../../contract/geometry.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import type { MeshModel } from "../../../io/mesh/model.ts";
import { Sampler } from "../../../io/mesh/sampler.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { writeVector } from "../../../io/vector/index.ts";
import { crsParam, vectorParams } from "../../../sdk/common-params.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { minDepthParam, timeParam } from "../../../sdk/meshes/params.ts";
import { unitOfDataset } from "../../../sdk/meshes/values.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { profileCharts, seriesChart } from "../display/charts.ts";
import { flowFigures, flowTimes, hydrographs, type FlowFigures } from "../hydrograph.ts";
import { meshParam, MODEL_TAGS, readingParams, sameMesh } from "../mesh-params.ts";
import { PROFILE_COLUMNS, profileAlong, sectionLines } from "../profile.ts";
import type { Profile, SectionLine } from "../profile.ts";

export interface SectionValues extends FlowFigures {
  length: number;
}

/** A line ends in the water if it is still wet this share of its length further on. */
const OVERHANG = 0.005;

const params = {
  mesh: meshParam("projected"),
  line: p.points({
    label: "Line",
    help: "From the left bank to the right, looking downstream.",
    of: "mesh",
    shape: "line",
    minLength: 2,
    optional: true,
    neededIfShown: true,
    when: { lines: [null] },
  }),
  lines: vectorInput({
    label: "Layer of lines",
    help: "One section for each, in place of a single line.",
    geometry: "line",
    only: "line",
    needs: { with: "mesh" },
    fills: { crs: "linesCrs", layer: "layer" },
    optional: true,
  }),
  time: timeParam("mesh"),
  nameField: p.field({
    label: "Field that names the lines",
    help: "By default they are numbered from 1.",
    of: "lines",
    optional: true,
    advanced: true,
  }),
  dataset: p.dataset({
    label: "Another dataset",
    help: "Adds its values to the profile, beside bed, level, depth and speed.",
    of: "mesh",
    optional: true,
    advanced: true,
  }),
  spacing: p.number({
    label: "Spacing",
    help: "Between the points of the profile. By default a 200th of the line. The discharge does not depend on it.",
    unit: "map units",
    above: 0,
    optional: true,
    advanced: true,
  }),
  minDepth: minDepthParam,
  ...readingParams,
  linesCrs: { ...crsParam, label: "Coordinate system of the lines" },
  layer: vectorParams("lines").layer,
};
type Given = Parsed<typeof params>;

/** The depth's unit stands in for that of a mesh without a CRS. */
function unitsOf(mesh: MeshModel, feedback: Feedback) {
  const { depth, level, bed, velocity } = mesh.roles;
  const height = unitOfDataset(depth) ?? unitOfDataset(level) ?? unitOfDataset(bed);
  const stated = statedLength(height)?.symbol;
  const length = mesh.crs === null && stated ? stated : unitOf(mesh.crs);
  const agree = !stated || stated === length;
  if (!agree) {
    feedback.warn(
      `The depths of ${mesh.name} are in ${stated}, and its CRS is in ${length}. Nothing is converted, so discharge, area and volume are in a mix of the two. Check the CRS.`,
    );
  }
  const power = (suffix: string) => (agree && statedLength(length) ? length + suffix : undefined);
  const flow = { discharge: power("³/s"), area: power("²"), volume: power("³") };
  return {
    length,
    height: height ?? power(""),
    speed: unitOfDataset(velocity) ?? power("/s"),
    ...flow,
  };
}

function profiler(
  { mesh, time: given, dataset: name, spacing, minDepth }: Given,
  feedback: Feedback,
) {
  const time = given === undefined ? (flowTimes(mesh).at(-1) ?? 0) : mesh.seconds(given);
  const dataset = name === undefined ? undefined : mesh.find(name);
  const units = unitsOf(mesh, feedback);
  const extra = dataset && { label: dataset.name, unit: unitOfDataset(dataset) };
  return {
    time,
    units,
    along: (line: SectionLine) =>
      profileAlong(mesh, line, { time, spacing, minDepth, dataset }, feedback),
    charts: (profile: Profile) => profileCharts(mesh, profile, units, extra),
  };
}

function endsInWater({ mesh, minDepth }: Given, line: SectionLine, time: number): boolean {
  if (!mesh.roles.depth) return false;
  const ends = [-OVERHANG, 1 + OVERHANG].map((share) =>
    placeAlong(line.distances, line.points, share * line.length),
  );
  const places = mesh.locator.places(
    ends.map(([x]) => x),
    ends.map(([, y]) => y),
  );
  return new Sampler(mesh, mesh.roles.depth, { minDepth }).at(places, time).some(Number.isFinite);
}

function* profileRows(profiles: Profile[]) {
  for (const profile of profiles) {
    const columns = PROFILE_COLUMNS.map((name) => profile[name]).concat(profile.value ?? []);
    for (let i = 0; i < profile.x.length; i++)
      yield [profile.name, ...columns.map((each) => each[i])];
  }
}

const LINE_FIELDS = ["length", "discharge", "area", "peak_discharge", "peak_time", "volume"];

function writeLines(path: string, mesh: MeshModel, lines: SectionLine[], figures: FlowFigures[]) {
  const numbers = LINE_FIELDS.map((name): Field => ({ name, type: "real" }));
  const features = lines.map(({ name, points, length }, i) => {
    const { peakDischarge, peakTime, ...rest } = figures[i];
    return {
      geometry: { type: "LineString" as const, coordinates: points },
      attributes: {
        line: name,
        length,
        peak_discharge: peakDischarge,
        peak_time: peakTime,
        ...rest,
      },
    };
  });
  return writeVector(
    path,
    { crs: mesh.crs, fields: [{ name: "line", type: "text" }, ...numbers] },
    features,
  );
}

export const section = defineTool({
  id: "mesh.section",
  title: "Discharge through a section",
  summary: "Cuts a model's results along a line: bed, water and speed, and the hydrograph.",
  help: `Draw the line from the left bank to the right, looking downstream, and the discharge is positive. Let it end on dry land: it counts only the flow that it crosses.

The discharge is depth times the velocity across the line, integrated exactly through each triangle. Expect it to be within about 3 % of the solver's own flux, and further off in steep waves.

HEC-RAS has terrain inside its cells, so there the discharge is the sum of the flows through the cell edges along the line, and no area is given.

The figures are those of the first line. Click on another in the map to see its section.`,
  tags: [
    "mesh",
    "cross-section",
    "hydrograph",
    "flux",
    "flow",
    "profile",
    "control section",
    ...MODEL_TAGS,
  ],
  layerMenu: { label: "Discharge through a section", kinds: ["mesh"], input: "mesh" },
  params,
  values: {
    discharge: { label: "Discharge", headline: true },
    peakDischarge: { label: "Peak discharge", headline: true },
    peakTime: { label: "Time of the peak", unit: "s" },
    volume: { label: "Volume over the run" },
    area: { label: "Wetted area" },
    length: { label: "Length of the line" },
  },
  outputs: {
    lines: {
      label: "Section lines",
      kind: "vector",
      style: { kind: "vector", arrows: true, labelField: "line" },
      show: true,
      inspect: true,
    },
    hydrograph: { label: "Hydrograph", kind: "table" },
    profile: { label: "Profile", kind: "table" },
  },

  async inspect(stored, { row = 0 }, open) {
    const given = { ...stored, mesh: (await open("mesh"))!, lines: await open("lines") };
    const line = sectionLines(given, silent)[row];
    const { along, charts } = profiler(given, silent);
    return { title: `Line ${line.name}`, charts: charts(along(line)) };
  },

  run(given, context) {
    const { mesh } = given;
    const lines = sectionLines(given, context);
    const { time, units, along, charts } = profiler(given, context);
    const times = flowTimes(mesh);
    const moment = mesh.moment({ name: "the flow", times }, time);
    const profiles = lines.map(along);
    const flows = hydrographs(mesh, lines, context);
    const figures = flows.map((each) => flowFigures(times, each, moment));

    const named = (passes: (line: SectionLine, figures: FlowFigures) => boolean) => {
      const names = lines.filter((line, i) => passes(line, figures[i])).map(({ name }) => name);
      return names.length > 0 && listedAs("line", names);
    };
    const short = named(
      (line, { discharge }) => !Number.isNaN(discharge) && endsInWater(given, line, time),
    );
    if (short) {
      context.warn(
        `The water goes on beyond an end of ${short}, and the flow there is not counted. For the whole discharge, draw from dry land to dry land.`,
      );
    }
    const reversed = named((_, { discharge, peakDischarge }) => discharge < 0 || peakDischarge < 0);
    const notes = [
      times.length > 1 && `The profile, discharge and area are those at ${mesh.timeText(time)}.`,
      lines.length > 1 &&
        `The figures are those of line ${lines[0].name}. The table of the section lines has them all.`,
      reversed &&
        `The discharge through ${reversed} is negative. A line that is drawn from the right bank to the left, looking downstream, counts the flow so: only the sign differs.`,
    ].filter((note) => note !== false);

    const series = lines.map(({ name }, i) => {
      return {
        name,
        rows: flows[i].map(({ discharge }, step) => ({ time: times[step], value: discharge })),
      };
    });
    const y = { label: "Discharge", unit: units.discharge };
    const hasHydrograph = times.length > 1 && figures.some(({ volume }) => !Number.isNaN(volume));
    const [first, ...rest] = charts(profiles[0]);
    const hydrograph =
      hasHydrograph && seriesChart(mesh, { title: "Hydrograph", y, noun: "line" }, series);
    const rows = lines.flatMap(({ name }, i) =>
      flows[i].map(({ discharge, area }, step) => [name, times[step], discharge, area]),
    );
    const headers = ["line", ...PROFILE_COLUMNS, ...(profiles[0].value ? ["value"] : [])];
    const values: SectionValues = { length: lines[0].length, ...figures[0] };
    const { length, discharge, area, volume } = units;
    const deepest = { ...sameMesh(given), dataset: "depth", statistic: "max" };
    return {
      values,
      units: { length, discharge, peakDischarge: discharge, area, volume },
      outputs: {
        lines: writeLines(context.output("lines.gpkg"), mesh, lines, figures),
        hydrograph: writeCsv(
          context.output("hydrograph.csv"),
          ["line", "time", "discharge", "area"],
          rows,
        ),
        profile: writeCsv(context.output("profile.csv"), headers, profileRows(profiles)),
      },
      charts: [first, hydrograph, ...rest].flatMap((chart) => chart || []),
      notes,
      next: mesh.roles.depth && [
        { label: "Map the greatest depth", tool: "mesh.rasterize", params: deepest },
      ],
    };
  },
});
