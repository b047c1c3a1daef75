// A tool's parameters as plain data, from which come the dialog, validation, flags and help.
import type { DataKind, Json, Source } from "./data.ts";

/** What an expression is worked out for, and so which names and functions its editor offers. */
export interface ExpressionSpec {
  over: "rows" | "groups" | "cells" | "points";
  /** The input that has its columns or attributes, by default the first; or the named rasters. */
  of?: string;
}

export interface CommonSpec {
  /** In the scientist's words. */
  label: string;
  /** One line, shown under the field. */
  help?: string;
  default?: Json;
  optional?: boolean;
  /** For an optional one that the tool needs whenever its `when` holds: the dialog asks for it. */
  neededIfShown?: boolean;
  /** Folded away in the dialog. */
  advanced?: boolean;
  /** Shown only while each named parameter has one of the listed values. */
  when?: Record<string, readonly Json[]>;
  /** Shown only while that parameter has a value. */
  whenGiven?: string;
  /** The dialog's step that holds it, for tools with many parameters. */
  section?: string;
  /** The name of a purpose-made field, in place of the generated one. See docs/adding-a-tool.md. */
  editor?: string;
  /** For the editor `expression`. */
  expression?: ExpressionSpec;
  /** The input for whose file alone its value holds. The dialog drops it when another is chosen. */
  valuesFrom?: string;
  /** For an input, or for a list of files that are read as one. */
  needs?: Needs;
  /** A tool that makes such a value, to which the dialog links. */
  madeBy?: string;
  /** As an item of a list, it may be `null`. */
  nullable?: boolean;
}

export interface NumberSpec {
  kind: "number";
  integer?: boolean;
  /** `map units` is shown as the unit of the first input's CRS. */
  unit?: string;
  min?: number;
  max?: number;
  above?: number;
  below?: number;
  /** For a distance in cells: the raster by which the dialog also shows it in map units. */
  cellsOf?: string;
  /** The dialog also shows 1 / value, under these words. */
  reciprocal?: string;
}

/** What a tool needs of an input. It is checked, and converted, before the tool runs. */
export interface Needs {
  /**
   * What its coordinates are used for. Each warns of a missing CRS, and all but the first of Web Mercator.
   * - `placed`: positions only.
   * - `measured`: lengths, areas or slopes, which in degrees are taken on the ellipsoid.
   * - `projected`: the same, by a method that cannot work in degrees.
   * - `metres`: the same, by a method that cannot work in feet either.
   */
  map?: "placed" | "measured" | "projected" | "metres";
  /** It is often in a frame of its own, as a photo model is, so a missing CRS is not warned of. */
  local?: boolean;
  /**
   * Its values are heights, so undeclared gap codes are no-data. They are given in the unit of the
   * `map`, in `metres`, in the file's `own` unit, or in that of the `other` input that it is used with.
   */
  heights?: "map" | "metres" | "own" | "other";
  /** Its values are classes or factors that no gap code can be, so undeclared codes are no-data too. */
  bounded?: boolean;
  /** The parameter that holds the user's own factor for the heights, in place of that conversion. */
  heightFactor?: string;
  /** The input or CRS that it is used with, onto whose map it is brought. Of several, the first given. */
  with?: string | readonly string[];
  /** Its values, of any kind, are compared with those of that input, so stated units have to agree. */
  compared?: boolean;
  /** It has to overlap that input. A text says what becomes of the rest, and asks for a warning of it. */
  covers?: true | string;
}

/**
 * What data is, where its kind does not say: `heights` of any surface, those of the bare `terrain`
 * or of a `canopy` above it, a river's `centreline`, or `unplaced` data in a frame of its own.
 * Dialogs propose by it.
 */
export type Role = "heights" | "terrain" | "canopy" | "centreline" | "unplaced";

export interface InputSpec {
  kind: "input";
  accepts: readonly (DataKind | "file" | "folder")[];
  /** The geometry of the layers to offer, and of a shape drawn for the purpose. */
  geometry?: "point" | "line" | "polygon";
  /** Needed only where its id, label and `needs` do not tell it. */
  role?: Role;
  /** It also takes a list of rasters, which are read as the tiles of one. */
  tiles?: boolean;
  /** Endings to offer in the file chooser, in place of those of the accepted kinds. */
  extensions?: readonly string[];
  /** The parameters that take a chosen layer's reading options, such as `{ crs: "plotsCrs" }`. */
  fills?: Partial<Record<Exclude<keyof Source, "kind" | "path">, string>>;
}

export interface ListSpec {
  kind: "list";
  item: ParamSpec;
  minLength?: number;
  maxLength?: number;
  /** Names the places of a list of fixed length, such as low and high. */
  places?: readonly string[];
  /** A lone item stands for a list of one. */
  single?: boolean;
}

export type KindSpec =
  | NumberSpec
  | InputSpec
  | ListSpec
  | { kind: "boolean" }
  /** `labels` are the words for values that have a meaning of their own. */
  | { kind: "text"; multiline?: boolean; placeholder?: string; labels?: Record<string, string> }
  | { kind: "choice"; options: Record<string, string> }
  /** A band, or a field, column or attribute, of the input named by `of`. */
  | { kind: "band"; of: string }
  /** A dataset of the mesh named by `of`, by its name or its role. */
  | { kind: "dataset"; of: string }
  /**
   * `usual` are the names, in lower case, that are tried when no field is chosen. The input `orOf`
   * takes the place of `of` while it is given.
   */
  | { kind: "field"; of: string; orOf?: string; numeric?: boolean; usual?: readonly string[] }
  | { kind: "crs" }
  /** Places that the dialog can take from the map, in the CRS of the input named by `of`. */
  | { kind: "extent"; of?: string; open?: boolean }
  | { kind: "point"; of?: string }
  | { kind: "points"; of?: string; shape: "points" | "line" | "polygon"; minLength?: number }
  /** An object with fixed keys. `of` names the table that a `table-options` editor previews. */
  | { kind: "object"; fields: Record<string, ParamSpec>; of?: string }
  /** An object whose keys the user chooses. `labels` are the words for keys that are ids. */
  | { kind: "record"; keyLabel: string; value: ParamSpec; labels?: Record<string, string> }
  /** The first of the options that fits. */
  | { kind: "either"; options: readonly ParamSpec[] };

export type ParamSpec = CommonSpec & KindSpec;
export type ParamSpecs = Record<string, ParamSpec>;
export type Params = Record<string, Json>;
