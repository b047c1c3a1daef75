// Buffer basins, on the cells and in the ini.
import { Refusal } from "../../../common/errors.ts";
import type { Feedback } from "../../../common/feedback.ts";
import type { Position } from "../../../contract/geometry.ts";
import { cellIndexer, type Grid } from "../../../math/grid/grid.ts";
import {
  EXTENSION_OFFSET,
  isLand,
  MAX_BUFFERS,
  NO_CELL,
  type IniSettings,
} from "../../erosion/index.ts";
import { burn } from "../layers/shapes.ts";
import type { AttributesOf, BASIN_DESIGN } from "../layers/specs.ts";
import type { Layer, Shape } from "../layers/vectors.ts";

export type BasinShape = Shape<AttributesOf<"buffers">>;

const DESIGN_KEYS: Record<keyof typeof BASIN_DESIGN, string> = {
  volume: "volume",
  dam_height: "height dam",
  opening_height: "height opening",
  opening_area: "opening area",
  discharge_coef: "discharge coefficient",
  dam_width: "width dam",
};
const DESIGN_NAMES = Object.keys(DESIGN_KEYS) as (keyof typeof DESIGN_KEYS)[];

export interface Basin extends BasinShape {
  /** In the model. */
  number: number;
  cells: number[];
  outlet: number;
}

export interface BasinGround {
  grid: Grid;
  codes: ArrayLike<number>;
  dtm: Float32Array;
  /** The cells that earlier basins hold, and how many those are. */
  earlier?: { map: ArrayLike<number>; count: number };
  /** Where the outlets are, if not at the lowest cells. */
  outlets?: Position[];
  feedback: Feedback;
}

/** Refuses a basin that lacks what the model needs of it. */
export function checkBasins(layer: Layer<AttributesOf<"buffers">>, isEvent: boolean): BasinShape[] {
  for (const shape of layer.shapes) {
    for (const name of ["efficiency" as const, ...(isEvent ? DESIGN_NAMES : [])])
      layer.required(shape, name);
    if (isEvent && shape.values.opening_height! >= shape.values.dam_height!) {
      throw layer.refusal(
        shape,
        "has its opening at or above the top of its dam. Lower the opening.",
      );
    }
  }
  return layer.shapes;
}

/** A basin takes the land cells that it touches. One that gets none is dropped. */
export function placeBasins(shapes: BasinShape[], ground: BasinGround): Basin[] {
  const { grid, codes, dtm, earlier, feedback } = ground;
  const places = burn(new Int32Array(codes.length), grid, shapes);
  const cellsOf = shapes.map((): number[] => []);
  for (let cell = 0; cell < places.length; cell++) {
    if (places[cell] && isLand(codes[cell]) && !earlier?.map[cell])
      cellsOf[places[cell] - 1].push(cell);
  }
  const cellAt = cellIndexer(grid);
  const givenOutlets = new Map<number, number>();
  for (const cell of (ground.outlets ?? []).map(([x, y]) => cellAt(x, y)).toReversed()) {
    if (cell !== NO_CELL && isLand(codes[cell])) givenOutlets.set(places[cell], cell);
  }

  let number = earlier?.count ?? 0;
  const basins = shapes.flatMap((shape, i) => {
    const cells = cellsOf[i];
    if (cells.length > 0) {
      const lowest = cells.reduce((low, cell) => (dtm[cell] < dtm[low] ? cell : low));
      return { ...shape, number: ++number, cells, outlet: givenOutlets.get(i + 1) ?? lowest };
    }
    feedback.warn(
      `The buffer basin with the number ${shape.nr} was left out: its cells are all river, outside the model or in another basin. Draw it on land.`,
    );
    return [];
  });
  if (number <= MAX_BUFFERS) return basins;
  throw new Refusal(
    `There are ${number} buffer basins, and a model can have ${MAX_BUFFERS}. Leave out the smallest.`,
    "buffers",
  );
}

export function paintBasins(map: Int16Array | Int32Array, basins: Basin[]): void {
  for (const { number, cells, outlet } of basins) {
    for (const cell of cells) map[cell] = cell === outlet ? number : EXTENSION_OFFSET + number;
  }
}

/** @param basins the last of the model's, or all */
export function basinSettings(basins: Basin[]): IniSettings {
  const settings: IniSettings = {
    "include buffers": true,
    "number of buffers": basins[basins.length - 1].number,
  };
  for (const { number, values } of basins) {
    settings[`buffer ${number}/trapping efficiency`] = values.efficiency!;
    settings[`buffer ${number}/extension id`] = EXTENSION_OFFSET + number;
    for (const name of DESIGN_NAMES)
      settings[`buffer ${number}/${DESIGN_KEYS[name]}`] = values[name] ?? "";
  }
  return settings;
}
