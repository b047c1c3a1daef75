// A figure's page: its title, a grid of panels, and the notes at its foot. Lengths are in points.
import { Refusal } from "../../common/errors.ts";
import { mostHeightOf, panelLetter } from "../../common/figures.ts";
import type { PageFigure } from "../../contract/figure.ts";
import { POINTS_PER_MM, placed, type Drawing } from "../map/svg.ts";
import { planRow, type Cell } from "./row.ts";
import { stacked, textBlock } from "./text.ts";

export interface PageContent {
  cells: Cell[];
  /** Such as the CRS. */
  credits: string;
  /** They are printed on the page, so that no copy of it passes for current. */
  warnings: string[];
}

const WARNING_RED = "#b3261e";
const LEAST_ROW_EMS = 5;

/** 8 points at a journal's widths, and more on a larger page. */
export const fontSizeOf = ({ width }: PageFigure) => (width <= 190 ? 8 : Math.max(9, width / 30));

/** A page with no height of its own goes into a manuscript, and needs no margin. */
function marginOf({ width, height }: PageFigure): number {
  return POINTS_PER_MM * (height === undefined ? 1 : Math.min(10, 0.04 * Math.min(width, height)));
}

/** The panels' places, row by row. Those of a short last row share the whole width. */
function rowsOf({ panels, columns }: PageFigure): number[][] {
  const places = [...panels.keys()];
  return places
    .filter((index) => index % columns === 0)
    .map((first) => places.slice(first, first + columns));
}

/** The most room that a panel can get, for which its data has to be sharp. */
export function panelRoom(figure: PageFigure, index: number): { width: number; height: number } {
  const across = rowsOf(figure)[Math.floor(index / figure.columns)].length;
  return {
    width: (POINTS_PER_MM * figure.width - 2 * marginOf(figure)) / across,
    height: POINTS_PER_MM * mostHeightOf(figure),
  };
}

export function paintPage(figure: PageFigure, { cells, credits, warnings }: PageContent): Drawing {
  const [em, margin] = [fontSizeOf(figure), marginOf(figure)];
  const width = POINTS_PER_MM * figure.width - 2 * margin;
  const gap = 0.8 * em;
  const head = [
    textBlock(figure.title, width, 1.35 * em, { bold: true }),
    textBlock(warnings.join(" "), width, em, { bold: true, colour: WARNING_RED }),
  ];
  const foot = textBlock(credits, width, 0.85 * em);
  const lettered = cells.map((cell, index) =>
    cells.length > 1 ? { ...cell, heading: `${panelLetter(index)} ${cell.heading}` } : cell,
  );
  const rows = rowsOf(figure).map((places) =>
    planRow(
      places.map((index) => lettered[index]),
      { width, em, legend: figure.legend, isAlone: cells.length === 1 },
    ),
  );

  // Lettering keeps its size. Where the page is too low, the maps and charts give way alike.
  const whole = POINTS_PER_MM * mostHeightOf(figure) - 2 * margin;
  const fixed = [...head, foot, ...rows.map((row) => ({ height: row.fixedHeight }))]
    .filter(({ height }) => height > 0)
    .reduce((sum, { height }) => sum + height + gap, 0);
  const wanted = rows.reduce((sum, row) => sum + row.wantedHeight, 0);
  const share = Math.min((whole - fixed) / wanted, figure.height === undefined ? 1 : Infinity);
  const drawn = rows.map(
    (row) =>
      whole - fixed > rows.length * LEAST_ROW_EMS * em && row.paint(share * row.wantedHeight),
  );
  if (!drawn.every((row): row is Drawing => Boolean(row))) {
    throw new Refusal(
      "The page leaves no room for the panels. Enlarge it, change the columns, or leave out the legend.",
    );
  }
  const content = stacked([...head, ...drawn, foot], gap);
  // Whole millimetres are what a journal's form asks for.
  const millimetres = figure.height ?? Math.ceil((content.height + 2 * margin) / POINTS_PER_MM);
  return {
    svg: placed(content.svg, margin, margin),
    width: POINTS_PER_MM * figure.width,
    height: POINTS_PER_MM * millimetres,
  };
}
