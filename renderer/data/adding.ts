// The two ends of adding data: as layers, or through the tool that imports instrument files.
import { traitsOf, type DataKind, type TableOptions } from "../../app/contract/data.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { baseName } from "../../app/common/paths.ts";
import { addLayer } from "../../app/common/project-edits.ts";
import type { Offer } from "../../app/contract/services/data.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";
import { useMap } from "../map/store.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
import { showDone } from "../shell/notices.ts";
import { useTables } from "../tables/store.ts";
import { useToolDialog } from "../tools/store.ts";

export function addOffers(offers: Offer[]): void {
  if (offers.length === 0) return;
  const store = useProject();
  // Rasters that come with points and lines go under them, where they hide nothing.
  const depthOf = ({ source }: Offer) => Number(traitsOf(source).covers === "all");
  const stack = offers.toSorted((a, b) => depthOf(a) - depthOf(b));
  store.edit(offers.length === 1 ? `Add ${offers[0].name}` : "Add data", (draft) =>
    stack.forEach(({ name, source }, index) => addLayer(draft, { name, source }, index)),
  );
  const [{ id, source }] = store.project.layers;
  store.selectedId = id;
  if (traitsOf(source).listedOnly) useTables().open(id);
  else useMap().zoomToLayer(id);
}

/** The files of the meshes that results may join, that of the selected layer first. */
export function meshesInProject(): string[] {
  const { project, selected } = useProject();
  const sources = [...(selected ? [selected] : []), ...project.layers].map(({ source }) => source);
  return [...new Set(sources.filter((source) => traitsOf(source).timed).map(({ path }) => path))];
}

export function addResults(found: { path: string; mesh: string }[]): void {
  if (found.length === 0) return;
  const store = useProject();
  const layerOf = (mesh: string) =>
    [store.selected, ...store.project.layers].find((layer) => layer?.source.path === mesh);
  store.edit("Add results", (draft) => {
    for (const { path, mesh } of found) {
      const { source } = draft.layers.find(({ id }) => id === layerOf(mesh)?.id) ?? {};
      if (source && !source.results?.includes(path)) (source.results ??= []).push(path);
    }
  });
  const sentences = found.map(
    ({ path, mesh }) => `${baseName(path)} has joined ${layerOf(mesh)?.name}.`,
  );
  showDone(sentences.join(" "));
  store.selectedId = layerOf(found[0].mesh)?.id;
}

/** Opens the tool that imports this kind of data. */
export function importFiles(kind: DataKind, paths: string[], tableOptions?: TableOptions): void {
  const tool = useApplication().tools.find(({ imports }) => imports?.kind === kind)!;
  openImporter(tool, paths, { tableOptions: (tableOptions ?? null) as Params });
}

/** Several files become a batch. */
export function openImporter({ id, imports }: ToolSpec, paths: string[], more?: Params): void {
  const parameter = imports!.input;
  const dialog = useToolDialog();
  dialog.open(id, { [parameter]: paths[0], ...more });
  if (dialog.form && paths.length > 1) dialog.form.batch.value = { parameter, values: paths };
}
