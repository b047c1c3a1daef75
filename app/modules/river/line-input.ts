// The line that river tools measure along: its parameters, and how it shows on maps and charts.
import { Refusal } from "../../common/errors.ts";
import { silent, type Feedback } from "../../common/feedback.ts";
import { formatNumber } from "../../common/numbers.ts";
import type { Chart } from "../../contract/chart.ts";
import type { Crs, Extent, Source } from "../../contract/data.ts";
import type { Params } from "../../contract/param-spec.ts";
import type { ContextLayer } from "../../contract/result.ts";
import type { VectorStyle } from "../../contract/style.ts";
import { linesOf } from "../../math/geometry/geometry.ts";
import { boundsOf } from "../../math/grid/grid.ts";
import { fitLine, type LineFit } from "../../math/statistics/line-fit.ts";
import { SurfaceUnder } from "../../sdk/clouds/surface-under.ts";
import { opened, resolveUse, sourceOf, type Placed } from "../../sdk/inputs/input.ts";
import type { HeightsInput } from "../../sdk/inputs/raster.ts";
import { openVectorInput, type VectorInput } from "../../sdk/inputs/vector.ts";
import { p, type Common } from "../../sdk/params.ts";
import { joinEndToStart } from "./methods/join-parts.ts";
import { RiverLine } from "./methods/river-line.ts";

/** It is already turned, if the user asked for that. */
export type LineInput = RiverLine & Placed & { source: Source; isReversed: boolean };

export const RIVER_LINE_STYLE = {
  kind: "vector",
  scale: { type: "single", colour: "#0b4f9e" },
  size: 2,
  arrows: true,
  stationTicks: true,
} as const satisfies VectorStyle;

const TRACK_POINTS = 300;

function onlyLine(layer: VectorInput, isReversed: boolean): RiverLine {
  const parts = [...layer.features()]
    .flatMap(({ geometry }) => linesOf(geometry))
    .filter((part) => part.some(([x, y]) => x !== part[0][0] || y !== part[0][1]));
  if (parts.length === 0) {
    throw new Refusal(`${layer.name} holds no line. Choose a layer with one line along the river.`);
  }
  const positions = joinEndToStart(parts);
  if (positions) return new RiverLine(isReversed ? [...positions].reverse() : positions);
  throw new Refusal(
    `${layer.name} must hold one line, but its ${parts.length} parts do not follow on from one another: ` +
      "they fork, leave a gap or run against each other. Select the main channel's parts, or draw it as one line.",
  );
}

/**
 * The parameters `line` and `reverse`.
 * @param onMapOf the input onto whose map the line is brought; of several, the first that is given
 * @param options such as `{ optional: true }` or another `help`, for `line`
 */
export function lineParams<const O extends Partial<Common> = Record<never, never>>(
  onMapOf: string | readonly string[],
  options: O = {} as O,
) {
  const spec = {
    label: "River line",
    help: "One line along the river, drawn downstream, such as its centreline. Stations count from its start.",
    geometry: "line" as const,
    role: "centreline" as const,
    needs: { with: onMapOf },
    ...options,
  };
  const line = opened(p.path(["vector"], spec), async (path, scope): Promise<LineInput> => {
    const use = await resolveUse(spec.needs, scope);
    // A list of rasters lies on the map of its first.
    const [other] = [use.with].flat();
    const source = sourceOf("vector", path as string, {}, scope);
    const layer = await openVectorInput(
      source,
      { ...use, with: other, only: "line" },
      scope.context,
    );
    const isReversed = scope.stored<boolean>("reverse") ?? false;
    const river = onlyLine(layer, isReversed);
    const footprint = (): Extent => boundsOf(river.x, river.y);
    const { name, crs } = layer;
    return Object.assign(river, { name, crs, source, isReversed, footprint });
  });
  const reverse = p.boolean({
    label: "Reverse the line",
    help: "For a line that was drawn upstream.",
    default: false,
  });
  return { line, reverse };
}

/** The parameters with which a next step measures along the same line. */
export const sameLine = ({ source, isReversed }: LineInput): Params => ({
  line: source.path,
  reverse: isReversed,
});

/** The input line above a result. A reversed one has no arrows or ticks, which would follow the file. */
export function lineLayer({ source, isReversed }: LineInput): ContextLayer {
  const style = { ...RIVER_LINE_STYLE, arrows: !isReversed, stationTicks: !isReversed };
  return { label: "River line", source, place: "above", style };
}

/** For a chart against station, so that the map shares its cursor. */
export function trackOf(line: RiverLine, crs: Crs | null): NonNullable<Chart["track"]> {
  const stations =
    line.x.length <= TRACK_POINTS
      ? [...line.vertexStations]
      : Array.from({ length: TRACK_POINTS }, (_, i) => (i * line.length) / (TRACK_POINTS - 1));
  const points = stations.map((station) => line.pointAt(station));
  const rounded = (value: number) => Math.round(value * 1e4) / 1e4;
  return {
    crs,
    stations: stations.map(rounded),
    x: points.map(([x]) => rounded(x)),
    y: points.map(([, y]) => rounded(y)),
  };
}

/** The least-squares line of height on station. `slope` is positive where the river falls. */
export function fitSlope(
  stations: ArrayLike<number>,
  heights: ArrayLike<number>,
  unit: string,
  line: Pick<LineInput, "name" | "isReversed">,
  feedback: Feedback,
): { slope: number; fit: LineFit } {
  const fit = fitLine(stations, heights);
  const rise = fit.slope * (stations[stations.length - 1] - stations[0]);
  // Sampling level ground leaves a slope of rounding errors.
  if (rise > 1e-9) {
    feedback.warn(
      `${line.name} runs uphill: the heights along it rise by ${formatNumber(rise)} ${unit} from start to end. If the river ` +
        `flows the other way, turn ${line.isReversed ? "off" : "on"} “Reverse the line” ("reverse"), since the result depends on it.`,
    );
  }
  return { slope: 0 - fit.slope, fit };
}

/** For a tool that depends on the direction of flow, but does not measure the slope. */
export function warnIfUphill(line: LineInput, dem: HeightsInput, feedback: Feedback): void {
  const stations = line.stations(line.length / TRACK_POINTS);
  const [x, y] = [0, 1].map((axis) => stations.map((station) => line.pointAt(station)[axis]));
  const heights = new SurfaceUnder(dem, line, "bilinear", silent).valuesAt(x, y);
  const kept = (column: Float64Array) => column.filter((_, i) => !Number.isNaN(heights[i]));
  fitSlope(kept(stations), kept(heights), dem.heights.symbol, line, feedback);
}
