import type { Chart, Series } from "../../../contract/chart.ts";
import { brief, formatNumber } from "../../../common/numbers.ts";
import { ternaryChart, ternaryPoints } from "../../../graphics/charts/ternary.ts";
import { closeRing } from "../../../math/geometry/geometry.ts";
import { histogram } from "../../../math/statistics/statistics.ts";
import { boxOf, GREY, INK, MAX_PANELS, shareAxis, sourceColour } from "./chart-parts.ts";
import { listNames } from "../../../io/table/index.ts";
import type { Group } from "../formats/data.ts";
import { Hull } from "../methods/hull.ts";
import type { SavedHull } from "../formats/region-tables.ts";
import type { Region, RegionRequest } from "../methods/region.ts";
import type { Drawn } from "../methods/share-statistics.ts";

/** Above this many solutions, their density is drawn. It is also the size of the sample behind the charts. */
export const MAX_SCATTERED = 50_000;
const MAX_POINTS = 1500;
const DENSITY_CELLS = 40;
const MAX_BOXES = 60;
const [REGION, OUTLINE] = ["#3f9fb5", "#d5402b"];

export interface RegionView extends RegionRequest {
  sources: string[];
  feasible: number;
  means: number[];
  region?: Region;
  drawn: Drawn[];
  /** Why the solutions spread less than the shares are in doubt. */
  caveat?: string;
}

/** For sources that enter every combination with the same row, be it a sample or a stated mean. */
export function loneCaveat(sources: Group[]): string | undefined {
  const lone = sources.filter(({ samples }) => samples.length === 1).map(({ name }) => name);
  if (lone.length === 0) return undefined;
  return `The spread is too narrow for the shares' own, since only one sample or mean of ${listNames(lone)} is used.`;
}

const withCaveat = (caption: string, { caveat }: RegionView) =>
  caveat ? `${caption} ${caveat}` : caption;

type Project = (mixtures: number[][]) => { x: number[]; y: number[] };

/** The percent of the solutions in each cell of the unit square. */
function densityOf({ x, y }: ReturnType<Project>): Series {
  const centres = Array.from({ length: DENSITY_CELLS }, (_, i) => (i + 0.5) / DENSITY_CELLS);
  const counts = centres.map(() => centres.map(() => 0));
  const cellOf = (share: number) => Math.min(DENSITY_CELLS - 1, Math.floor(share * DENSITY_CELLS));
  x.forEach((across, i) => counts[cellOf(y[i])][cellOf(across)]++);
  const values = counts.map((row) =>
    row.map((count) => (count ? brief((100 * count) / x.length) : null)),
  );
  return {
    type: "heatmap",
    name: "Solutions in the cell (%)",
    x: centres,
    y: centres,
    values,
    ramp: "blues",
    min: 0,
  };
}

function regionSeries(
  { drawn, feasible, means, region }: RegionView,
  project: Project,
  outline: ReturnType<Project>,
): Series[] {
  const sharesOf = (solutions: Drawn[]) => project(solutions.map(({ shares }) => shares));
  const shown = drawn.slice(0, MAX_POINTS);
  const cloud: Series[] =
    feasible > MAX_SCATTERED
      ? [densityOf(sharesOf(drawn))]
      : [
          {
            type: "points",
            name: "Outside",
            colour: GREY,
            size: 3,
            ...sharesOf(shown.filter(({ inRegion }) => !inRegion)),
          },
          {
            type: "points",
            name: "Inside",
            colour: REGION,
            size: 3,
            ...sharesOf(shown.filter(({ inRegion }) => inRegion)),
          },
        ];
  return [
    ...cloud,
    ...(region
      ? [{ type: "line", name: "Hull", colour: OUTLINE, onTop: true, ...outline } as const]
      : []),
    { type: "points", name: "Mean", colour: INK, shape: "diamond", size: 12, ...project([means]) },
  ];
}

function captionOf({ feasible, drawn, region }: RegionView): string {
  const shown = Math.min(MAX_POINTS, drawn.length);
  const thinned =
    feasible > shown && feasible <= MAX_SCATTERED
      ? ` A random ${formatNumber(shown)} are drawn.`
      : "";
  return `The region holds ${formatNumber(region?.size ?? 0)} of ${formatNumber(feasible)} feasible solutions.${thinned}`;
}

const shortened = (share: number) => Math.round(1e4 * share) / 1e4;

