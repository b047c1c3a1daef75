// The layers of the catchment sample.
import type { Point } from "../../../app/contract/data.ts";
import type { Feature, Field } from "../../../app/contract/geometry.ts";
import { writeRaster } from "../../../app/io/raster/index.ts";
import { writeVector } from "../../../app/io/vector/index.ts";
import { closeRing } from "../../../app/math/geometry/geometry.ts";
import type { Transform } from "../../../app/math/grid/grid.ts";
import { Random } from "../../../app/math/statistics/random.ts";
import { noise } from "../river/valley.ts";
import { HEIGHT, heightAt, valleyDistance, WIDTH } from "./hills.ts";

export const CRS = "EPSG:32631";
const [WEST, SOUTH] = [620_000, 5_624_000];
const CELL_SIZE = 10;

export const onMap = ([x, y]: Point): Point => [Math.round(WEST + x), Math.round(SOUTH + y)];

/** Each with its land use and C. */
const CROPS = {
  "Winter wheat": ["field", 0.22],
  "Sugar beet": ["field", 0.35],
  Potatoes: ["field", 0.42],
  Maize: ["field", 0.5],
  Meadow: ["pasture", 0.01],
  Wood: ["forest", 0.001],
} as const;
type Crop = keyof typeof CROPS;
const ARABLE: Crop[] = ["Winter wheat", "Winter wheat", "Sugar beet", "Potatoes", "Maize"];

export function writeTerrain(path: string): string {
  const [columns, rows] = [WIDTH / CELL_SIZE, HEIGHT / CELL_SIZE];
  const values = new Float32Array(columns * rows).map((_, i) =>
    heightAt(
      ((i % columns) + 0.5) * CELL_SIZE,
      HEIGHT - (Math.floor(i / columns) + 0.5) * CELL_SIZE,
    ),
  );
  const transform: Transform = [WEST, CELL_SIZE, 0, SOUTH + HEIGHT, 0, -CELL_SIZE];
  writeRaster(path, { columns, rows, transform, crs: CRS, values }, { unit: "m" });
  return path;
}

/** A corner of the lattice of fields, which is turned and bent. */
function cornerAt(along: number, across: number): Point {
  const [u, v] = [150 * along - 300, 270 * across - 700];
  const [x, y] = [0.97 * u - 0.24 * v + 420, 0.24 * u + 0.97 * v - 100];
  return [x + 45 * noise(x, y, 520), y + 60 * noise(y, x, 610)];
}

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const isOnMap = ([x, y]: Point) => x > 0 && x < WIDTH && y > 0 && y < HEIGHT;

function cropAt([x, y]: Point, random: Random): Crop {
  const luck = random.uniform();
  if (noise(x, y, 470) > 0.62) return "Wood";
  return luck < (valleyDistance(x, y) < 90 ? 0.3 : 0.06)
    ? "Meadow"
    : ARABLE[random.below(ARABLE.length)];
}

export function writeParcels(path: string): string {
  const random = new Random(11);
  const features: Feature[] = [];
  for (const across of upTo(14)) {
    for (let along = 0, next; along < 28; along = next) {
      next = along + 1 + Number(random.uniform() < 0.3);
      const stops = upTo(next - along + 1).map((i) => along + i);
      const ring = [
        ...stops.map((i) => cornerAt(i, across)),
        ...stops.toReversed().map((i) => cornerAt(i, across + 1)),
      ];
      if (!ring.every(isOnMap)) continue;
      const crop = cropAt(cornerAt((along + next) / 2, across + 0.5), random);
      const [land_use, c] = CROPS[crop];
      features.push({
        geometry: { type: "Polygon", coordinates: [closeRing(ring.map(onMap))] },
        attributes: { crop, land_use, c },
      });
    }
  }
  const fields: Field[] = [
    { name: "crop", type: "text" },
    { name: "land_use", type: "text" },
    { name: "c", type: "real" },
  ];
  return writeVector(path, { crs: CRS, fields }, features);
}

export function writeRoads(path: string): string {
  const roads = [
    upTo(29).map((along) => cornerAt(along, 8)),
    upTo(15).map((across) => cornerAt(10, across)),
  ];
  const features = roads.map((road): Feature => ({
    geometry: { type: "LineString", coordinates: road.filter(isOnMap).map(onMap) },
    attributes: {},
  }));
  return writeVector(path, { crs: CRS, fields: [] }, features);
}
