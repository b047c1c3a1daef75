// The cursor that charts along a line share with each other and with the map.
import { computed, shallowRef, watch, type ComputedRef } from "vue";
import { placeAtStation, stationNear } from "../../app/common/track.ts";
import type { Chart } from "../../app/contract/chart.ts";
import type { Point } from "../../app/contract/data.ts";
import { useOverlay } from "../map/overlay.ts";
import { pointer } from "../map/tools/trace.ts";
import { useMapView } from "../map/view.ts";
import { useAnswer } from "../platform/answer.ts";
import { api } from "../platform/api.ts";

export type Track = NonNullable<Chart["track"]>;

/** In pixels from the line on the map. */
const REACH = 16;

/** Where the pointer is in a chart. `key` is the same for charts with the same track. */
const inChart = shallowRef<{ key: string; station: number }>();

/** Gives the station to mark in a chart, and marks it on the map. `pointed` is the pointer's x in that chart. */
export function useTrackCursor(
  track: () => Track,
  pointed: () => number | undefined,
): ComputedRef<number | undefined> {
  const view = useMapView();
  const key = computed(() => JSON.stringify(track()));
  watch([pointed, key], ([station], _before, onCleanup) => {
    if (station === undefined) return;
    const own = (inChart.value = { key: key.value, station });
    onCleanup(() => inChart.value === own && (inChart.value = undefined));
  });

  const { value: onMap } = useAnswer(
    () => (view.surface ? undefined : { ...track(), to: view.crs }),
    async ({ stations, x, y, crs: from, to }, signal) => {
      const points = x.map((east, i): Point => [east, y[i]]);
      const line = from === to ? points : await api.map.transform({ points, from, to }, signal);
      return { stations, line };
    },
  );

  const station = computed(() => {
    if (inChart.value) return inChart.value.key === key.value ? inChart.value.station : undefined;
    if (!onMap.value || !pointer.value) return undefined;
    const { stations, line } = onMap.value;
    return stationNear(stations, line, pointer.value, REACH * view.place.resolution);
  });

  useOverlay(() => {
    if (!onMap.value || station.value === undefined) return [];
    const coordinates = placeAtStation(onMap.value.stations, onMap.value.line, station.value);
    return coordinates ? [{ type: "Point", coordinates }] : [];
  });
  return station;
}
