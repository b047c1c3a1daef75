// Roughness measures of rasters, block by block.
import type { Cells } from "../../io/raster/index.ts";
import { cellSizeOf, withMargin, type Window } from "../../math/grid.ts";
import { hornGradient } from "../../math/horn.ts";
import { detrendWindows } from "./windows.ts";

/** A block is shared among the cores in parts of so many columns. */
const PART_COLUMNS = 128;

/** Each valid cell's height above the Savitzky-Golay polynomial of the cells around it. */
export function localResiduals(cells: Cells, block: Window, window: number, order: number) {
  const reach = (window - 1) / 2;
  const framed = withMargin(block, reach);
  const heights = cells.read(framed);
  const [parts, width] = [Math.ceil(block.columns / PART_COLUMNS), PART_COLUMNS + 2 * reach];
  const room = parts * width * framed.rows;
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(room));
  /** Each point's cell in the block, or -1 if it lies in its part's margin. */
  const targets = new Int32Array(room);
  const starts = [0];
  let count = 0;
  for (let left = 0; left < block.columns; left += PART_COLUMNS) {
    const own = Math.min(PART_COLUMNS, block.columns - left);
    for (let j = -reach; j < block.rows + reach; j++) {
      for (let i = -reach; i < own + reach; i++) {
        z[count] = heights[(j + reach) * framed.columns + left + i + reach];
        if (Number.isNaN(z[count])) continue;
        x[count] = i + (1 - PART_COLUMNS) / 2;
        y[count] = (block.rows - 1) / 2 - j;
        const inside = i >= 0 && i < own && j >= 0 && j < block.rows;
        targets[count++] = inside ? j * block.columns + left + i : -1;
      }
    }
    if (count > starts.at(-1)!) starts.push(count);
  }
  const each = (value: number) => new Uint32Array(starts.length - 1).fill(value);
  const { residuals } = detrendWindows(
    {
      ...{ x: x.subarray(0, count), y: y.subarray(0, count), z: z.subarray(0, count) },
      ...{ starts: Uint32Array.from(starts), columns: each(width), rows: each(framed.rows) },
      ...{ ranks: new Uint32Array(), resolution: 1 },
    },
    { detrend: "savitzky-golay", sgWindow: window, sgOrder: order },
  );
  const found = new Float64Array(block.columns * block.rows).fill(NaN);
  for (let i = 0; i < count; i++) if (targets[i] >= 0) found[targets[i]] = residuals[i];
  return found;
}

/** The ruggedness index of Riley et al. (1999), the position index, and the range of 3 × 3 cells. */
export function neighbourMeasures(cells: Cells, block: Window) {
  const z = cells.read(withMargin(block, 1));
  const stride = block.columns + 2;
  const steps = Int32Array.of(
    -stride - 1,
    -stride,
    -stride + 1,
    -1,
    1,
    stride - 1,
    stride,
    stride + 1,
  );
  const [tri, tpi, range] = [0, 1, 2].map(() => new Float64Array(block.columns * block.rows));
  for (let row = 0, cell = 0; row < block.rows; row++) {
    for (let at = (row + 1) * stride + 1; at < (row + 2) * stride - 1; at++, cell++) {
      let [sum, squares, lowest, highest] = [0, 0, 0, 0];
      for (let k = 0; k < 8; k++) {
        const rise = z[at + steps[k]] - z[at];
        sum += rise;
        squares += rise * rise;
        lowest = Math.min(lowest, rise);
        highest = Math.max(highest, rise);
      }
      tri[cell] = Math.sqrt(squares);
      tpi[cell] = -sum / 8;
      range[cell] = highest - lowest;
    }
  }
  return { tri, tpi, range };
}

/** The sums over each square of `side` cells that lies wholly in a grid. */
function squareSums(values: Float64Array, columns: number, side: number): Float64Array {
  const [width, height] = [columns - side + 1, values.length / columns - side + 1];
  const sums = new Float64Array(width * height);
  const ofColumn = new Float64Array(columns);
  for (let row = 0; row < height; row++) {
    ofColumn.fill(0);
    for (let j = row; j < row + side; j++) {
      for (let i = 0; i < columns; i++) ofColumn[i] += values[j * columns + i];
    }
    for (let k = 0; k < side; k++) {
      for (let i = 0; i < width; i++) sums[row * width + i] += ofColumn[i + k];
    }
  }
  return sums;
}

/** One minus the length of the mean unit normal (Sappington et al. 2007). */
export function vectorRuggedness(cells: Cells, block: Window, side: number): Float64Array {
  const framed = withMargin(block, (side - 1) / 2);
  const heights = cells.read(withMargin(framed, 1));
  const { east, north } = hornGradient({
    ...framed,
    heights,
    cellSize: cellSizeOf(cells.grid.transform),
  });
  const up = new Float64Array(east.length);
  for (let i = 0; i < up.length; i++) {
    up[i] = 1 / Math.sqrt(1 + east[i] * east[i] + north[i] * north[i]);
    east[i] *= up[i];
    north[i] *= up[i];
  }
  const [x, y, z] = [east, north, up].map((part) => squareSums(part, framed.columns, side));
  for (let i = 0; i < z.length; i++) {
    z[i] = Math.max(0, 1 - Math.sqrt(x[i] * x[i] + y[i] * y[i] + z[i] * z[i]) / (side * side));
  }
  return z;
}
