import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import type { VectorStyle } from "../../../contract/style.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { krigingStep } from "../display/kriging-step.ts";
import {
  coordinateParams,
  proposePlaces,
  readPlaces,
  writeSamplePoints,
} from "../../../sdk/sample-points.ts";
import type { Places, SampleField } from "../../../sdk/sample-points.ts";
import { listNames, quoted } from "../../../io/table/index.ts";
import {
  Moments,
  percentile,
  sortedValid,
  type Summary,
} from "../../../math/statistics/statistics.ts";
import {
  DEGREE_SCALE,
  depthCharts,
  isLogarithmic,
  profileChart,
} from "../display/profile-charts.ts";
import { profileParams, proposeColumns, readProfiles } from "../formats/profile-inputs.ts";
import type { ProfileTable, Quantity } from "../formats/profile-inputs.ts";
import { valueAt } from "../methods/profiles.ts";
import { refuseWhere } from "../formats/samples.ts";

function fieldNames({ depths, names }: { depths: number[]; names?: string[] }): string[] {
  const repeated = depths.find((depth, i) => depths.indexOf(depth) < i);
  if (repeated !== undefined) {
    throw new Refusal(
      `The depth ${repeated} is repeated among the depths. List each once.`,
      "depths",
    );
  }
  if (!names?.length)
    return depths.map((depth) => `at_${depth}`.replace(".", "_").replaceAll("-", "m"));
  if (names.length !== depths.length) {
    throw new Refusal(
      `There are ${names.length} names for ${depths.length} depths. Give one for each.`,
      "names",
    );
  }
  const keys = ["sample", "", ...names.map((name) => name.trim().toLowerCase())];
  const taken = names.find((_, i) => keys.indexOf(keys[i + 2]) < i + 2);
  if (taken === undefined) return names;
  throw new Refusal(
    `${quoted(taken)} among the field names is repeated, empty or taken by the field "sample". Give each depth a name of its own.`,
    "names",
  );
}

/** Each profile's first row with both coordinates. */
function placedRows({ profiles, rows, data }: ProfileTable, { x, y }: Places, feedback: Feedback) {
  const moved: string[] = [];
  const firsts = profiles.map(({ name }, k) => {
    const [first, ...later] = rows[k].filter((i) => !Number.isNaN(x[i] + y[i]));
    if (first === undefined) {
      throw new Refusal(
        `${data.table.label}: the profile ${quoted(name)} has no coordinates. Give them in one of its rows.`,
      );
    }
    if (later.some((i) => x[i] !== x[first] || y[i] !== y[first])) moved.push(name);
    return first;
  });
  if (moved.length > 0) {
    feedback.warn(
      `The coordinates differ between the rows of ${listNames(moved)}. The first were used.`,
    );
  }
  return firsts;
}

const depthLabel = (depth: number, { depthUnit = "" }: Quantity) =>
  `At ${formatNumber(depth)} ${depthUnit}`.trim();

/** The colours span all depths, so that they keep their meaning when another field is chosen. */
function styleOf(field: string, { kind, unit }: Quantity, all: Summary, log: boolean): VectorStyle {
  const range = all.max > all.min ? { min: all.min, max: all.max } : {};
  const scale =
    kind === "degree" ? DEGREE_SCALE : ({ type: "ramp", ramp: "viridis", log, ...range } as const);
  return { kind: "vector", field, scale, unit, size: 12, labelField: "sample" };
}

