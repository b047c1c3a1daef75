// A window of a raster as a PNG picture.
import { encode as encodePng } from "fast-png";
import { toRgba } from "../../../../graphics/ramps.ts";
import type { Cells } from "../../../../io/raster/index.ts";
import type { Window } from "../../../../math/grid/grid.ts";
import type { FigureScale } from "./colours.ts";

/** Finer than print on a full page. A larger raster is thinned to this. */
const MAX_PIXELS_ACROSS = 3000;
/** Small rasters are enlarged to about this, for viewers that smooth whatever they are told. */
const MIN_PIXELS_ACROSS = 1000;

/** Each pixel has the colour of one cell: values are never blended. */
export function pictureOf(cells: Cells, window: Window, scale: FigureScale): Buffer {
  const longer = Math.max(window.columns, window.rows);
  const perCell = Math.min(Math.ceil(MIN_PIXELS_ACROSS / longer), MAX_PIXELS_ACROSS / longer);
  const [width, height] = [window.columns, window.rows].map((count) => Math.ceil(count * perCell));
  const palette = new Uint32Array(Uint8Array.from(scale.palette.flatMap(toRgba)).buffer);
  const pixels = new Uint32Array(width * height);
  for (let y = 0, previous = -1; y < height; y++) {
    const row = Math.floor(((y + 0.5) * window.rows) / height);
    if (row === previous) {
      pixels.copyWithin(y * width, (y - 1) * width, y * width);
      continue;
    }
    const values = cells.read({ ...window, row: window.row + row, rows: 1 });
    for (let x = 0; x < width; x++) {
      const place = scale.indexOf(values[Math.floor(((x + 0.5) * window.columns) / width)]);
      if (place >= 0) pixels[y * width + x] = palette[place];
    }
    previous = row;
  }
  return Buffer.from(encodePng({ data: new Uint8Array(pixels.buffer), width, height }));
}
