// The colours of charts, in light and dark.
import type { Series } from "../../contract/chart.ts";

export interface ChartTheme {
  dark: boolean;
  paper: string;
  ink: string;
  muted: string;
  grid: string;
  /** After Okabe and Ito (2008), which colour-blind readers can tell apart. */
  palette: string[];
}

export function chartTheme(dark: boolean): ChartTheme {
  const rest = ["#e69f00", "#009e73", "#cc79a7", "#d55e00", "#8c6bd1", "#a6a028", "#8a949c"];
  const [paper, ink, muted, grid, first] = dark
    ? ["#1b1f23", "#e2e7ea", "#9ba6ae", "#2e353b", "#56b4e9"]
    : ["#ffffff", "#1f272c", "#5c676f", "#e7ebed", "#0072b2"];
  return { dark, paper, ink, muted, grid, palette: [first, ...rest] };
}

/** A chart comes from a project file, and ECharts writes its colours into SVG unescaped. */
export function safeColour(colour: string | undefined): string | undefined {
  return colour && /^[#\w(),.% ]+$/.test(colour) ? colour : undefined;
}

/** From 0 for black to 1 for white. NaN unless the colour is `#rrggbb`. */
export function brightness(colour: string): number {
  const channel = (at: number) => parseInt(colour.slice(at, at + 2), 16) / 255;
  return 0.299 * channel(1) + 0.587 * channel(3) + 0.114 * channel(5);
}

/** Series of one name share a colour, and a band takes that of the line beside it. */
export function seriesColours(all: Series[], theme: ChartTheme): string[] {
  const turns = new Map<string | number, string>();
  const own = all.map((series, i) => {
    const given = safeColour(series.colour);
    if (given) return theme.dark && brightness(given) < 0.22 ? theme.ink : given;
    if (series.type === "heatmap" || series.type === "band") return undefined;
    const key = series.name ?? i;
    if (!turns.has(key)) turns.set(key, theme.palette[turns.size % theme.palette.length]);
    return turns.get(key);
  });
  const namesake = (name?: string) =>
    own.find((colour, i) => colour && name && all[i].name === name);
  return own.map(
    (colour, i) => colour ?? namesake(all[i].name) ?? own[i + 1] ?? own[i - 1] ?? theme.palette[0],
  );
}

/** Lengths of stroke and gap, in pixels. None is like that of a `dashed` line. */
const PATTERNS = [
  [11, 3],
  [2, 2],
  [8, 2, 2, 2],
  [6, 2, 2, 2, 2, 2],
];

/** Where the palette runs out and starts again, lines take a pattern, so the legend tells them apart. */
export function linePatterns(all: Series[]): Map<Series, number[]> {
  const { palette } = chartTheme(false);
  const takers = all.filter(
    ({ type, colour }) => type !== "heatmap" && type !== "band" && !safeColour(colour),
  );
  const keyOf = (series: Series) => series.name ?? series;
  const turns = [...new Set(takers.map(keyOf))];
  const patterns = new Map<Series, number[]>();
  for (const series of takers) {
    const round = Math.floor(turns.indexOf(keyOf(series)) / palette.length);
    const isPlainLine = series.type === "line" && series.name && !series.dashed;
    if (round > 0 && isPlainLine) patterns.set(series, PATTERNS[(round - 1) % PATTERNS.length]);
  }
  return patterns;
}

export const CHART_FONT =
  "'Inter Variable', 'Segoe UI', 'Helvetica Neue', Arial, 'Liberation Sans', sans-serif";
