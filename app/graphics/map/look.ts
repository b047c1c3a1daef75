// All that it takes to draw a layer and its legend, at one moment.
import type { Extent } from "../../contract/data.ts";
import type { Layer } from "../../contract/project.ts";
import type { ColourBar, LegendEntry, ResolvedScale } from "../scales.ts";
import type { LayerStatistics, Shown, SourceInfo, Variable } from "../../contract/services/map.ts";
import type { ColourScale, Style } from "../../contract/style.ts";
import type { Mark } from "./marks.ts";

export interface LayerData {
  /** Changes whenever the engine would answer differently: another file, CRS or more of it read. */
  key: string;
  shown: Shown;
  info: SourceInfo;
  /** In the map's CRS. */
  extent: Extent | null;
  statistics: Map<Variable, LayerStatistics>;
}

export interface Look<S extends Style = Style> extends LayerData {
  /** With its defaults filled in. */
  style: S & { scale: ColourScale };
  scale: ResolvedScale;
  /** For a layer that changes with time: an ISO date, or a number of seconds. */
  time?: string;
}

export interface LegendRow {
  label: string;
  mark: Mark;
  /** What a page has to show for this row to be listed there. Without a key, it always is. */
  key?: string;
}

export interface LegendSection {
  /** The band or field, with its unit. */
  caption: string;
  bar?: ColourBar;
  rows: LegendRow[];
}

export type StyledLayer = Pick<Layer, "id" | "source" | "style">;

/** How one kind of layer is styled where nobody has chosen, and what its legend says. */
export interface Styling<S extends Style = Style> {
  /** The layer's style or a default, without what its data cannot serve, such as a lost field. */
  styleOf(layer: StyledLayer, info: SourceInfo): S;
  /** The bands or fields whose statistics it takes to draw in this style. */
  variablesOf(style: S): Variable[];
  /** The one of them that the colour scale is of. */
  colouredBy(style: S): Variable | undefined;
  defaultScale(layer: StyledLayer, style: S, info: SourceInfo, of?: LayerStatistics): ColourScale;
  legendOf(look: Look<S>): LegendSection[];
}

export const entryKey = (scale: ResolvedScale, entry: LegendEntry) =>
  `entry ${scale.entries.indexOf(entry)}`;

/** The key of the legend's row, or of its bar, that explains a place in a scale's palette. */
export function placeKey({ bar, entries, palette }: ResolvedScale, place: number): string {
  if (place < 0) return "no value";
  if (bar) return entries.length > 0 && place === palette.length - 1 ? "entry 0" : "bar";
  return `entry ${Math.min(place, entries.length - 1)}`;
}

const MAX_LEGEND_ROWS = 16;

/** A section cut to the length that a legend can take, and the number of rows left out. */
export function shortened(section: LegendSection): LegendSection & { more: number } {
  const rows = section.rows.slice(0, MAX_LEGEND_ROWS);
  return { ...section, rows, more: section.rows.length - rows.length };
}

/** A legend under its layer's name, which a layer with one symbol has beside that symbol. */
export function titledLegend(name: string, sections: LegendSection[]) {
  const [first, ...rest] = sections;
  if (first.rows[0]?.label !== "") return { title: name, sections };
  return {
    title: "",
    sections: [{ ...first, rows: [{ ...first.rows[0], label: name }] }, ...rest],
  };
}
