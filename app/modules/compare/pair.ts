// The two rasters that most tools of this module take.
import { bandParam, resampleParam } from "../../sdk/common-params.ts";
import type { Needs } from "../../contract/param-spec.ts";
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { p, type Parsed } from "../../sdk/params.ts";
import { opened, resolveUse } from "../../sdk/inputs/input.ts";
import { openRasterInput, rasterInput } from "../../sdk/inputs/raster.ts";
import { isGeographic } from "../../io/crs/crs.ts";
import { cellSizesOf } from "../../io/crs/measure-cells.ts";
import { requireMemory } from "../../io/system/memory.ts";
import { cellsOf } from "../../io/raster/index.ts";
import { wholeOf, type Grid } from "../../math/grid/grid.ts";
import type { MapPair } from "./methods/fuzzy.ts";

const reference = <const N extends Needs>(needs: N) =>
  rasterInput({
    label: "Reference map",
    help: "The survey to test it against.",
    needs: { with: "a", covers: "the scores hold for the common part alone", ...needs },
    band: "bandB",
    resample: "resample",
  });

const maskNeeds = { with: "a", covers: true } as const;

/** A mask is never blended, whatever the resampling of the maps. */
const mask = opened(
  p.path(["raster"], {
    label: "Mask",
    help: "Cells where this raster is 0 or empty are left out of both maps.",
    needs: maskNeeds,
    optional: true,
    advanced: true,
  }),
  async (path, scope) => {
    const resample = scope.stored("resample") === "none" ? "none" : "nearest";
    const use = await resolveUse(maskNeeds, scope);
    return openRasterInput(path, { ...use, resample }, scope.context);
  },
);

export const pairParams = {
  a: rasterInput({
    label: "Map under test",
    help: "The model's result. The outputs take its grid, coordinate system and unit.",
    needs: {},
    band: "bandA",
  }),
  b: reference({ compared: true }),
  bandA: bandParam("a", "Band of the map under test"),
  bandB: bandParam("b", "Band of the reference"),
  mask,
  resample: resampleParam,
};

/** The numbers of classes have no unit to convert. */
export const classPairParams = { ...pairParams, b: reference({}) };

export interface OpenPair extends MapPair {
  names: [a: string, b: string];
  unit: string | undefined;
}

/** Both maps on the grid of `a`, with the mask applied. */
export function maskedPair(
  { a, b, mask }: Parsed<typeof pairParams>,
  feedback: Feedback,
): OpenPair {
  const [width, height] = cellSizesOf(a.grid)(a.grid.rows >> 1);
  if (Math.abs(width / height - 1) > 0.01) {
    const [across, down] = [width, height].map((size) => Number(size.toPrecision(4)));
    const unit = isGeographic(a.grid.crs) ? " m" : "";
    feedback.warn(
      `The cells of ${a.name} are not square (${across} × ${down}${unit}), and distances are counted in cells. ` +
        "Reproject it to square cells for the same reach in every direction.",
    );
  }
  return {
    grid: a.grid,
    names: [a.name, b.name],
    unit: a.unit,
    read(window) {
      const pair = { a: a.read(window), b: b.read(window) };
      if (!mask) return pair;
      mask.read(window).forEach((keep, i) => {
        if (!keep) pair.a[i] = pair.b[i] = NaN;
      });
      return pair;
    },
  };
}

export function requireCommonCells(cells: number, { names }: OpenPair): void {
  if (cells > 0) return;
  throw new Refusal(
    `${names[0]} and ${names[1]} have no valid cell in common. ` +
      "Check that they cover the same place, and that a mask does not hide it.",
  );
}

/** Both maps at once. `copies` is how many arrays of that size the method will hold. */
export function readPair(maps: OpenPair, copies: number): ReturnType<MapPair["read"]> {
  const { columns, rows } = maps.grid;
  requireMemory(
    8 * columns * rows * copies,
    `Comparing the ${columns} × ${rows} cells of ${maps.names[0]}`,
    "Clip both maps to the area of interest, or reproject them to larger cells.",
  );
  return maps.read(wholeOf(maps.grid));
}

export function pairInMemory(grid: Grid, a: Float64Array, b: Float64Array): MapPair {
  const [first, second] = [a, b].map((values) => cellsOf({ ...grid, values }, ""));
  return { grid, read: (window) => ({ a: first.read(window), b: second.read(window) }) };
}
