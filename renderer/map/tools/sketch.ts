import type { Point } from "../../../app/contract/data.ts";
import { useAnswer } from "../../platform/answer.ts";
import { api } from "../../platform/api.ts";
import { useOverlay } from "../overlay.ts";
import { useMap } from "../store.ts";
import { useMapView } from "../view.ts";

/** Draws the store's `sketch` over the map. */
export function useSketchOverlay(): void {
  const [map, view] = [useMap(), useMapView()];
  const { value: paths } = useAnswer(
    () => map.sketch && { sketch: map.sketch, to: view.crs },
    async ({ sketch: { crs, points = [], lines = [] }, to }, signal): Promise<Point[][]> => {
      const paths = [points, ...lines];
      if (crs === to) return paths;
      const moved = await api.map.transform({ points: paths.flat(), from: crs, to }, signal);
      let taken = 0;
      return paths.map(({ length }) => moved.slice(taken, (taken += length)));
    },
  );
  useOverlay(() =>
    paths.value
      ? [
          { type: "MultiLineString", coordinates: paths.value.slice(1) },
          { type: "MultiPoint", coordinates: paths.value[0] },
        ]
      : [],
  );
}