export const profilesToPoints = defineTool({
  id: "riverbed.profiles-to-points",
  title: "Profiles to points",
  summary: "Maps the values of depth profiles at chosen depths.",
  help: `Profiles are seldom measured at the same depths. This tool reads each one at the depths that you choose, and makes a point for it with a field for each depth. A depth outside a profile's measured range gives an empty field.

The map shows the first depth. Choose another in the map's legend to see it in the same colours, and click a point to see its profile.`,
  tags: ["depth", "interpolate", "map", "standpipe", "interp_z2shp"],
  params: {
    ...profileParams,
    table: {
      ...profileParams.table,
      fills: { tableOptions: "tableOptions", crs: "crs", xColumn: "xColumn", yColumn: "yColumn" },
    },
    depths: p.list(p.number({ label: "Depth" }), {
      label: "Depths",
      help: "In the unit of the depth column.",
      single: true,
    }),
    crs: p.crs({ label: "Coordinate system", help: "That of the table's coordinates." }),
    interpolation: p.choice({
      label: "Between measurements",
      help: "A logarithmic line suits conductivity, which spans orders of magnitude.",
      options: { linear: "Straight", log: "Straight in the logarithm" },
      default: "linear",
    }),
    names: p.list(p.text({ label: "Name" }), {
      label: "Field names",
      help: "One for each depth. By default 0.15 becomes at_0_15.",
      optional: true,
      advanced: true,
    }),
    ...coordinateParams("table"),
  },
  values: {
    points: { label: "Points", headline: true },
    filled: { label: "Values found", headline: true },
    empty: { label: "Outside the measured depths" },
  },
  outputs: { points: { label: "Values at depth", kind: "vector", show: true, inspect: true } },

  run(params, context) {
    const names = fieldNames(params);
    const read = readProfiles(params, context);
    const { profiles, quantity, data } = read;
    const log = params.interpolation === "log";
    if (log) {
      const problem =
        "is not above 0, so it has no logarithm. Correct it, or use linear interpolation.";
      refuseWhere(data, read.value, (value) => value <= 0, problem);
    }
    const places = readPlaces(data.table, params, context);
    const rows = placedRows(read, places, context);

    const moments = new Moments();
    const fields = params.depths.map((depth, k): SampleField => {
      const values = profiles.map((profile) => valueAt(profile, depth, log));
      moments.add(values);
      return { name: names[k], type: "real", values };
    });
    const all = moments.summary();
    const path = writeSamplePoints(
      context.output("points.gpkg"),
      places,
      [{ name: "sample", type: "text", values: profiles.map(({ name }) => name) }, ...fields],
      { rows, feedback: context },
    );
    const logAxis = log || isLogarithmic(profiles, quantity);
    const style = styleOf(names[0], quantity, all, logAxis);
    style.fieldChoices = names.map((field, k) => ({
      field,
      label: depthLabel(params.depths[k], quantity),
    }));
    return {
      values: {
        points: rows.length,
        filled: all.count,
        empty: rows.length * names.length - all.count,
      },
      outputs: { points: { path, style } },
      charts: depthCharts(profiles, quantity, { log: logAxis, linkedOutput: "points" }),
      next: krigingStep(
        `the values ${depthLabel(params.depths[0], quantity).toLowerCase()}`,
        path,
        names[0],
        rows.length,
        logAxis,
      ),
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("table"), (input) => {
      const { table, proposal } = proposeColumns(input, params);
      const column = proposal.depthColumn && table.column(proposal.depthColumn);
      const sorted = column ? sortedValid(table.read({ numbers: [column] }).numbers(column)) : [];
      const quartiles = [25, 50, 75].map((rank) => Number(percentile(sorted, rank).toPrecision(2)));
      const depths = sorted.length > 0 ? [...new Set(quartiles)] : undefined;
      return { ...proposal, depths, ...proposePlaces(input, table, params) };
    }),

  async inspect(params, { row }, open) {
    const table = (await open("table"))!;
    const { profiles, quantity } = readProfiles({ ...params, table }, silent);
    const profile = profiles[row ?? -1];
    if (!profile) return {};
    const { depths } = params;
    const log = params.interpolation === "log";
    const values = depths.map((depth) => valueAt(profile, depth, log));
    const chart = profileChart(profile, quantity, log);
    chart.series.push({
      type: "points",
      name: "Interpolated",
      shape: "diamond",
      size: 11,
      x: values,
      y: depths,
    });
    const { unit } = quantity;
    const figures = depths.map((depth, i) => ({
      label: depthLabel(depth, quantity),
      value: values[i],
      unit,
    }));
    return { title: profile.name, figures, charts: [chart] };
  },
});
