import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { silent } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { depthCharts, isLogarithmic, profileChart } from "../display/profile-charts.ts";
import { profileParams, proposeColumns, readProfiles } from "../formats/profile-inputs.ts";
import { bottomOf, meanBetween, topOf, type Profile } from "../methods/profiles.ts";

function summaryRow(profile: Profile) {
  const { count, min, max } = summarise(profile.values);
  const [top, bottom] = [topOf(profile), bottomOf(profile)];
  return [profile.name, count, top, bottom, min, max, meanBetween(profile, top, bottom)];
}

export const profiles = defineTool({
  id: "riverbed.profiles",
  title: "Depth profiles",
  summary: "Draws a quantity against depth for each sample, and gives its mean over the depth.",
  help: `Rows with the same sample name are one profile, wherever they stand in the table. A profile is a straight line between its measurements, and is never extended beyond them. Values at the same depth are replaced by their mean.

Names such as "A-us before" are read as site, position and campaign. Each site then gets a chart of its own, with a colour for each position and a marker for each campaign.`,
  tags: ["depth", "standpipe", "oxygen", "conductivity", "clogging", "cd_profiles"],
  params: {
    ...profileParams,
    valueScale: p.choice({
      label: "Axis of the quantity",
      help: "It changes only the charts.",
      options: { auto: "Logarithmic for conductivity", linear: "Linear", log: "Logarithmic" },
      default: "auto",
      advanced: true,
    }),
  },
  values: {
    profiles: { label: "Profiles", headline: true },
    measurements: { label: "Measurements", headline: true },
  },
  outputs: {
    summary: { label: "Summary by profile", kind: "table", show: true, inspect: true },
    series: { label: "Profiles as drawn", kind: "table" },
  },

  run(params, context) {
    const { profiles, quantity } = readProfiles(params, context);
    const series = profiles.flatMap(({ name, depths, values }) =>
      depths.map((depth, i) => [name, depth, values[i]]),
    );
    const log = isLogarithmic(profiles, quantity, params.valueScale);
    return {
      values: { profiles: profiles.length, measurements: series.length },
      outputs: {
        series: writeCsv(context.output("series.csv"), ["sample", "depth", "value"], series),
        summary: writeCsv(
          context.output("summary.csv"),
          ["sample", "count", "depth_top", "depth_bottom", "min", "max", "depth_mean"],
          profiles.map(summaryRow),
        ),
      },
      charts: depthCharts(profiles, quantity, { log, linkedOutput: "summary" }),
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("table"), (input) => proposeColumns(input, params).proposal),

  async inspect(params, { row }, open) {
    const table = (await open("table"))!;
    const { profiles, quantity } = readProfiles({ ...params, table }, silent);
    const profile = profiles[row ?? -1];
    const log = isLogarithmic(profiles, quantity, params.valueScale);
    return profile ? { charts: [profileChart(profile, quantity, log)] } : {};
  },
});
