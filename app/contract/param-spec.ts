// A tool's parameters as plain data, from which come the dialog, validation, flags and help.
import type { DataKind, Json, Source } from "./data.ts";

export interface CommonSpec {
  /** In the scientist's words. */
  label: string;
  /** One line, shown under the field. */
  help?: string;
  default?: Json;
  optional?: boolean;
  /** Folded away in the dialog. */
  advanced?: boolean;
  /** Shown only while each named parameter has one of the listed values. */
  when?: Record<string, readonly Json[]>;
  /** The dialog's step that holds it, for tools with many parameters. */
  section?: string;
  /** The name of a purpose-made field, in place of the generated one. See docs/adding-a-tool.md. */
  editor?: string;
  /** The table whose cells hold its values. It is proposed anew when another table is chosen. */
  valuesFrom?: string;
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

export interface InputSpec {
  kind: "input";
  accepts: readonly (DataKind | "file" | "folder")[];
  /** The geometry of the layers to offer, and of a shape drawn for the purpose. */
  geometry?: "point" | "line" | "polygon";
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
  | { kind: "text"; multiline?: boolean; placeholder?: string }
  | { kind: "choice"; options: Record<string, string> }
  /** A band, or a field, column or attribute, of the input named by `of`. */
  | { kind: "band"; of: string }
  /** `usual` are the names, in lower case, that are tried when no field is chosen. */
  | { kind: "field"; of: string; numeric?: boolean; usual?: readonly string[] }
  | { kind: "crs" }
  /** Places that the dialog can take from the map, in the CRS of the input named by `of`. */
  | { kind: "extent"; of?: string; open?: boolean }
  | { kind: "point"; of?: string }
  | { kind: "points"; of?: string; shape: "points" | "line" | "polygon"; minLength?: number }
  /** An object with fixed keys. `of` names the table that a `table-options` editor previews. */
  | { kind: "object"; fields: Record<string, ParamSpec>; of?: string }
  /** An object whose keys the user chooses. */
  | { kind: "record"; keyLabel: string; value: ParamSpec }
  /** The first of the options that fits. */
  | { kind: "either"; options: readonly ParamSpec[] };

export type ParamSpec = CommonSpec & KindSpec;
export type ParamSpecs = Record<string, ParamSpec>;
export type Params = Record<string, Json>;
