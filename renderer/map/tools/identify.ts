// What the layers have at a place that the user has clicked.
import { defineStore } from "pinia";
import { computed, shallowRef, watch } from "vue";
import type { Point } from "../../../app/contract/data.ts";
import type { Hit, Moment } from "../../../app/contract/services/map.ts";
import type { ShownLayer } from "../../layers/shown-layer.ts";
import { readerOf } from "../../layers/source-info.ts";
import { useProject } from "../../project/store.ts";
import { useSelection } from "../../tables/selection.ts";
import { useMap } from "../store.ts";
import { useMapView } from "../view.ts";

/** In pixels from a point or line. */
const REACH = 6;

export interface Finding {
  shown: ShownLayer;
  hits: Hit[];
}

export const useIdentify = defineStore("identify", () => {
  const [store, map, view, selection] = [useProject(), useMap(), useMapView(), useSelection()];
  const found = shallowRef<{ point: Point; findings: Finding[] }>();
  let clicks = 0;

  function isInspected({ shown: { layer } }: Finding): boolean {
    const run = store.project.runs.find(({ id }) => id === layer.origin?.run);
    return run?.outputs[layer.origin!.output]?.inspect === true;
  }

  /** The selected layer's feature goes before those on top of it. */
  function select(findings: Finding[], adding: boolean): void {
    const features = findings.filter(({ hits }) => hits[0].row !== undefined);
    const finding = features.find(({ shown }) => shown.id === store.selectedId) ?? features[0];
    if (!finding) return void (adding || (selection.current = undefined));
    const [layerId, row] = [finding.shown.id, finding.hits[0].row!];
    const before = adding && selection.current?.layerId === layerId ? selection.current.rows : [];
    const rows = before.includes(row) ? before.filter((other) => other !== row) : [...before, row];
    selection.current = { layerId, rows, from: "map" };
  }

  function momentOf({ kind, look }: ShownLayer): Moment | undefined {
    if (!kind.timed || !look) return undefined;
    const time = look.time ?? look.shown.source.time;
    return { time, variable: kind.display!.colouredBy(look.style) };
  }

  async function ask(shown: ShownLayer, point: Point): Promise<Finding> {
    const place = { point, tolerance: REACH * view.place.resolution, moment: momentOf(shown) };
    return {
      shown,
      hits: await readerOf(shown.layer).identify({ ...shown.look!.shown, ...place }),
    };
  }

  // The readings follow the time and the dataset that are shown.
  watch(
    () => JSON.stringify(view.inSight.map(momentOf).filter(Boolean)),
    async (_now, _before, onCleanup) => {
      if (!found.value) return;
      const [{ point, findings }, click] = [found.value, clicks];
      let isLate = false;
      onCleanup(() => (isLate = true));
      const again = findings.map(async (old) =>
        momentOf(old.shown) ? ask(old.shown, point) : old,
      );
      const answers = await Promise.all(again).catch(() => []);
      if (isLate || click !== clicks) return;
      found.value = { point, findings: answers.filter(({ hits }) => hits.length > 0) };
    },
  );

  /** Of the selected layer at that place, or else of the topmost one that changes with time. */
  const series = computed(() => {
    const all = (found.value?.findings ?? []).flatMap(({ shown: { id, kind, look } }) => {
      const own = look && kind.display?.series?.(look, found.value!.point);
      return own ? [{ id, props: { series: own, dataKey: look.key } }] : [];
    });
    return (all.find(({ id }) => id === store.selectedId) ?? all.at(0))?.props;
  });

  /** In a comparison, both sides are asked, the one that was clicked first. */
  async function at(point: Point, stack: ShownLayer[], adding: boolean): Promise<void> {
    const click = ++clicks;
    const { resolution } = view.place;
    const drawn = [...new Set([...stack, ...view.inSight])].filter(
      ({ look }) =>
        look && !("maxResolution" in look.style && look.style.maxResolution! < resolution),
    );
    if (drawn.length === 0) return;
    const answers = await Promise.all(drawn.map((shown) => ask(shown, point)));
    if (click !== clicks) return;
    const findings = answers.filter(({ hits }) => hits.length > 0);
    found.value = { point, findings };
    select(findings, adding);
    const first = findings.find(isInspected) ?? findings[0];
    if (first)
      map.lastClick = {
        layerId: first.shown.id,
        point: first.hits[0].point,
        row: first.hits[0].row,
      };
  }

  function clear(): void {
    clicks++;
    found.value = undefined;
  }
  watch(
    [
      () => view.view,
      () => map.tool,
      () => map.picking,
      () => map.drawing,
      () => view.inSight.map(({ id, missing }) => [id, missing]).join(),
    ],
    clear,
  );

  watch(
    () => selection.current,
    (current) => current && current.from !== "map" && clear(),
  );

  return { found, series, at, clear };
});
