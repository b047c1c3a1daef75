// How a layer is read (its declared CRS, columns and sheet), and how that reaches a tool's run.
import type { Crs, Json } from "../contract/data.ts";
import type { Params, ParamSpecs } from "../contract/param-spec.ts";
import type { Dependency, Run } from "../contract/project.ts";
import type { Reading, ReadingOption, Source } from "../contract/source.ts";
import type { ToolCall } from "../contract/tool.ts";
import { sameJson, withEntry } from "./form-values.ts";
import { fillsOf } from "./param-rules.ts";
import { extensionOf, isSamePath } from "./paths.ts";
import { checkParams } from "./validate.ts";

/** As much of a layer as matters here. */
interface ReadLayer {
  id: string;
  source: Omit<Source, "kind"> & { kind?: string };
}

/** A file, with the reading options that a tool's parameters give it. */
export type Use = Pick<Dependency, "path" | "parameter" | "reading">;

export function readingOf(source: ReadLayer["source"]): Reading {
  const {
    kind: _kind,
    path: _path,
    band: _band,
    dataset: _dataset,
    time: _time,
    ...reading
  } = source;
  return reading;
}

/** The files that the parameters name, also inside lists and objects. */
export function namedPaths(specs: ParamSpecs, params: Params): Use[] {
  return Object.keys(specs).flatMap((parameter) => {
    const paths = new Set<string>();
    checkParams({ value: specs[parameter] }, { value: params[parameter] }, (path) => {
      paths.add(path);
      return path;
    });
    const options = fillsOf(specs, parameter).map(([option, to]) => [option, params[to]]);
    return [...paths].map((path) => ({ path, parameter, reading: Object.fromEntries(options) }));
  });
}

/** The endings of files that may hold several layers or worksheets. */
const WITH_PARTS = ["gpkg", "gpx", "kml", "kmz", "xlsx"];

/** The layer that shows the same data. Of several, one that is read in the same way. */
export function layerReadAs(layers: ReadLayer[], { path, reading }: Use): ReadLayer | undefined {
  const isSamePart = ({ layer, tableOptions }: Reading) =>
    !WITH_PARTS.includes(extensionOf(path)) ||
    (layer === reading.layer && tableOptions?.sheet === reading.tableOptions?.sheet);
  const same = layers.filter(({ source }) => isSamePath(source.path, path) && isSamePart(source));
  const options = Object.keys(reading) as ReadingOption[];
  const agrees = ({ source }: ReadLayer) =>
    options.every((option) => sameJson(source[option], reading[option]));
  return same.find(agrees) ?? same[0];
}

/** Adds the layers' declared CRSs, also of files that the tool may find by itself, as in an ini. */
export function withDeclared(layers: ReadLayer[], specs: ParamSpecs, call: ToolCall): ToolCall {
  const named = namedPaths(specs, call.params);
  const declared: Record<string, Crs> = {};
  for (const { path } of layers.map(({ source }) => source).filter(({ crs }) => crs)) {
    const uses = named.filter((use) => isSamePath(use.path, path));
    const [crs, ...others] = (uses.length > 0 ? uses : [{ path, reading: {} }]).map(
      (use) => layerReadAs(layers, use)?.source.crs,
    );
    // Two layers of one file that differ are left to their own parameters.
    if (crs && others.every((other) => other === crs)) declared[path] = crs;
  }
  const { tool, params, workflow } = call;
  return { tool, params, declared, ...(workflow && { workflow }) };
}

function presentLayer(layers: ReadLayer[], dependency: Dependency): ReadLayer | undefined {
  const own = layers.find(
    ({ id, source }) => id === dependency.layer && isSamePath(source.path, dependency.path),
  );
  return own ?? layerReadAs(layers, dependency);
}

/** The layers, led by those that a run read. One that has been removed is as it was at the time. */
export function layersOfRun(layers: ReadLayer[], { dependencies = [] }: Run): ReadLayer[] {
  const own = dependencies.flatMap((dependency) => {
    const { layer: id, path, reading } = dependency;
    return presentLayer(layers, dependency) ?? (id ? { id, source: { ...reading, path } } : []);
  });
  return [...own, ...layers];
}

/** The options in which an input's layer is now read in another way, with their present values. */
export function changedOptions(layers: ReadLayer[], dependency: Dependency): Reading {
  const layer = presentLayer(layers, dependency);
  if (!layer) return {};
  const [before, now] = [dependency.reading, readingOf(layer.source)];
  // Another layer of the same file has a say only in the CRS.
  const ofAnother = dependency.layer || now.crs ? ["crs"] : [];
  const options = layer.id === dependency.layer ? Object.keys({ ...before, ...now }) : ofAnother;
  return Object.fromEntries(
    (options as ReadingOption[])
      .filter((option) => !sameJson(before[option], now[option]))
      .map((option) => [option, now[option]]),
  );
}

/** The parameters, after those that take a layer's options have followed its changes. */
export function presentParams(
  layers: ReadLayer[],
  specs: ParamSpecs,
  { params, dependencies = [] }: Pick<Run, "params" | "dependencies">,
): Params {
  const fills = dependencies.flatMap((dependency) =>
    fillsOf(specs, dependency.parameter ?? "").map(([option, to]) => ({ dependency, option, to })),
  );
  let present = params;
  for (const { dependency, option, to } of fills) {
    const changed = changedOptions(layers, dependency);
    if (!(option in changed)) continue;
    const sharing = fills.filter((other) => other.to === to);
    // One file's CRS is not put on the others. It reaches the tool through `withDeclared`.
    const value = option === "crs" && sharing.length > 1 ? undefined : changed[option];
    const wasFilled = sharing.some((each) => sameJson(each.dependency.reading[option], params[to]));
    if (value !== undefined || wasFilled) present = withEntry(present, to, value as Json);
  }
  return present;
}

/** The same for a dialog's parameters, across one change of the layers. */
export function followedParams(
  before: ReadLayer[],
  now: ReadLayer[],
  specs: ParamSpecs,
  params: Params,
): Params {
  const dependencies = namedPaths(specs, params).map((use) => {
    const layer = layerReadAs(before, use);
    return layer ? { ...use, layer: layer.id, reading: readingOf(layer.source) } : use;
  });
  return presentParams(now, specs, { params, dependencies });
}

/** The call that makes a run again, with its layers read as they are now. */
export function repeatCall(layers: ReadLayer[], specs: ParamSpecs, run: Run): ToolCall {
  const params = presentParams(layers, specs, run);
  return withDeclared(layersOfRun(layers, run), specs, { ...run, params });
}
