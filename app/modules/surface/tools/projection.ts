import { defineTool } from "../../../sdk/tool.ts";
import { writeCsvColumns } from "../../../io/table/index.ts";
import { axis, bandOf, lineOf } from "../display/charts.ts";
import { across, lineStatistics } from "../methods/lines.ts";
import { alongParam, measuredSurfaceParam } from "../params.ts";

export const projection = defineTool({
  id: "surface.projection",
  title: "Mean profile",
  summary: "Averages each column or row of a surface into one profile.",
  help: `Gives the count, mean, standard deviation, least and greatest height of each line. It brings out a step or groove that runs along the lines, and averages the noise away.`,
  tags: ["projection", "average", "line statistics"],
  params: { surface: measuredSurfaceParam, along: alongParam },
  values: { lines: { label: "Lines", headline: true } },
  outputs: { profile: { label: "Statistics of each line", kind: "table" } },

  run({ surface, along }, context) {
    const { position, count, mean, stdDev, min, max } = lineStatistics(surface, along);
    const columns = Object.entries({ position, count, mean, std_dev: stdDev, min, max });
    return {
      values: { lines: position.length },
      outputs: { profile: writeCsvColumns(context.output("profile.csv"), columns) },
      charts: [
        {
          title: `Mean of each line along ${along}`,
          x: axis(across(along), surface.xyUnit),
          y: axis("Height", surface.zUnit),
          series: [bandOf(position, min, max), lineOf("Mean", position, mean)],
        },
      ],
    };
  },
});
