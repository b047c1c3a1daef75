// The composite land use: one code for each cell, from all the layers that claim it.
import { baseName } from "../../../common/paths.ts";
import { Refusal } from "../../../common/errors.ts";
import { COVER } from "../../erosion/index.ts";
import { BASE_MAP_FIELD, LAND_USES } from "../land-use.ts";
import { burn } from "../layers/shapes.ts";
import { forEachNeighbour } from "../neighbours.ts";
import type { Parcel, Parcels } from "./parcels.ts";
import type { LayerOf, Site } from "./site.ts";

/** Codes have 16 bits. The highest is for farmland outside the parcels, whose numbers wrap below it. */
const OTHER_FARMLAND = 32_767;
const MAX_LISTED_CODES = 300;

export const BUILT = { none: 0, paved: 1, unpaved: 2 };

export interface Cover {
  codes: Int16Array;
  /** One of `BUILT` on each cell. */
  built: Uint8Array;
  /** On the cells of code −6 that come from the layer: the strip's place in it, from 1. */
  stripPlaces: Int32Array;
  expandedCells: number;
}

function readBaseMap(site: Site): Int16Array {
  const { landUse } = site.params;
  const codes = new Int16Array(site.length).fill(OTHER_FARMLAND);
  if (landUse === undefined) return codes;
  const values = site.raster(landUse, "landUse", "classes");
  const strays = new Set<number>();
  for (let cell = 0; cell < values.length; cell++) {
    const value = values[cell];
    if (!site.domain[cell] || value === BASE_MAP_FIELD || Number.isNaN(value)) continue;
    if (Number.isInteger(value) && value >= COVER.strip && value <= COVER.road) codes[cell] = value;
    else if (strays.size <= MAX_LISTED_CODES) strays.add(value);
  }
  if (strays.size === 0) return codes;
  const listed =
    [...strays].sort((a, b) => a - b).join(", ") +
    (strays.size > MAX_LISTED_CODES ? " and more" : "");
  throw new Refusal(
    `${baseName(landUse)} holds codes that are no land use of the model: ${listed}. It may hold 10 for field and -2 to -6. ` +
      'Convert it with "Land use and C from a land-cover map" (catchment.land-cover).',
    "landUse",
  );
}

async function readBuilt(site: Site): Promise<Uint8Array> {
  const built = new Uint8Array(site.length);
  const [buildings, roads] = [await site.layer("buildings"), await site.layer("roads")];
  burn(built, site.grid, buildings?.shapes ?? [], "touched", () => BUILT.paved);
  return burn(built, site.grid, roads?.shapes ?? [], "touched", ({ values }) =>
    values.paved === "0" ? BUILT.unpaved : BUILT.paved,
  );
}

function codeOf({ nr, values: { land_use = "field" } }: Parcel): number {
  return land_use === "field" ? ((nr - 1) % (OTHER_FARMLAND - 1)) + 1 : LAND_USES[land_use].code;
}

/** Gives back to the strips, in place, cells beside the rivers and roads that swallow theirs. */
function expandStrips(
  { grid, domain, params }: Site,
  strips: { numbers: number[]; places: Int32Array },
  parcels: Parcels,
  isTrigger: (cell: number) => boolean,
): number {
  const { numbers, places } = strips;
  const numberAt = (place: number) => numbers[place - 1];
  const stripCells: number[] = [];
  for (let cell = 0; cell < places.length; cell++) if (places[cell]) stripCells.push(cell);
  const pairOf = (place: number, cell: number) => `${numberAt(place)} ${parcels.places[cell]}`;
  const inParcels = new Set(
    stripCells.filter((cell) => parcels.places[cell]).map((cell) => pairOf(places[cell], cell)),
  );
  const isBesideTrigger = (cell: number) => {
    let found = false;
    forEachNeighbour(grid, cell, (neighbour) => void (found ||= isTrigger(neighbour)));
    return found;
  };

  const joining = new Map<number, number>();
  for (const from of stripCells.filter((cell) => !isTrigger(cell))) {
    const place = places[from];
    forEachNeighbour(grid, from, (cell, isDiagonal) => {
      if (params.expandStrips === (isDiagonal ? "cardinal" : "diagonal")) return;
      if (!domain[cell] || places[cell] || isTrigger(cell) || !isBesideTrigger(cell)) return;
      if (parcels.list.length > 0 && !inParcels.has(pairOf(place, cell))) return;
      const rival = joining.get(cell);
      if (!rival || numberAt(place) < numberAt(rival)) joining.set(cell, place);
    });
  }
  for (const [cell, place] of joining) places[cell] = place;
  return joining.size;
}

export async function composeCover(
  site: Site,
  parcels: Parcels,
  strips: LayerOf<"grassStrips"> | undefined,
  riverNumbers: Int16Array = new Int16Array(site.length),
): Promise<Cover> {
  const { grid, domain } = site;
  const codes = readBaseMap(site);
  const built = site.clearOutside(await readBuilt(site));
  const water = burn(
    new Uint8Array(site.length),
    grid,
    (await site.layer("water"))?.shapes ?? [],
    "touched",
    () => 1,
  );
  const stripPlaces = site.clearOutside(
    burn(new Int32Array(site.length), grid, strips?.shapes ?? []),
  );
  const expandedCells =
    strips && site.params.expandStrips !== "none"
      ? expandStrips(
          site,
          { numbers: strips.shapes.map(({ nr }) => nr), places: stripPlaces },
          parcels,
          (cell) => riverNumbers[cell] > 0 || built[cell] !== BUILT.none,
        )
      : 0;

  const parcelCodes = Int16Array.from(parcels.list, codeOf);
  for (let cell = 0; cell < codes.length; cell++) {
    if (!domain[cell]) codes[cell] = COVER.outside;
    else if (riverNumbers[cell]) codes[cell] = COVER.river;
    else if (water[cell]) codes[cell] = COVER.water;
    else if (built[cell]) codes[cell] = COVER.road;
    else if (stripPlaces[cell]) codes[cell] = COVER.strip;
    else if (parcels.places[cell]) codes[cell] = parcelCodes[parcels.places[cell] - 1];
    if (stripPlaces[cell] && codes[cell] !== COVER.strip) stripPlaces[cell] = 0;
  }
  return { codes, built, stripPlaces, expandedCells };
}
