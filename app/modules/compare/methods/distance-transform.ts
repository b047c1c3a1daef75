/**
 * The exact squared distance, in cells between centres, from each cell to the nearest one whose
 * `targets` entry is not 0. It is infinite if there is none. Felzenszwalb and Huttenlocher (2012).
 */
export function squaredDistances(targets: Uint8Array, columns: number): Float64Array {
  // First the plain distance to the nearest target in the same column.
  const distances = new Float64Array(targets.length);
  for (let i = 0; i < targets.length; i++) {
    distances[i] = targets[i] ? 0 : i < columns ? Infinity : distances[i - columns] + 1;
  }
  for (let i = targets.length - columns - 1; i >= 0; i--) {
    if (distances[i + columns] + 1 < distances[i]) distances[i] = distances[i + columns] + 1;
  }

  // Then, along each row, the lower envelope of the parabolas that stand on those distances.
  const apex = new Int32Array(columns);
  const height = new Float64Array(columns);
  const lowestFrom = new Float64Array(columns);
  for (let start = 0; start < targets.length; start += columns) {
    let top = -1;
    for (let column = 0; column < columns; column++) {
      const squared = distances[start + column] * distances[start + column];
      if (squared === Infinity) continue;
      let crossing = -Infinity;
      for (; top >= 0; top--) {
        crossing = ((squared - height[top]) / (column - apex[top]) + column + apex[top]) / 2;
        if (crossing > lowestFrom[top]) break;
      }
      apex[++top] = column;
      height[top] = squared;
      lowestFrom[top] = crossing;
    }
    for (let column = 0, k = 0; top >= 0 && column < columns; column++) {
      while (k < top && lowestFrom[k + 1] < column) k++;
      distances[start + column] = (column - apex[k]) * (column - apex[k]) + height[k];
    }
  }
  return distances;
}