const inPlane =
  ([across, up]: number[]): Project =>
  (mixtures) => ({
    x: mixtures.map((shares) => shortened(shares[across])),
    y: mixtures.map((shares) => shortened(shares[up])),
  });

const ringOf = (corners: number[][] = []) => (corners.length > 0 ? closeRing(corners) : []);

export function regionChart(
  view: RegionView,
  title = `${view.confidence} % confidence region`,
): Chart {
  const { sources, axes } = view;
  return {
    title,
    caption: withCaveat(captionOf(view), view),
    x: shareAxis(sources[axes[0]]),
    y: shareAxis(sources[axes[1]]),
    equalScales: true,
    series: regionSeries(view, inPlane(axes), inPlane([0, 1])(ringOf(view.region?.hull))),
  };
}

/** The hull of this run among those of earlier ones. */
export function overlayChart(view: RegionView, solver: string, earlier: SavedHull[]): Chart {
  const hulls = [...earlier, { solver, corners: view.region?.hull ?? [] }];
  const series = hulls.map(({ solver, corners }, i): Series => {
    const run = i === earlier.length ? "This run" : `Run ${i + 1}`;
    const name = solver ? `${run} (${solver})` : run;
    return { type: "line", name, dashed: i < earlier.length, ...inPlane([0, 1])(ringOf(corners)) };
  });
  return { ...regionChart(view, "Regions of several runs"), caption: view.caveat, series };
}

/** For three sources. Shares that do not sum to 1 are scaled, and their hull is then that of the drawn ones. */
export function triangleChart(view: RegionView, sumToOne: boolean): Chart {
  const [across, up] = view.axes;
  const mixtureAt = ([x, y]: number[]) =>
    [0, 1, 2].map((j) => (j === across ? x : j === up ? y : 1 - x - y));
  const outline = sumToOne
    ? ternaryPoints(ringOf(view.region?.hull).map(mixtureAt))
    : drawnOutline(view.drawn);
  const series = regionSeries(view, ternaryPoints, outline);
  const chart = ternaryChart("The region among all three sources", view.sources, series);
  return { ...chart, caption: view.caveat ?? chart.caption };
}

function drawnOutline(drawn: Drawn[]): ReturnType<Project> {
  const { x, y } = ternaryPoints(
    drawn.filter(({ inRegion }) => inRegion).map(({ shares }) => shares),
  );
  const hull = new Hull();
  x.forEach((across, i) => hull.add(across, y[i]));
  const ring = ringOf(hull.close());
  return { x: ring.map(([x]) => x), y: ring.map(([, y]) => y) };
}

function sampleCaption({ drawn, feasible }: RegionView): string {
  return drawn.length < feasible
    ? `From a random ${formatNumber(drawn.length)} of the feasible solutions.`
    : "From all feasible solutions.";
}

export function shareHistograms(view: RegionView): Chart[] {
  const { drawn, sources, means } = view;
  return sources.slice(0, MAX_PANELS).map((source, j) => {
    const { edges, counts } = histogram(
      drawn.map(({ shares }) => shares[j]),
      25,
      [0, 1],
    );
    const percents = counts.map((count) => brief((100 * count) / drawn.length));
    return {
      title: `Share of ${source}`,
      caption: withCaveat(sampleCaption(view), view),
      x: shareAxis(source),
      y: { label: "Solutions", unit: "%" },
      series: [{ type: "histogram", edges, counts: percents, colour: sourceColour(j) }],
      rules: [{ axis: "x", value: means[j], label: `Mean ${formatNumber(means[j], 3)}` }],
    };
  });
}

export function targetBoxes(view: RegionView, targets: string[]): Chart {
  const categories = targets.slice(0, MAX_BOXES);
  const byTarget = targets.map((): number[][] => []);
  for (const { target, shares } of view.drawn) byTarget[target].push(shares);
  const cut = targets.length > MAX_BOXES ? ` These are the first ${MAX_BOXES} targets.` : "";
  return {
    title: "Shares by target",
    caption: withCaveat(`${sampleCaption(view)} The whiskers reach the extremes.${cut}`, view),
    x: { label: "", categories },
    y: { label: "Share", min: 0, max: 1 },
    series: view.sources.map((name, j) => ({
      type: "boxes",
      name,
      colour: sourceColour(j),
      boxes: categories.map((_, k) => boxOf(byTarget[k].map((shares) => shares[j]))),
    })),
  };
}
