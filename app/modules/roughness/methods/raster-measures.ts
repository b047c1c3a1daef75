// Roughness measures of rasters, block by block.
import type { Cells } from "../../../io/raster/index.ts";
import { cellSizeOf, withMargin, type Window } from "../../../math/grid/grid.ts";
import { hornGradient } from "../../../math/grid/horn.ts";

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
