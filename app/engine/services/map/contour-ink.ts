// Contours for display, worked out pixel by pixel from the surface through the cells' centres.
import type { Point } from "../../../contract/data.ts";

/** Lines that lie fewer pixels apart would blot out the colours, and are left out. */
const LEAST_SPACING = 3;

/**
 * Gives how much of a pixel a line `width` pixels wide covers. Its place is in columns and rows of
 * `cells`, and `right` and `down` are the steps to its neighbours.
 */
export function contourInk(cells: Float64Array, columns: number, interval: number, width = 1) {
  const rows = cells.length / columns;
  const within = (place: number, count: number) => Math.max(0, Math.min(count - 1, place));
  return (column: number, row: number, right: Point, down: Point): number => {
    const [i, j] = [Math.floor(column - 0.5), Math.floor(row - 0.5)];
    const [u, v] = [column - 0.5 - i, row - 0.5 - j];
    const [west, east] = [within(i, columns), within(i + 1, columns)];
    const [north, south] = [within(j, rows) * columns, within(j + 1, rows) * columns];
    const topRise = cells[north + east] - cells[north + west];
    const bottomRise = cells[south + east] - cells[south + west];
    const top = cells[north + west] + u * topRise;
    const perRow = cells[south + west] + u * bottomRise - top;
    const perColumn = topRise + v * (bottomRise - topRise);

    const perPixel = Math.hypot(
      perColumn * right[0] + perRow * right[1],
      perColumn * down[0] + perRow * down[1],
    );
    if (!(perPixel > 0 && perPixel * LEAST_SPACING * width < interval)) return 0;
    const value = top + v * perRow;
    const pixelsOff = Math.abs(value - interval * Math.round(value / interval)) / perPixel;
    return Math.max(0, Math.min(1, (width + 1) / 2 - pixelsOff));
  };
}
