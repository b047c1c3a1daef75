// Moves the map when it should move by itself, and keeps its place in the project.
import {
  containsExtent,
  createEmpty,
  extend,
  getIntersection,
  intersects,
  isEmpty,
} from "ol/extent.js";
import { until } from "@vueuse/core";
import { watch } from "vue";
import type { Crs, Extent, Point } from "../../app/contract/data.ts";
import type { Project } from "../../app/contract/project.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { useLayers } from "../layers/store.ts";
import { readerOf } from "../layers/source-info.ts";
import { api } from "../platform/api.ts";
import { useProject } from "../project/store.ts";
import { onCommand } from "../shell/commands.ts";
import { useSelection } from "../tables/selection.ts";
import { useMap } from "./store.ts";
import { placeOf, useMapView, type Place } from "./view.ts";

/** Pixels left free around what is zoomed to. */
const PADDING = 20;
/** A new layer that takes up less of the view's width and height than this is zoomed to. */
const MIN_SHARE = 0.2;

/** Of all these layers together, once they are known. Those that cannot be read are left out. */
async function extentOf(shown: ShownLayer[]): Promise<Extent | undefined> {
  const layers = useLayers();
  await until(() => layers.crs !== undefined).toBe(true);
  await until(() => shown.some((one) => one.pending && layers.all.includes(one))).toBe(false);
  const extents = await Promise.all(
    shown.map(
      (one) =>
        one.shown &&
        readerOf(one.shown)
          .extent(one.shown)
          .catch(() => null),
    ),
  );
  const whole = extents.reduce((all, one) => (one ? extend(all, one) : all), createEmpty());
  return isEmpty(whole) ? undefined : (whole as Extent);
}

/** The same place on the ground, in another CRS. */
async function carriedOver({ centre, resolution }: Place, from: Crs, to: Crs): Promise<Place> {
  const points: Point[] = [centre, [centre[0], centre[1] + resolution]];
  const [moved, above] = await api.map.transform({ points, from, to });
  return { centre: moved, resolution: Math.hypot(above[0] - moved[0], above[1] - moved[1]) };
}

export function useNavigation(): void {
  const [store, layers, map, view] = [useProject(), useLayers(), useMap(), useMapView()];
  const selection = useSelection();
  /** What was last zoomed to. Until the user moves the map, it is kept in view as panels resize. */
  let fitted: { extent: Extent; place: Place } | undefined;
  /** Goes up with each move that is asked for, so that a slow one does not undo a later one. */
  let moves = 0;

  function goTo({ centre, resolution }: Place): void {
    view.view.setResolution(resolution);
    view.view.setCenter(centre);
  }

  function fit(extent: Extent): void {
    const [west, south, east, north] = extent;
    const corners = [...view.toView([west, south]), ...view.toView([east, north])] as Extent;
    const padding = view.surface ? 4 : 2 * PADDING;
    const place = placeOf(corners, view.size.map((side) => Math.max(50, side - padding)) as Point);
    const isInDegrees = Math.abs(west) <= 360 && Math.abs(south) <= 90 && view.crs !== null;
    goTo({ ...place, resolution: place.resolution || (isInDegrees ? 5e-6 : 0.5) });
    fitted = { extent, place: view.place };
  }

  async function zoomTo(shown: ShownLayer[], unless?: (extent: Extent) => boolean): Promise<void> {
    const move = ++moves;
    const extent = await extentOf(shown);
    if (extent && move === moves && !unless?.(extent)) fit(extent);
  }

  const zoomToAll = () => zoomTo(view.inSight.length > 0 ? view.inSight : layers.onMap);
  onCommand("zoomToAll", zoomToAll);

  watch(
    () => view.size,
    () => fitted?.place === view.place && fit(fitted.extent),
  );

  /** Takes up the project's own view, which may be from another CRS or of data that has moved. */
  async function resume(saved: Project["view"], crs: Crs | null): Promise<void> {
    const from = saved?.crs === undefined ? crs : saved.crs;
    if (saved && from === crs) return view.reset(saved);
    view.reset();
    const move = ++moves;
    const place = saved && from && crs && (await carriedOver(saved, from, crs).catch(() => null));
    if (move !== moves) return;
    if (place) goTo(place);
    else await zoomToAll();
  }

  watch(
    () => {
      const extent = view.surface?.info?.extent;
      return JSON.stringify([
        store.opening,
        view.surface ? [extent, view.stretch] : { crs: layers.crs },
      ]);
    },
    () => {
      if (view.surface) {
        moves++;
        view.reset();
        if (view.surface.info?.extent) fit(view.surface.info.extent);
      } else if (layers.crs !== undefined) void resume(store.view, layers.crs);
    },
    { immediate: true },
  );

  watch(
    () => view.place,
    (place) => {
      const isSomewhere = place.resolution !== 1 || place.centre.some(Boolean);
      if (isSomewhere && !view.surface && layers.crs !== undefined) {
        store.view = { ...place, crs: layers.crs };
      }
    },
  );

  function isWellInView(extent: Extent): boolean {
    const shared = getIntersection(extent, view.extent);
    const share = (axis: number) =>
      (shared[axis + 2] - shared[axis]) / (view.extent[axis + 2] - view.extent[axis]);
    const isOnePoint = extent[0] === extent[2] && extent[1] === extent[3];
    const isLarge = isOnePoint || Math.max(share(0), share(1)) >= MIN_SHARE;
    // A user who has zoomed in on a detail wants to see the new result there.
    const hasMoved = fitted?.place !== view.place;
    return (
      intersects(extent, view.extent) &&
      isLarge &&
      (hasMoved || containsExtent(view.extent, extent))
    );
  }

  watch([() => layers.all, () => store.opening], ([now, opening], [before, openingBefore]) => {
    if (opening !== openingBefore) return;
    const added = now.filter((one) => one.kind.display && !before.includes(one));
    if (added.length === 0) return;
    // The answer of a run goes before the layers that only set it off.
    const results = added.filter(({ layer }) => layer.origin);
    const news = results.length > 0 ? results : added;
    if (!news.some(({ id }) => id === store.selectedId)) store.selectedId = news[0].id;
    if (!added.some(({ id }) => id === map.comparison?.left || id === map.comparison?.right)) {
      map.comparison = undefined;
    }
    const placed = news.filter(({ kind, layer }) => !kind.ownView && !layer.drawn);
    const isFirst = !before.some(({ kind }) => kind.display && !kind.ownView);
    if (placed.length > 0) void zoomTo(placed, isFirst ? undefined : isWellInView);
  });

  watch(
    () => map.zoomRequest,
    (request) => {
      const shown = layers.find(request?.layerId);
      if (!shown?.kind.display) return;
      if (shown.kind.ownView || view.surface) store.selectedId = shown.id;
      void zoomTo([shown]);
    },
    { flush: "post" },
  );

  // Rows that are chosen in a table or chart are brought into sight.
  watch(
    () => selection.current,
    async (current) => {
      const shown = view.inSight.find(({ id }) => id === current?.layerId)?.shown;
      if (!current?.rows.length || current.from === "map" || !shown) return;
      const extent = await api.map.extent({ ...shown, rows: current.rows });
      if (!extent || current !== selection.current || containsExtent(view.extent, extent)) return;
      const { centre, resolution } = placeOf(extent, view.size);
      goTo({ centre, resolution: Math.max(view.place.resolution, 1.1 * resolution) });
    },
  );
}
