// The rows of the plots: their names, places and sizes, and how other tables join them.
import { Refusal } from "../../../common/errors.ts";
import { listed } from "../../../common/numbers.ts";
import { metresPerUnit } from "../../../io/crs/crs.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { findField } from "../../../io/vector/index.ts";
import { centroidOf } from "../../../io/vector/overlay.ts";
import { isText } from "../../../math/cells.ts";
import { keyText, matchKeys, nearMisses } from "../../../math/keys.ts";
import { areaOf } from "../../../sdk/formulas.ts";
import { isGapCode } from "../../../sdk/inputs/gap-codes.ts";
import type { RowsInput } from "../../../sdk/inputs/rows.ts";
import type { InventoryParams } from "./params.ts";

export const HECTARE = 1e4;

/** The spelling that a list has of a name, in any letter case. */
export const spelling = (names: readonly string[], name: string) =>
  names.find((each) => each === name) ??
  names.find((each) => each.toLowerCase() === name.toLowerCase());

/** A gap code such as -9999 is no value. */
export function readNumbers(input: RowsInput, name: string, parameter: string): Float64Array {
  const [{ name: own, cells }] = input.read([input.find(name, parameter)]).columns;
  if (!isText(cells)) return cells.map((value) => (isGapCode(value) ? NaN : value));
  if (cells.some(Boolean)) {
    const fields = input.read().columns;
    findField({ name: input.name, fields }, own, { numeric: true, parameter });
  }
  return new Float64Array(cells.length).fill(NaN);
}

export function readKeys(input: RowsInput, column: string): string[] {
  const keys = input.keys([column]);
  return Array.from(keys[0].values, (_, row) => keyText(keys, row));
}

export class FieldPlots {
  readonly input: RowsInput;
  readonly idField: string | undefined;
  readonly ids: string[];
  readonly hasPlaces: boolean;
  /** Metres in a unit of the map on which the places are given. */
  readonly mapMetres: number;
  /** Metres in a unit of the radius, and of the column `area`. */
  readonly ownMetres: number;

  constructor(private readonly params: InventoryParams) {
    const { plots, idField, metrics } = params;
    this.input = plots;
    this.idField = idField ? plots.find(idField, "idField") : spelling(plots.names, "plot");
    this.ids = this.idField
      ? readKeys(plots, this.idField).map((key, row) => key || `row ${row + 1}`)
      : Array.from({ length: plots.read().length }, (_, row) => String(row + 1));
    const seen = new Set<string>();
    const repeated = new Set(this.ids.filter((id) => seen.has(id) || !seen.add(id)));
    if (repeated.size > 0) {
      throw new Refusal(
        `${plots.name} has duplicate names in its column ${this.idField}: ${listed([...repeated])}. Give each plot one row, and a name of its own.`,
        "idField",
      );
    }
    this.hasPlaces = !plots.isTable || Boolean(plots.coordinates);
    this.mapMetres = metresPerUnit(metrics?.crs ?? plots.crs);
    this.ownMetres = metresPerUnit(plots.crs ?? metrics?.crs ?? null);
  }

  centres() {
    return this.input.geometries().map((geometry) => (geometry ? centroidOf(geometry) : undefined));
  }

  /** In square metres, as the plots themselves tell it. NaN where they do not. */
  statedAreas(): number[] {
    const { input } = this;
    const column = spelling(input.names, "area");
    const cells = column && input.read([column]).columns[0].cells;
    const ruler = new Ruler(this.params.metrics?.crs ?? input.crs);
    return this.ids.map((_, row) => {
      if (cells && !isText(cells) && cells[row] > 0) return cells[row] * this.ownMetres ** 2;
      if (input.isTable) return NaN;
      return areaOf(input.geometries()[row], ruler) * this.mapMetres ** 2 || NaN;
    });
  }

  /** In square metres. */
  areas(): number[] {
    const { radius } = this.params;
    return radius
      ? this.ids.map(() => Math.PI * (radius * this.ownMetres) ** 2)
      : this.statedAreas();
  }

  /** The rows that each plot has in another table, and the names there that no plot has. */
  join(other: RowsInput, parameter: string) {
    if (!this.idField) {
      throw new Refusal(
        `${other.name} is joined to the plots by name. Choose that column as “Name of a plot” ("idField").`,
        "idField",
      );
    }
    const column = other.find(this.idField, parameter);
    const rows = matchKeys(this.input.keys([this.idField]), other.keys([column]));
    const joined = new Set(rows.flat());
    const strangers = [...new Set(readKeys(other, column).filter((_, row) => !joined.has(row)))];
    const causes = nearMisses(strangers, this.ids);
    const hint = causes.length > 0 ? ` Some differ only in ${listed(causes)}.` : "";
    if (joined.size === 0) {
      throw new Refusal(
        `No name in the column ${column} of ${other.name} is that of a plot in ${this.input.name}.${hint} Write them alike.`,
        parameter,
      );
    }
    const unmatched =
      strangers.length > 0 &&
      `Rows of ${other.name} are left out, because ${this.input.name} has no such plot: ${listed(strangers.map((name) => name || "(no name)"))}.${hint}`;
    return { rows, unmatched };
  }
}
