// One row of a figure's panels, with their headings above and legends below. Lengths are in points.
import { measureMap, paintLegend, paintMap, paintPlate, panelMargins } from "../map/index.ts";
import type { MapData, PanelOptions } from "../map/index.ts";
import { placed, type Drawing } from "../map/svg.ts";
import { textBlock } from "./text.ts";

export interface MapCell {
  heading: string;
  map: MapData;
  options: PanelOptions;
  sharesScale: boolean;
}

/** A chart, which takes any shape. */
export interface ChartCell {
  heading: string;
  wantedHeight(width: number): number;
  paint(width: number, height: number): string;
}

export type Cell = MapCell | ChartCell;

export interface RowPlan {
  /** Of headings and legends. */
  fixedHeight: number;
  /** At which the panels fill the row's width. */
  wantedHeight: number;
  /** Undefined if the panels have no room. */
  paint(panelHeight: number): Drawing | undefined;
}

interface RowLook {
  width: number;
  em: number;
  legend: boolean;
  /** The page's only panel, whose legend may stand beside it. */
  isAlone: boolean;
}

const LEAST_PANEL_EMS = 6;

const isMap = (cell?: Cell): cell is MapCell => cell !== undefined && "map" in cell;

function planLoneMap(cell: MapCell, { width, em }: RowLook): RowPlan {
  const heading = textBlock(cell.heading, width, em, { bold: true });
  const top = heading.height && heading.height + 0.3 * em;
  const { height } = measureMap(cell.map, { width, height: Infinity }, cell.options);
  return {
    fixedHeight: top,
    wantedHeight: height + paintLegend([cell.map], { width, fontSize: em }).height + em,
    paint(panelHeight) {
      const plate = paintPlate({ panels: [cell], width, height: panelHeight, fontSize: em });
      if (!plate) return undefined;
      const svg = heading.svg + placed(plate.svg, (width - plate.width) / 2, top);
      return { svg, width, height: top + plate.height };
    },
  };
}

/** Neighbours that share a colour scale have one legend, under them all. */
function legendGroups(cells: Cell[]): { first: number; maps: MapData[] }[] {
  const groups: ReturnType<typeof legendGroups> = [];
  cells.forEach((cell, index) => {
    if (!isMap(cell)) return;
    const before = cells[index - 1];
    if (cell.sharesScale && isMap(before) && before.sharesScale) groups.at(-1)!.maps.push(cell.map);
    else groups.push({ first: index, maps: [cell.map] });
  });
  return groups;
}

export function planRow(cells: Cell[], look: RowLook): RowPlan {
  const { em } = look;
  if (look.isAlone && look.legend && isMap(cells[0])) return planLoneMap(cells[0], look);
  const gap = 1.2 * em;
  const step = (look.width + gap) / cells.length;
  const width = step - gap;
  const indents = cells.map((cell) =>
    isMap(cell) ? panelMargins(cell.map, cell.options).left : 0,
  );
  const headings = cells.map(({ heading }, i) =>
    textBlock(heading, width - indents[i], em, { bold: true }),
  );
  const headingHeight = Math.max(...headings.map(({ height }) => height && height + 0.2 * em));
  const legends = (look.legend ? legendGroups(cells) : []).map(({ first, maps }) => {
    const room = maps.length * step - gap - indents[first];
    return { first, room, ...paintLegend(maps, { width: room, fontSize: em }) };
  });
  const legendHeight = Math.max(0, ...legends.map(({ height }) => height && height + gap / 3));
  const heightsWanted = cells.map((cell) =>
    isMap(cell)
      ? measureMap(cell.map, { width, height: Infinity }, cell.options).height
      : cell.wantedHeight(width) - legendHeight,
  );

  function paint(height: number): Drawing | undefined {
    if (Math.min(width, height + legendHeight) < LEAST_PANEL_EMS * em) return undefined;
    const panels = cells.map((cell): Drawing => {
      if (isMap(cell)) return paintMap(cell.map, { width, height }, cell.options);
      return { svg: cell.paint(width, height + legendHeight), width, height };
    });
    // A map that the height keeps from filling its column stands in the middle of it.
    const insets = panels.map((panel) => (width - panel.width) / 2);
    const parts = panels.map((panel, i) => {
      const left = i * step + insets[i];
      const heading = textBlock(cells[i].heading, width - indents[i] - insets[i], em, {
        bold: true,
      });
      const fits = heading.height === headings[i].height;
      return (
        placed(fits ? heading.svg : headings[i].svg, (fits ? left : i * step) + indents[i], 0) +
        placed(panel.svg, left, headingHeight)
      );
    });
    for (const legend of legends) {
      const { first, room } = legend;
      const left = first * step + indents[first] + Math.min(insets[first], room - legend.width);
      parts.push(placed(legend.svg, left, headingHeight + panels[first].height + gap / 3));
    }
    const tallest = Math.max(...panels.map((panel) => panel.height));
    return {
      svg: parts.join(""),
      width: look.width,
      height: headingHeight + tallest + legendHeight,
    };
  }
  return {
    fixedHeight: headingHeight + legendHeight,
    wantedHeight: Math.max(...heightsWanted),
    paint,
  };
}
