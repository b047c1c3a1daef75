// The parcels of a model, with the measures that are taken on them.
import { overlapWith } from "../../../io/vector/overlay.ts";
import { areaOf, burn, nearby } from "../layers/shapes.ts";
import type { AttributesOf } from "../layers/specs.ts";
import type { Shape } from "../layers/vectors.ts";
import { applyCrops } from "./crops.ts";
import type { LayerOf, Site } from "./site.ts";

/** A polygon covers a parcel if it overlaps more than this share of it. */
const COVERING_SHARE = 0.75;

export type Parcel = Shape<AttributesOf<"parcels">>;

export interface Parcels {
  layer?: LayerOf<"parcels">;
  list: Parcel[];
  /** On each cell, its parcel's place in the list from 1, or 0. */
  places: Int32Array;
}

/** Gives a function for those of the polygons that cover a parcel. */
function covering<Polygon extends Pick<Shape, "geometry">>(polygons: readonly Polygon[]) {
  const near = nearby(polygons);
  return ({ geometry }: Parcel) => {
    const candidates = near(geometry);
    if (candidates.length === 0) return [];
    const [overlap, least] = [overlapWith(geometry), COVERING_SHARE * areaOf(geometry)];
    return candidates.filter(
      (each) => areaOf(each.geometry) > least && areaOf(overlap(each.geometry)) > least,
    );
  };
}

function requireUniqueNumbers(layer: LayerOf<"parcels">): void {
  const positions = new Map<number, number>();
  for (const parcel of layer.shapes) {
    const other = positions.get(parcel.nr);
    if (other) {
      throw layer.refusal(
        parcel,
        `has the number ${parcel.nr}, as feature ${other} does. Give each parcel its own "nr".`,
      );
    }
    positions.set(parcel.nr, parcel.position);
  }
}

function withoutStrips(site: Site, parcels: Parcel[], strips?: LayerOf<"grassStrips">) {
  const { stripParcels, knownStrips, cField } = site.params;
  if (stripParcels === "keep") return parcels;
  const known = knownStrips ? site.layer("knownStrips") : strips;
  const stripsOver = covering<Pick<Shape, "geometry">>(known?.shapes ?? []);
  return parcels.flatMap((parcel): Parcel[] => {
    if (stripsOver(parcel).length === 0) return [parcel];
    const values = { ...parcel.values, land_use: "field" as const, c: cField, cn_type: undefined };
    return stripParcels === "remove" ? [] : [{ ...parcel, values }];
  });
}

function applyMeasures(parcels: Parcel[], measures: LayerOf<"tillageMeasures">): void {
  for (const measure of measures.shapes) measures.required(measure, "category");
  const measuresOver = covering(measures.shapes);
  for (const parcel of parcels) {
    for (const { values } of measuresOver(parcel)) {
      parcel.values[values.category!] = 1;
      parcel.values.c_reduct = Math.max(parcel.values.c_reduct ?? 0, values.c_reduct ?? 0);
    }
  }
}

export function buildParcels(site: Site, strips?: LayerOf<"grassStrips">): Parcels {
  const { params, feedback } = site;
  const layer = site.layer("parcels");
  if (layer) requireUniqueNumbers(layer);
  applyCrops(site, layer);
  const list = withoutStrips(site, layer?.shapes ?? [], strips);
  const measures = site.layer("tillageMeasures");
  if (measures) {
    applyMeasures(list, measures);
    if (!layer)
      feedback.warn("Tillage measures act on parcels, and the model has none. Add parcels.");
    else if (!params.sourceMeasures && params.model !== "event") {
      feedback.warn(
        'The tillage measures do not change erosion until C is reduced for them ("sourceMeasures").',
      );
    }
  }
  const places = burn(new Int32Array(site.length), site.grid, list, params.parcelRule);
  return { layer, list, places: site.clearOutside(places) };
}

/** From a map of places in a list: each cell's number, and each feature's count of cells. */
export function numbersOf(list: readonly { nr: number }[], places: Int32Array) {
  const ids = new Int32Array(places.length);
  const cells = new Int32Array(list.length);
  for (let cell = 0; cell < places.length; cell++) {
    if (places[cell] === 0) continue;
    ids[cell] = list[places[cell] - 1].nr;
    cells[places[cell] - 1]++;
  }
  return { ids, cells };
}
