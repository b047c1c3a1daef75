// The two ends of adding data: as layers, or through the tool that imports instrument files.
import { traitsOf, type DataKind, type TableOptions } from "../../app/contract/data.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { addLayer } from "../../app/common/project-edits.ts";
import type { Offer } from "../../app/contract/services/data.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";
import { useMap } from "../map/store.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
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
