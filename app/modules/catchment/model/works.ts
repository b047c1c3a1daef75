// Basins, ditches, dams, sewers, forced routes and outlets.
import type { Position } from "../../../contract/geometry.ts";
import { centroidOf } from "../../../io/vector/overlay.ts";
import { linesOf, partsOfKind, pointsOf } from "../../../math/geometry/geometry.ts";
import { cellIndexer, type Grid } from "../../../math/grid/grid.ts";
import { COVER, isLand, type CellPair } from "../../erosion/index.ts";
import { cellsAlong, paintDirections } from "../layers/shapes.ts";
import type { Shape } from "../layers/vectors.ts";
import { checkBasins, paintBasins, placeBasins } from "./basins.ts";
import { BUILT, type Cover } from "./cover.ts";
import type { LayerOf, Site } from "./site.ts";

const SEWER = 1;
/** In metres: vertices this close are the same. */
const SAME_PLACE = 1e-3;
/** An outlet this close to a river was probably meant to be on it. */
const NEAR_CELLS = 2;

const allLines = (layer?: { shapes: Pick<Shape, "geometry">[] }) =>
  layer?.shapes.flatMap(({ geometry }) => linesOf(geometry)) ?? [];

function buildBasins(site: Site, { codes }: Cover, dtm: Float32Array) {
  const layer = site.layer("buffers");
  if (!layer) return undefined;
  const outlets = site.layer("bufferOutlets")?.shapes.flatMap(({ geometry }) => {
    const polygon = partsOfKind(geometry, "polygon");
    return polygon ? [centroidOf(polygon)!] : pointsOf(geometry);
  });
  const shapes = checkBasins(layer, site.params.model === "event");
  const list = placeBasins(shapes, {
    grid: site.grid,
    codes,
    dtm,
    outlets,
    feedback: site.feedback,
  });
  const map = new Int16Array(site.length);
  paintBasins(map, list);
  return list.length > 0 ? { fields: layer.keptFields, list, map } : undefined;
}

function buildChannels(
  site: Site,
  name: "ditches" | "dams",
  { codes }: Cover,
  basinMap?: Int16Array,
) {
  const walks = allLines(site.layer(name)).map((line) => cellsAlong(site.grid, line));
  const directions = new Uint8Array(site.length);
  for (const walk of walks) paintDirections(directions, walk);
  const cells = walks.flat();
  for (const cell of cells) if (!isLand(codes[cell]) || basinMap?.[cell]) directions[cell] = 0;
  return cells.some((cell) => directions[cell] > 0) ? directions : undefined;
}

function buildEndpoints(site: Site, { codes, built }: Cover) {
  const layer = site.layer("endpoints");
  if (!layer) return undefined;
  const { endpointEfficiency, sewersOnPavedOnly } = site.params;
  const [captured, types] = [new Float32Array(site.length), new Uint8Array(site.length)];
  for (const { geometry, values } of layer.shapes) {
    const { type_id: type = SEWER, efficiency = endpointEfficiency } = values;
    for (const cell of linesOf(geometry).flatMap((line) => cellsAlong(site.grid, line))) {
      const isBarred = sewersOnPavedOnly && type === SEWER && built[cell] !== BUILT.paved;
      [captured[cell], types[cell]] =
        isLand(codes[cell]) && !isBarred ? [efficiency, type] : [0, 0];
    }
  }
  return types.some(Boolean) ? { captured, types } : undefined;
}

function isSameLine(a: Position[], b: Position[]): boolean {
  const follows = (other: Position[]) =>
    a.every(([x, y], i) => Math.hypot(x - other[i][0], y - other[i][1]) <= SAME_PLACE);
  return a.length === b.length && (follows(b) || follows(b.toReversed()));
}

function buildForcedLinks(site: Site, rivers?: LayerOf<"rivers">): CellPair[] {
  const [forced, tubed] = [site.layer("forcedRouting"), site.layer("tubedRivers")];
  const open = allLines(rivers);
  for (const shape of tubed?.shapes ?? []) {
    if (!linesOf(shape.geometry).some((line) => open.some((river) => isSameLine(line, river))))
      continue;
    throw tubed!.refusal(
      shape,
      `is a tubed river that ${rivers!.name} has too, as an open one. Remove it from one of them.`,
    );
  }
  const cellAt = cellIndexer(site.grid);
  // A point on a border belongs to the cell east or south of it, which may lie beyond the outline.
  const startAt = ([x, y]: Position) =>
    [x, x - SAME_PLACE]
      .flatMap((east) => [cellAt(east, y), cellAt(east, y + SAME_PLACE)])
      .find((cell) => site.domain[cell]) ?? cellAt(x, y);
  return [...allLines(forced), ...allLines(tubed)].flatMap((line) => {
    const stops = site.params.forcedPath === "ends" ? [line[0], line[line.length - 1]] : line;
    const cells = stops.map((stop, i) =>
      i < stops.length - 1 ? startAt(stop) : cellAt(stop[0], stop[1]),
    );
    return cells
      .slice(1)
      .map((to, i) => ({ from: cells[i], to }))
      .filter(({ from, to }) => from !== to && site.domain[from]);
  });
}

/** Whether a cell is no river, but has one within `NEAR_CELLS`. */
function isBesideRiver({ columns, rows }: Grid, codes: Cover["codes"], cell: number): boolean {
  if (codes[cell] === COVER.river) return false;
  const around = (at: number, count: number) =>
    Array.from({ length: 2 * NEAR_CELLS + 1 }, (_, i) => at + i - NEAR_CELLS).filter(
      (i) => i >= 0 && i < count,
    );
  return around(Math.floor(cell / columns), rows).some((row) =>
    around(cell % columns, columns).some((column) => codes[row * columns + column] === COVER.river),
  );
}

function buildOutlets(site: Site, { codes }: Cover) {
  const layer = site.layer("outlets", { clip: false });
  if (!layer) return undefined;
  const cellAt = cellIndexer(site.grid);
  const map = new Int16Array(site.length);
  let count = 0;
  for (const { geometry, position } of layer.shapes) {
    for (const point of pointsOf(geometry)) {
      const cell = cellAt(point[0], point[1]);
      const isInside = site.outline.holds(point) && codes[cell] !== COVER.outside;
      if (isInside && map[cell] === 0) {
        map[cell] = ++count;
        if (isBesideRiver(site.grid, codes, cell)) {
          site.feedback.warn(
            `The outlet of feature ${position} in ${layer.name} lies beside a river and not on it, so its load is only what reaches that cell over land. ` +
              "For the river's load, move it onto the river's line.",
          );
        }
        continue;
      }
      const fault = isInside ? "in a cell that has an outlet already" : "outside the outline";
      site.feedback.warn(
        `The outlet of feature ${position} in ${layer.name} was left out: it lies ${fault}.`,
      );
    }
  }
  return count > 0 ? map : undefined;
}

/** Each is undefined where its layer gives no cell. */
export function buildWorks(
  site: Site,
  cover: Cover,
  dtm: Float32Array,
  rivers?: LayerOf<"rivers">,
) {
  const basins = buildBasins(site, cover, dtm);
  return {
    basins,
    ditches: buildChannels(site, "ditches", cover, basins?.map),
    dams: buildChannels(site, "dams", cover, basins?.map),
    endpoints: buildEndpoints(site, cover),
    forcedLinks: buildForcedLinks(site, rivers),
    outlets: buildOutlets(site, cover),
  };
}
