// All that it takes to draw a layer and its legend, at one moment.
import type { Extent } from "../../contract/data.ts";
import type { ColourBar, ResolvedScale } from "../scales.ts";
import type {
  LayerStatistics,
  Shown,
  SourceInfo,
  Variable,
} from "../../contract/services/map.ts";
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
}

export interface LegendRow {
  label: string;
  mark: Mark;
}

export interface LegendSection {
  /** The band or field, with its unit. */
  caption: string;
  bar?: ColourBar;
  rows: LegendRow[];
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
