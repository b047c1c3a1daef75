// Runs the z-score filter over a cloud of any size, in three passes, and writes what it leaves.
import type { Chart } from "../../contract/chart.ts";
import { counted } from "../../common/numbers.ts";
import { step, type Feedback } from "../../common/feedback.ts";
import { p } from "../../sdk/params.ts";
import type { CloudStyle } from "../../contract/style.ts";
import type { ToolContext } from "../../sdk/tool.ts";
import {
  blockSpread,
  flatExtent,
  noteSurvey,
  recycling,
  unfilledRows,
  unitsOf,
  XYZ,
} from "../../io/cloud/index.ts";
import type { Batch, Cloud, CloudOutputOptions } from "../../io/cloud/index.ts";
import {
  addToHistogram,
  emptyHistogram,
  Moments,
  type Histogram,
} from "../../math/statistics/statistics.ts";
import { noPointsLeft } from "../../sdk/clouds/index.ts";
import { saveTallied, SideCloud } from "./clouds.ts";
import { ZScoreFilter, type ZScoreLimits } from "./methods/z-scores.ts";

const sigmas = { unit: "standard deviations", min: 0, default: 3 } as const;

export const sigmaParams = {
  globalSigmas: p.number({
    label: "Limit in the whole cloud",
    help: "Heights further than this from the mean of all points are removed. 0 turns it off.",
    ...sigmas,
  }),
  localSigmas: p.number({
    label: "Limit in a cell",
    help: "Then heights further than this from the mean of their cell. 0 turns it off.",
    ...sigmas,
  }),
};

const REMOVED_COLOUR = "#e31a1c";
export const REMOVED_STYLE: CloudStyle = {
  kind: "cloud",
  scale: { type: "single", colour: REMOVED_COLOUR },
  size: 5,
};

const BINS = 60;

const coordinatesOf = (batch: Batch) =>
  [batch.column("x"), batch.column("y"), batch.column("z")] as const;

/** `removed` are rising places. */
function without(batch: Batch, removed: Uint32Array): Batch {
  if (removed.length === 0) return batch;
  const rows = unfilledRows(batch.count - removed.length);
  for (let gap = 0, row = 0; gap <= removed.length; gap++) {
    const end = gap < removed.length ? removed[gap] - gap : rows.length;
    for (; row < end; row++) rows[row] = row + gap;
  }
  return batch.select(rows);
}

function prepareFilter(cloud: Cloud, limits: ZScoreLimits, feedback: Feedback) {
  const readCoordinates = (part: Feedback) =>
    recycling(cloud.batches({ attributes: XYZ, feedback: part }));
  const moments = new Moments();
  const spreads = Array.from(
    readCoordinates(step(feedback, 0, 0.5, "Measuring heights")),
    (batch) => {
      moments.add(batch.column("z"));
      return blockSpread(batch, cloud);
    },
  );
  const { points, bounds } = noteSurvey(cloud, spreads);
  if (points === 0) throw noPointsLeft(cloud);
  const heights = moments.summary();
  const filter = new ZScoreFilter(limits, heights, flatExtent(bounds));
  if (!filter.isLocal) return { filter, heights };

  for (const batch of readCoordinates(step(feedback, 0.5, 1))) {
    filter.learn(...coordinatesOf(batch));
  }
  const safeShare = filter.settle();
  if (safeShare > 0.5) {
    feedback.warn(
      `In ${cloud.name}, ${Math.round(100 * safeShare)}% of the points lie in cells too small to lose any: at ${limits.localSigmas} standard ` +
        `deviations a cell needs ${counted(Math.floor(limits.localSigmas ** 2) + 2, "point")} before it can lose one. Larger cells would filter more.`,
    );
  }
  return { filter, heights };
}

function heightChart(
  cloud: Cloud,
  all: Histogram,
  removed: Histogram,
  filter: ZScoreFilter,
): Chart {
  const limits = [filter.low, filter.high].filter(Number.isFinite);
  return {
    title: "Heights, and those that were removed",
    caption: "The dashed lines are the limits for the whole cloud.",
    x: { label: "Height", unit: unitsOf(cloud).verticalSymbol },
    y: { label: "Points", log: true, min: 0.5 },
    series: [
      { type: "histogram", name: "All", ...all },
      { type: "histogram", name: "Removed", colour: REMOVED_COLOUR, ...removed },
    ],
    rules: limits.map((value) => ({ axis: "x", value })),
  };
}

export interface DenoiseRequest {
  /** Of the two files, without their endings. */
  name: string;
  removedName: string;
  feedback: Feedback;
}

export function denoise(
  cloud: Cloud,
  options: ZScoreLimits & CloudOutputOptions,
  context: ToolContext,
  { name, removedName, feedback }: DenoiseRequest,
) {
  const { filter, heights } = prepareFilter(cloud, options, step(feedback, 0, 0.5));
  const [allHeights, removedHeights] = [0, 1].map(() =>
    emptyHistogram(BINS, [heights.min, heights.max]),
  );
  const removedRows: Uint32Array[] = [];
  const removedFile = new SideCloud(cloud, options, context, removedName);
  let removedGlobal = 0;

  function edit(batch: Batch, block: number): Batch {
    const { removed, global } = filter.judge(...coordinatesOf(batch));
    removedRows[block] = removed;
    removedGlobal += global;
    addToHistogram(allHeights, batch.column("z"));
    if (removed.length > 0) {
      const strays = batch.select(removed);
      addToHistogram(removedHeights, strays.column("z"));
      removedFile.write(strays);
    }
    return without(batch, removed);
  }
  const saved = saveTallied(cloud, options, context, {
    name,
    edit,
    feedback: step(feedback, 0.5, 1),
  });
  const removed = removedFile.close();

  /** The kept points of this cloud, or of the same one with other attributes. They are unrounded. */
  const sameSelectionOf = (source: Cloud): Cloud => ({
    ...source,
    selection: undefined,
    *batches(reading = {}) {
      let place = 0;
      for (const batch of source.batches(reading)) {
        yield without(batch, removedRows[reading.blocks?.[place] ?? place]);
        place++;
      }
    },
  });
  const kept = sameSelectionOf(cloud);
  noteSurvey(kept, saved.spreads);
  return {
    ...saved,
    kept,
    sameSelectionOf,
    removed: { all: removed.points, global: removedGlobal, path: removed.path },
    chart: heightChart(cloud, allHeights, removedHeights, filter),
  };
}
