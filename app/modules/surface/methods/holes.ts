// Holes: sets of no-data samples that are joined by their edges.
import { requireMemory } from "../../../io/system/memory.ts";
import type { Surface } from "../../../io/surface/index.ts";
import { bytesToFill, fillByLaplace } from "../../../math/grid/laplace-fill.ts";
import { summarise } from "../../../math/statistics/statistics.ts";

/** Marks the samples of the holes that `wanted` takes, and counts both. */
export function markHoles(
  { columns, values }: Surface,
  wanted: (samples: number, onBorder: boolean) => boolean,
) {
  const marked = new Uint8Array(values.length);
  const seen = new Uint8Array(values.length);
  const hole = new Uint32Array(values.length);
  let [holes, samples, size] = [0, 0, 0];
  const join = (cell: number) => {
    if (seen[cell] || !Number.isNaN(values[cell])) return;
    seen[cell] = 1;
    hole[size++] = cell;
  };
  for (let seed = 0; seed < values.length; seed++) {
    if (!Number.isNaN(values[seed])) continue;
    size = 0;
    join(seed);
    let onBorder = false;
    for (let next = 0; next < size; next++) {
      const cell = hole[next];
      const column = cell % columns;
      if (column > 0) join(cell - 1);
      if (column < columns - 1) join(cell + 1);
      if (cell >= columns) join(cell - columns);
      if (cell + columns < values.length) join(cell + columns);
      onBorder ||= column === 0 || column === columns - 1;
      onBorder ||= cell < columns || cell + columns >= values.length;
    }
    if (size === 0 || !wanted(size, onBorder)) continue;
    for (let i = 0; i < size; i++) marked[hole[i]] = 1;
    holes++;
    samples += size;
  }
  return { marked, holes, samples };
}

/** Fills holes in place, to a millionth of the range of heights. */
export function fillHoles(surface: Surface, { maxArea = Infinity, border = false }) {
  const { marked, holes, samples } = markHoles(
    surface,
    (size, onBorder) => size <= maxArea && (border || !onBorder),
  );
  requireMemory(
    bytesToFill(marked, surface.columns) + 14 * marked.length,
    `Filling ${samples} samples of ${surface.name}`,
    "Set the largest hole to fill, or crop the surface first.",
  );
  const { min, max } = summarise(surface.values);
  const cellSize = [surface.dx, surface.dy] as const;
  const filled = fillByLaplace(surface, { tolerance: 1e-6 * (max - min), cellSize, only: marked });
  return { filled, holes };
}
