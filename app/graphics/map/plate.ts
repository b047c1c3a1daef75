// Maps and their one legend, arranged so that the maps come out as large as the room allows.
import { paintLegend } from "./legend.ts";
import { DEFAULT_FONT_SIZE, shapeOf, type MapData } from "./map-data.ts";
import { measureMap, paintMap, panelMargins, type PanelOptions } from "./panel.ts";
import { placed, type Drawing } from "./svg.ts";

export interface Plate {
  panels: { map: MapData; options?: PanelOptions }[];
  /** In points, as is the lettering's size. */
  width: number;
  height: number;
  fontSize?: number;
  mostRows?: number;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** The maps in a row of one height, or in a column of one width. */
function arrange({ panels }: Plate, width: number, height: number, gap: number, inRow: boolean) {
  const margins = panels.map(({ map, options }) => panelMargins(map, options));
  const across = margins.map(({ left, right }) => left + right);
  const down = margins.map(({ top, bottom }) => top + bottom);
  const shapes = panels.map(({ map }) => shapeOf(map));
  const gaps = gap * (panels.length - 1);
  const side = inRow
    ? Math.min(height - Math.max(...down), (width - gaps - sum(across)) / sum(shapes))
    : Math.min(
        width - Math.max(...across),
        (height - gaps - sum(down)) / sum(shapes.map((shape) => 1 / shape)),
      );
  return panels.map(({ map, options }, i) => {
    const room = inRow ? { width, height: side + down[i] } : { width: side + across[i], height };
    return measureMap(map, room, options);
  });
}

/** It takes no more of the room than it needs. Undefined if the legend leaves too little for the maps. */
export function paintPlate(given: Plate): Drawing | undefined {
  const { width, height, fontSize = DEFAULT_FONT_SIZE, mostRows } = given;
  const panels = given.panels.map(({ map, options }) => ({
    map,
    options: { ...options, fontSize },
  }));
  const maps = panels.map(({ map }) => map);
  const gap = 1.2 * fontSize;
  const [best] = [true, false]
    .flatMap((isBeside) => {
      const legend = paintLegend(maps, {
        fontSize,
        mostRows,
        ...(isBeside ? { height } : { width }),
      });
      const apart = legend.width && (isBeside ? gap : gap / 2);
      const room = isBeside
        ? [width - legend.width - apart, height]
        : [width, height - legend.height - apart];
      return [true, false].map((inRow) => {
        const sizes = arrange({ ...given, panels }, room[0], room[1], gap, inRow);
        const area = sum(sizes.map(({ frame }) => frame[0] * frame[1]));
        return { isBeside, inRow, legend, apart, sizes, area };
      });
    })
    .sort((a, b) => b.area - a.area);
  const { isBeside, inRow, legend, apart, sizes } = best;
  if (!(Math.max(...sizes[0].frame) > 3 * fontSize)) return undefined;

  let [along, right, bottom] = [0, 0, 0];
  const drawn = panels.map(({ map, options }, i) => {
    const [x, y] = inRow ? [along, 0] : [0, along];
    const panel = paintMap(map, sizes[i], options);
    along += gap + (inRow ? panel.width : panel.height);
    [right, bottom] = [Math.max(right, x + panel.width), Math.max(bottom, y + panel.height)];
    return placed(panel.svg, x, y);
  });
  const indent = Math.min(panelMargins(maps[0], panels[0].options).left, width - legend.width);
  const [x, y] = isBeside ? [right + apart, 0] : [indent, bottom + apart];
  return {
    svg: drawn.join("") + placed(legend.svg, x, y),
    // The outline of a colour bar lies half outside it.
    width: Math.max(right, x + legend.width + 0.5),
    height: Math.max(bottom, y + legend.height),
  };
}
