// A project's history as a graph: which run's output, or which layer, fed each parameter of a run.
import type { ParamSpecs } from "../contract/param-spec.ts";
import type { Dependency, Project, Run } from "../contract/project.ts";
import { layerReadAs, layersOfRun, namedPaths, readingOf, type Use } from "./layer-readings.ts";
import { isSamePath, isWithin } from "./paths.ts";

/** What a run can draw on. */
export type Sources = Pick<Project, "runs"> & { layers: ReturnType<typeof layersOfRun> };

/** The same for a run that is made again. Only earlier runs count, so the graph has no circles. */
export function sourcesForRepeat({ layers, runs }: Project, run: Run): Sources {
  const place = runs.findIndex(({ id }) => id === run.id);
  return { layers: layersOfRun(layers, run), runs: runs.slice(0, place) };
}

function originOf(runs: Run[], path: string): Dependency["origin"] {
  for (const { id, outputs, folder } of runs) {
    const output = Object.keys(outputs).find((name) => isSamePath(outputs[name].path, path));
    if (output !== undefined) return { run: id, output };
    if (isWithin(path, folder)) return { run: id };
  }
  return undefined;
}

/** Each file that the run read, once for every parameter that names it. */
function usesOf(run: Run, specs: ParamSpecs): Use[] {
  const named = namedPaths(specs, run.params);
  return run.inputs.flatMap(({ path }) => {
    const uses = named.filter((use) => isSamePath(use.path, path));
    return uses.length > 0 ? uses : [{ path, reading: {} }];
  });
}

/** The CRS that a run gave a file by itself: through a parameter, or as it shows on its map. */
const ownCrs = (run: Run, { path, reading }: Use) =>
  reading.crs ?? run.context.find(({ source }) => isSamePath(source.path, path))?.source.crs;

/** Records where a run's inputs came from. `sources` are those of the moment when it started. */
export function linkRun({ layers, runs }: Sources, specs: ParamSpecs, run: Run): Run {
  const dependencies = usesOf(run, specs).map((use): Dependency => {
    const layer = layerReadAs(layers, use);
    const reading = layer ? readingOf(layer.source) : { ...use.reading, crs: ownCrs(run, use) };
    return { ...use, origin: originOf(runs, use.path), layer: layer?.id, reading };
  });
  return { ...run, dependencies };
}

/** Finds the dependencies of runs that were saved without them. */
export function withDependencies(
  project: Project,
  specsOf: (tool: string, workflow: Run["workflow"]) => ParamSpecs,
): Project {
  const runs = project.runs.map((run) => {
    if (run.dependencies) return run;
    const specs = specsOf(run.tool, run.workflow);
    const linked = linkRun(sourcesForRepeat(project, run), specs, run);
    // In those releases, a layer's declared CRS reached a tool only through a parameter.
    usesOf(run, specs).forEach((use, i) => {
      const { reading } = linked.dependencies![i];
      reading.crs &&= ownCrs(run, use);
    });
    return linked;
  });
  return { ...project, runs };
}

/** The ids of the runs whose results this one read, also of those that have been removed since. */
export function parentsOf({ dependencies = [] }: Run): string[] {
  return [...new Set(dependencies.flatMap(({ origin }) => origin?.run ?? []))];
}

/** The ids of these runs and of all that depend on them, in the order in which they ran. */
export function withDependants({ runs }: Project, ids: Iterable<string>): string[] {
  const found = new Set(ids);
  for (const run of runs) if (parentsOf(run).some((id) => found.has(id))) found.add(run.id);
  return runs.map(({ id }) => id).filter((id) => found.has(id));
}

/** The ids of these runs and of all that led to them, in the order in which they ran. */
export function withAncestors({ runs }: Project, ids: Iterable<string>): string[] {
  const found = new Set(ids);
  for (const run of runs.toReversed()) {
    if (found.has(run.id)) for (const id of parentsOf(run)) found.add(id);
  }
  return runs.map(({ id }) => id).filter((id) => found.has(id));
}

/** An input whose run has been removed, so that nothing can tell whether it is still right. */
export function orphanedInput({ runs }: Project, run: Run): Dependency | undefined {
  return run.dependencies?.find(
    ({ origin }) => origin && runs.every(({ id }) => id !== origin.run),
  );
}
