// The composite land use: one code for each cell, from all the layers that claim it.
import { Refusal } from "../../../common/errors.ts";
import { COVER } from "../../erosion/index.ts";
import { reportCover } from "../../../sdk/inputs/cover.ts";
import { BASE_MAP_FIELD, LAND_USES } from "../land-use.ts";
import { burn } from "../layers/shapes.ts";
import type { LayerName } from "../layers/specs.ts";
import { forEachNeighbour } from "../../../math/grid/neighbours.ts";
import { Overrides } from "./overrides.ts";
import type { Parcel, Parcels } from "./parcels.ts";
import type { LayerOf, Site } from "./site.ts";

/** Codes have 16 bits. The highest is for farmland outside the parcels, whose numbers wrap below it. */
const OTHER_FARMLAND = 32_767;
const MAX_LISTED_CODES = 300;
/** Parcels that leave less of the catchment unclaimed leave only verges and yards. */
const MOST_UNCLAIMED = 0.25;

export const BUILT = { none: 0, paved: 1, unpaved: 2 };

export interface Cover {
  codes: Int16Array;
  /** One of `BUILT` on each cell. */
  built: Uint8Array;
  /** On the cells of code −6 that come from the layer: the strip's place in it, from 1. */
  stripPlaces: Int32Array;
  expandedCells: number;
}

/** `values` is the map as it was given, with NaN where it has no data. */
function readBaseMap(site: Site): { codes: Int16Array; values?: Float64Array } {
  const { landUse } = site.params;
  const codes = new Int16Array(site.length).fill(OTHER_FARMLAND);
  if (landUse === undefined) return { codes };
  const values = site.raster(landUse, "classes");
  site.judgeCover(
    values,
    "landUse",
    "there, all that no parcel or other layer claims was taken for field (cropland)",
  );
  const strays = new Set<number>();
  for (let cell = 0; cell < values.length; cell++) {
    const value = values[cell];
    if (!site.domain[cell] || value === BASE_MAP_FIELD || Number.isNaN(value)) continue;
    if (Number.isInteger(value) && value >= COVER.strip && value <= COVER.road) codes[cell] = value;
    else if (strays.size <= MAX_LISTED_CODES) strays.add(value);
  }
  if (strays.size === 0) return { codes, values };
  const listed =
    [...strays].sort((a, b) => a - b).join(", ") +
    (strays.size > MAX_LISTED_CODES ? " and more" : "");
  throw new Refusal(
    `${landUse.name} holds codes that are no land use of the model: ${listed}. It may hold 10 for field and -2 to -6. ` +
      'Convert it with "Land use and C from a land-cover map" (catchment.land-cover).',
    "landUse",
  );
}

function readBuilt(site: Site): { built: Uint8Array; roads: Uint8Array } {
  const built = new Uint8Array(site.length);
  burn(built, site.grid, site.layer("buildings")?.shapes ?? [], "touched", () => BUILT.paved);
  const roads = burn(
    new Uint8Array(site.length),
    site.grid,
    site.layer("roads")?.shapes ?? [],
    "touched",
    ({ values }) => (values.paved === "0" ? BUILT.unpaved : BUILT.paved),
  );
  for (let cell = 0; cell < built.length; cell++) if (roads[cell]) built[cell] = roads[cell];
  return { built: site.clearOutside(built), roads };
}

/** Without a map of land use, all land that the parcels leave is taken for field. */
function reportUnclaimed(site: Site, { layer }: Parcels, cells: number): void {
  if (!layer || site.params.landUse || cells <= MOST_UNCLAIMED * site.domainCells) return;
  reportCover(
    {
      parameter: "parcels",
      name: `${layer.name} ("parcels"), with the other layers,`,
      area: "the catchment",
      share: 1 - cells / site.domainCells,
      missing: site.hectares(cells),
      rest: 'that was taken for field (cropland). If it is not, give "Land use outside the parcels"',
    },
    site.feedback,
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

export function composeCover(
  site: Site,
  parcels: Parcels,
  strips: LayerOf<"grassStrips"> | undefined,
  riverNumbers: Int16Array = new Int16Array(site.length),
): Cover {
  const { grid, domain } = site;
  const { codes, values: mapped } = readBaseMap(site);
  const { built, roads } = readBuilt(site);
  const water = burn(
    new Uint8Array(site.length),
    grid,
    site.layer("water")?.shapes ?? [],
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
  const overrides = new Overrides();
  const claim = (cell: number, layer: LayerName, code: number) => {
    if (mapped && !Number.isNaN(mapped[cell])) overrides.add(layer, codes[cell], code);
    codes[cell] = code;
  };
  let unclaimed = 0;
  for (let cell = 0; cell < codes.length; cell++) {
    if (!domain[cell]) codes[cell] = COVER.outside;
    else if (riverNumbers[cell]) claim(cell, "rivers", COVER.river);
    else if (water[cell]) claim(cell, "water", COVER.water);
    else if (built[cell]) claim(cell, roads[cell] ? "roads" : "buildings", COVER.road);
    else if (stripPlaces[cell]) claim(cell, "grassStrips", COVER.strip);
    else if (parcels.places[cell]) claim(cell, "parcels", parcelCodes[parcels.places[cell] - 1]);
    else unclaimed++;
    if (stripPlaces[cell] && codes[cell] !== COVER.strip) stripPlaces[cell] = 0;
  }
  overrides.warn(site);
  reportUnclaimed(site, parcels, unclaimed);
  return { codes, built, stripPlaces, expandedCells };
}
