// What all kinds of input share: how one is declared, and how a tool's inputs are opened for `run`.
import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import type { LengthUnit } from "../../common/length-units.ts";
import { isRecord } from "../../common/json.ts";
import { fitsSpec } from "../../common/form-values.ts";
import type { Crs, Extent, Json, Source } from "../../contract/data.ts";
import type { InputSpec, Needs, Params, ParamSpec } from "../../contract/param-spec.ts";
import type { ParamSpecs } from "../../contract/param-spec.ts";
import type { Grid } from "../../math/grid/grid.ts";
import type { Common, Param, Types } from "../params.ts";

export interface InputContext extends Feedback {
  /** Notes a file that the run reads and no parameter names, so that history can watch it. */
  dependsOn(path: string): void;
  /** The CRS that the user has declared for this file's layer, if any. */
  declaredCrs(path: string): Crs | undefined;
  /** Calls `finish` when the tool has returned or failed. It may still warn. */
  afterRun(finish: () => void): void;
  /** Set for a dialog, which opens the same inputs again and again and does not change them. */
  forDialog?: boolean;
}

/** An opened input that lies on a map, as other inputs see it. */
export interface Placed {
  /** The file's name, for messages. */
  name: string;
  crs: Crs | null;
  /** Its bounds. For a layer or a cloud this may take a pass over the data. */
  footprint?(): Extent | null;
  grid?: Grid;
  /** The unit that the file states for its values, after any conversion. */
  unit?: string;
  heights?: Heights;
}

/** A declaration's needs, with the input that `with` names already opened. */
export interface Use extends Omit<Needs, "with" | "heightFactor"> {
  with?: Placed;
  /** The user's own factor for the heights, in place of the conversion. */
  heightFactor?: number;
  /** The parameter beside whose field a refusal is shown. */
  parameter?: string;
}

/** The other parameters, as an input sees them while it is opened. */
export interface Scope {
  context: InputContext;
  /** The tool's own parameter that holds this input. */
  parameter: string;
  /** A parameter as it was given: of the same object if that has one of the name, else the tool's. */
  stored<Value = Json>(name: string | undefined): Value | undefined;
  /** The same, opened. */
  opened<Value = unknown>(name: string): Promise<Value | undefined>;
}

type Opener<Stored = never, Value = unknown> = (
  stored: Stored,
  scope: Scope,
) => Value | Promise<Value>;

/** A parameter whose value `open` turns into what `run` receives. */
export function opened<P extends Param, Value>(
  param: P,
  open: Opener<NonNullable<Types<P>["stored"]>, Value>,
): Param<Value, Types<P>["presence"], Types<P>["given"], Types<P>["stored"]> {
  return { ...param, opener: open } as never;
}

/** What the declaration of any input may say. */
export type InputOptions = Common & Omit<InputSpec, "kind" | "accepts">;

/** An input's file with its reading options: the parameters that it `fills`, and its layer's CRS. */
export function sourceOf(
  kind: Source["kind"],
  path: string,
  { fills = {} }: Pick<InputSpec, "fills">,
  scope: Scope,
): Source {
  const given = Object.entries(fills).map(([option, name]) => [option, scope.stored(name)]);
  const options = [["crs", scope.context.declaredCrs(path)], ...given];
  return { kind, path, ...Object.fromEntries(options.filter(([, value]) => value !== undefined)) };
}

/** Opens the first of the inputs that `with` names and that was given. */
export async function resolveUse(needs: Needs = {}, scope: Scope): Promise<Use> {
  const name = [needs.with ?? []].flat().find((each) => scope.stored(each) !== undefined);
  const other = name === undefined ? undefined : await scope.opened<Placed | Crs>(name);
  return {
    ...needs,
    with: typeof other === "string" ? { name: "the result", crs: other } : other,
    heightFactor: scope.stored<number>(needs.heightFactor),
    parameter: scope.parameter,
  };
}

async function openValue(spec: ParamSpec, value: Json, scope: Scope): Promise<unknown> {
  const { opener } = spec as { opener?: Opener<Json> };
  if (value === null) return null;
  if (opener) return opener(value, scope);
  if (spec.kind === "either") {
    return openValue(
      spec.options.find((option) => fitsSpec(option, value))!,
      value,
      scope,
    );
  }
  if (spec.kind === "list" && Array.isArray(value)) {
    const items = [];
    for (const item of value) items.push(await openValue(spec.item, item, scope));
    return items;
  }
  if (spec.kind === "object" && isRecord(value)) {
    return openAll(value, inputOpener(spec.fields, value, scope.context, scope));
  }
  if (spec.kind === "record" && isRecord(value)) {
    const specs = Object.fromEntries(Object.keys(value).map((key) => [key, spec.value]));
    return openAll(value, inputOpener(specs, value, scope.context, scope));
  }
  return structuredClone(value);
}

/** Opens a checked parameter as its declaration asks, once, together with those that it is used with. */
export function inputOpener(
  specs: ParamSpecs,
  params: Params,
  context: InputContext,
  outer?: Scope,
  alreadyOpened: object = {},
): Scope["opened"] {
  const opening = new Map<string, unknown>(Object.entries(alreadyOpened));

  async function open(name: string): Promise<unknown> {
    const parameter = outer?.parameter ?? name;
    try {
      return await openValue(specs[name], params[name], { context, parameter, stored, opened });
    } catch (error) {
      if (!(error instanceof Refusal) || error.parameter) throw error;
      throw new Refusal(error.message, parameter);
    }
  }

  function stored<Value>(name: string | undefined): Value | undefined {
    if (name === undefined) return undefined;
    return Object.hasOwn(specs, name) ? (params[name] as Value) : outer?.stored<Value>(name);
  }

  async function opened<Value>(name: string): Promise<Value | undefined> {
    if (!Object.hasOwn(specs, name)) return outer?.opened<Value>(name);
    if (params[name] === undefined) return undefined;
    if (!opening.has(name)) opening.set(name, open(name));
    return (await opening.get(name)) as Value;
  }

  return opened;
}

export async function openAll(params: Params, open: Scope["opened"]): Promise<object> {
  const entries: [string, unknown][] = [];
  for (const name of Object.keys(params)) entries.push([name, await open(name)]);
  return Object.fromEntries(entries);
}

export interface Heights {
  /** Undefined where the file states none and has no CRS. */
  unit: LengthUnit | undefined;
  /** For labels. */
  symbol: string;
  /** The name of the vertical datum, where the file states one. */
  datum?: string;
}
