// Builders for a tool's parameters. Each gives a plain `ParamSpec` that also carries its type.
import type { BandSelector } from "../common/bands.ts";
import type { Crs, Extent, Point } from "../contract/data.ts";
import type {
  CommonSpec,
  InputSpec,
  KindSpec,
  ListSpec,
  ParamSpec,
} from "../contract/param-spec.ts";

type Presence = "required" | "defaulted" | "optional";

/** `types` never exists at run time. For an input, `Value` is the opened data and `Stored` its path. */
export type Param<
  Value = unknown,
  P extends Presence = Presence,
  Given = Value,
  Stored = Value,
> = ParamSpec & {
  readonly types?: { value: Value; presence: P; given: Given; stored: Stored };
};
export type ParamSet = Record<string, Param>;

export type Types<P extends Param> = NonNullable<P["types"]>;
type NamesWith<S extends ParamSet, P extends Presence> = {
  [K in keyof S]: Types<S[K]>["presence"] extends P ? K : never;
}[keyof S];
type Flat<T> = { [K in keyof T]: T[K] } & {};

type Filled<S extends ParamSet, Form extends "value" | "stored"> = Flat<
  { [K in NamesWith<S, "required" | "defaulted">]: Types<S[K]>[Form] } & {
    [K in NamesWith<S, "optional">]?: Types<S[K]>[Form];
  }
>;

/** What `run` receives: checked, with defaults filled in and inputs opened. */
export type Parsed<S extends ParamSet> = Filled<S, "value">;

/** The same as the history keeps it, with an absolute path for each input. */
export type Stored<S extends ParamSet> = Filled<S, "stored">;

/** What a caller gives. */
export type Given<S extends ParamSet> = Flat<
  { [K in NamesWith<S, "required">]: Types<S[K]>["given"] } & {
    [K in NamesWith<S, "defaulted" | "optional">]?: Types<S[K]>["given"];
  }
>;

/** The options common to all parameters. A default may be written as a constant list. */
export type Common = Omit<CommonSpec, "default"> & { default?: unknown };
type PresenceOf<O> = O extends { default: unknown }
  ? "defaulted"
  : O extends { optional: true }
    ? "optional"
    : "required";
type OrNull<O> = O extends { nullable: true } ? null : never;
export type Built<Value, O, G = Value, S = Value> = Param<
  Value | OrNull<O>,
  PresenceOf<O>,
  G | OrNull<O>,
  S | OrNull<O>
>;
type Options<Kind extends KindSpec["kind"]> = Common &
  Omit<Extract<KindSpec, { kind: Kind }>, "kind">;
type InputOptions = Common & Omit<InputSpec, "kind" | "accepts">;
type Paths<O> = O extends { tiles: true } ? string | string[] : string;

const build = <Value, O, G = Value, S = Value>(options: O, fixed: object) =>
  ({ ...options, ...fixed }) as unknown as Built<Value, O, G, S>;

const inputOf =
  (kind: "file" | "folder") =>
  <const O extends InputOptions>(options: O) =>
    build<string, O>(options, { kind: "input", accepts: [kind] });

export const p = {
  number: <const O extends Options<"number">>(options: O) =>
    build<number, O>(options, { kind: "number" }),
  integer: <const O extends Options<"number">>(options: O) =>
    build<number, O>(options, { kind: "number", integer: true }),
  boolean: <const O extends Common>(options: O) => build<boolean, O>(options, { kind: "boolean" }),
  text: <const O extends Options<"text">>(options: O) =>
    build<string, O>(options, { kind: "text" }),
  /** `options` maps each value to its label. */
  choice: <const O extends Options<"choice">>(options: O) =>
    build<keyof O["options"] & string, O>(options, { kind: "choice" }),

  /** The bare path of data, for the code in `inputs` that opens it. */
  path: <const O extends InputOptions>(accepts: InputSpec["accepts"], options: O) =>
    build<Paths<O>, O>(options, { kind: "input", accepts }),
  file: inputOf("file"),
  folder: inputOf("folder"),

  band: <const O extends Options<"band">>(options: O) =>
    build<BandSelector, O>(options, { kind: "band" }),
  dataset: <const O extends Options<"dataset">>(options: O) =>
    build<string, O>(options, { kind: "dataset" }),
  field: <const O extends Options<"field">>(options: O) =>
    build<string, O>(options, { kind: "field" }),
  crs: <const O extends Common>(options: O) => build<Crs, O>(options, { kind: "crs" }),
  /** With `open`, a side may be `null`. */
  extent: <const O extends Options<"extent">>(options: O) =>
    build<O extends { open: true } ? (number | null)[] : Extent, O>(options, { kind: "extent" }),
  point: <const O extends Options<"point">>(options: O) =>
    build<Point, O>(options, { kind: "point" }),
  points: <const O extends Options<"points">>(options: O) =>
    build<Point[], O>(options, { kind: "points" }),

  list: <Item extends Param, const O extends Common & Omit<ListSpec, "kind" | "item">>(
    item: Item,
    options: O,
  ) =>
    build<
      Types<Item>["value"][],
      O,
      Types<Item>["given"][] | (O extends { single: true } ? Types<Item>["given"] : never),
      Types<Item>["stored"][]
    >(options, { kind: "list", item }),
  object: <Fields extends ParamSet, const O extends Common & { of?: string }>(
    fields: Fields,
    options: O,
  ) => build<Parsed<Fields>, O, Given<Fields>, Stored<Fields>>(options, { kind: "object", fields }),
  record: <Value extends Param, const O extends Common & { keyLabel: string }>(
    value: Value,
    options: O,
  ) =>
    build<
      Record<string, Types<Value>["value"]>,
      O,
      Record<string, Types<Value>["given"]>,
      Record<string, Types<Value>["stored"]>
    >(options, { kind: "record", value }),
  either: <const Choices extends readonly Param[], const O extends Common>(
    choices: Choices,
    options: O,
  ) =>
    build<
      Types<Choices[number]>["value"],
      O,
      Types<Choices[number]>["given"],
      Types<Choices[number]>["stored"]
    >(options, {
      kind: "either",
      options: choices,
    }),
};
