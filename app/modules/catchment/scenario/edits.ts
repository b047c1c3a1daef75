// Puts measures into copies of a model's maps.
import { Refusal } from "../../../contract/errors.ts";
import { writePlainGrid } from "../../../io/raster/plain-grid.ts";
import { COVER, EXTENSION_OFFSET, KTC_UNLIMITED, NO_CELL, readBuffers, STARTING_VALUES } from "../../erosion/index.ts";
import type { FileKey, IniSettings, OutputPath } from "../../erosion/index.ts";
import { burn, cellsAlong } from "../layers/shapes.ts";
import { basinSettings, paintBasins, placeBasins, type Basin, type BasinShape } from "../model/basins.ts";
import { describeStrip, type Strip } from "../model/factors.ts";
import { numbersOf } from "../model/parcels.ts";
import { writeIds } from "../model/write-layers.ts";
import type { Run } from "../reading/run.ts";
import type { NewStrip } from "./measures.ts";
import type { ScenarioParams } from "./params.ts";

const LARGEST_16_BIT = 32_767;

/** The place from 1 of the strip on each field cell. Grass changes nothing on the others. */
function stripPlaces({ grid, cover }: Run, strips: NewStrip[]): Int32Array {
  const places = new Int32Array(cover.length);
  strips.forEach((strip, i) => {
    // Were a drawn strip to take all that it touches, it would often count twice across its width.
    burn(places, grid, [strip], strip.axis ? "centre" : "touched", () => i + 1);
    for (const cell of cellsAlong(grid, strip.axis ?? [])) places[cell] = i + 1;
  });
  for (let cell = 0; cell < places.length; cell++) if (cover[cell] <= 0) places[cell] = 0;
  return places;
}

export class ModelEdits {
  /** The keys that differ from the baseline's. */
  readonly settings: IniSettings = {};
  /** By name, the side files that are replaced, or left out because they no longer hold. */
  readonly sideFiles = new Map<string, string | undefined>();

  /** @param place gives the path of each changed map */
  constructor(
    private readonly baseline: Run,
    private readonly place: OutputPath,
  ) {}

  addStrips(shapes: NewStrip[], params: ScenarioParams): { strips: Strip[]; cells: Int32Array } {
    const { baseline } = this;
    const { ini, maps } = baseline;
    const places = stripPlaces(baseline, shapes);
    const { ids, cells } = numbersOf(shapes, places);
    if (!cells.some(Boolean)) {
      throw new Refusal(
        "No grass strip crosses a field of the model. Draw it inside the catchment, and not only on rivers, roads, forest or grass.",
        params.strip ? "strip" : "grassStrips",
      );
    }

    const cover = baseline.cover.slice();
    const c = maps.values("c factor map filename", { on: "land", max: 1 });
    const ktc = ini.get("create ktc map")
      ? Float32Array.from(baseline.raster("ktc"))
      : maps.values("ktc map filename", { on: "domain", gaps: KTC_UNLIMITED });
    const cn = ini.get("curve number") ? maps.values("cn map filename", { on: "domain", gaps: 0 }) : undefined;
    const strips: Strip[] = [];
    for (let cell = 0; cell < places.length; cell++) {
      if (places[cell] === 0) continue;
      const ktcHigh = ini.texts.has("ktc high") ? ini.get("ktc high") : ktc[cell];
      void ktcHigh;
    }
    return { strips, cells };
  }
}
