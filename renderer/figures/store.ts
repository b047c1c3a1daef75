// The figure that the editor has open. A new one joins the project once it is changed or written.
import { defineStore } from "pinia";
import { computed, ref, shallowRef, watch } from "vue";
import { findFigure } from "../../app/common/figures.ts";
import { newId } from "../../app/common/project-edits.ts";
import type { PageFigure, Panel } from "../../app/contract/figure.ts";
import { useMapView } from "../map/view.ts";
import { useProject } from "../project/store.ts";
import { layerKey, panelsInView } from "./from-view.ts";

const layersIn = (panels: Panel[]) =>
  JSON.stringify(panels.map((panel) => panel.kind === "map" && panel.layers.map(layerKey)));

export const useFigures = defineStore("figures", () => {
  const [store, view] = [useProject(), useMapView()];
  const open = ref(false);
  const id = ref<string>();
  const unsaved = shallowRef<PageFigure>();
  const all = computed(() => store.project.figures ?? []);
  const figure = computed(() =>
    [...all.value, unsaved.value].find((each) => each && each.id === id.value),
  );
  const hasView = computed(() => view.inSight.some(({ look }) => look));
  watch(
    () => store.opening,
    () => (open.value = false),
  );
  watch(figure, (now) => (open.value &&= now !== undefined));

  function show(shown: PageFigure): void {
    [id.value, open.value] = [shown.id, true];
  }

  /** It shows what is in view, on a page like that of the last figure. */
  function showNew(): void {
    const { width, height, dpi } = all.value.at(-1) ?? { width: 297, height: 210, dpi: 300 };
    let number = all.value.length + 1;
    while (findFigure(store.project, `Figure ${number}`)) number++;
    const top = view.inSight.find(({ kind }) => kind.cells) ?? view.inSight.at(0);
    unsaved.value = {
      id: newId(),
      name: `Figure ${number}`,
      title: view.compared ? "" : (top?.layer.name ?? ""),
      width,
      height,
      dpi,
      columns: 2,
      legend: true,
      sharedExtent: true,
      panels: hasView.value ? panelsInView() : [],
    };
    show(unsaved.value);
  }

  function showLast(): void {
    const last = all.value.find((each) => each.id === id.value) ?? all.value.at(-1);
    if (last) show(last);
    else showNew();
  }

  /** A figure of the layers that are in view comes back as it was left. */
  function showForView(): void {
    const inView = layersIn(panelsInView());
    const earlier = all.value.findLast(({ panels }) => layersIn(panels) === inView);
    if (earlier) show(earlier);
    else showNew();
  }

  function change(changes: Partial<PageFigure>, mergeKey?: string): void {
    const changed = { ...figure.value!, ...changes };
    const index = all.value.findIndex((each) => each.id === changed.id);
    const figures = index < 0 ? [...all.value, changed] : all.value.with(index, changed);
    store.edit(`Edit ${changed.name}`, (draft) => void (draft.figures = figures), mergeKey);
    unsaved.value = undefined;
  }

  function changePanel(index: number, changes: Partial<Panel>, mergeKey?: string): void {
    const { panels } = figure.value!;
    change({ panels: panels.with(index, { ...panels[index], ...changes } as Panel) }, mergeKey);
  }

  function remove(): void {
    const { name } = figure.value!;
    const others = all.value.filter((each) => each.id !== id.value);
    if (others.length < all.value.length)
      store.edit(`Delete ${name}`, (draft) => void (draft.figures = others));
    if (others.length > 0) show(others.at(-1)!);
    else open.value = false;
  }

  return {
    open,
    all,
    figure,
    hasView,
    show,
    showNew,
    showLast,
    showForView,
    change,
    changePanel,
    keep: () => figure.value === unsaved.value && change({}),
    remove,
  };
});
