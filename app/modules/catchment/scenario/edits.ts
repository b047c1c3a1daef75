// Puts measures into copies of a model's maps.
import { Refusal } from "../../../common/errors.ts";
import { counted, listed } from "../../../common/numbers.ts";
import { writePlainGrid } from "../../../io/raster/plain-grid.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import {
  COVER,
  EXTENSION_OFFSET,
  isLand,
  KTC_UNLIMITED,
  NO_CELL,
  readBuffers,
} from "../../erosion/index.ts";
import type { FileKey, IniSettings, OutputPath } from "../../erosion/index.ts";
import { stripFactors } from "../grass-strips.ts";
import { burn, cellsAlong } from "../layers/shapes.ts";
import {
  basinSettings,
  paintBasins,
  placeBasins,
  type Basin,
  type BasinShape,
} from "../model/basins.ts";
import { describeStrip, type Strip } from "../model/factors.ts";
import { numbersOf } from "../model/parcels.ts";
import { writeIds } from "../model/write-layers.ts";
import type { Run } from "../reading/run.ts";
import type { NewStrip } from "./measures.ts";
import type { ScenarioParams } from "./params.ts";

const LARGEST_16_BIT = 32_767;
const STRIP_IDS = "strip_ids.tif";
const CHANNELS = [
  ["include ditches", "ditch map filename", "ditches"],
  ["include dams", "dam map filename", "conductivedams"],
] as const;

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

/** The baseline's ktc map, and its low and high values: those of the ini, or else of the map. */
function readKtc(baseline: Run) {
  const { ini, maps, cover } = baseline;
  const ktc = ini.get("create ktc map")
    ? Float32Array.from(baseline.raster("ktc"))
    : maps.values("ktc map filename", { on: "domain", gaps: KTC_UNLIMITED });
  const { min, max } = summarise(
    ktc.filter((value, cell) => isLand(cover[cell]) && value < KTC_UNLIMITED),
  );
  return { ktc, ktcLow: ini.optional("ktc low") ?? min, ktcHigh: ini.optional("ktc high") ?? max };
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

  /** The rest of a cell keeps its own C, and grass never raises C or ktc. */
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
    const idle = shapes.filter((_, i) => cells[i] === 0).map(({ nr }) => String(nr));
    if (idle.length > 0) {
      ini.feedback.warn(
        `No field cell of the model falls to ${counted(idle.length, "grass strip")} of ${shapes.length} (${listed(idle)}), which therefore had no effect.`,
      );
    }

    const cover = baseline.cover.slice();
    const c = maps.values("c factor map filename", { on: "land", max: 1 });
    const cn = ini.get("curve number")
      ? maps.values("cn map filename", { on: "domain", gaps: 0 })
      : undefined;
    const { ktc, ...ends } = readKtc(baseline);
    const setting = { ...params, ...ends, cellSize: maps.cellSize, cField: 0 };
    const strips = shapes.map((shape) => ({ ...describeStrip(shape, setting), c: 0 }));
    for (let cell = 0; cell < places.length; cell++) {
      if (places[cell] === 0) continue;
      const strip = strips[places[cell] - 1];
      setting.cField = c[cell];
      cover[cell] = COVER.strip;
      c[cell] = Math.min(c[cell], stripFactors(strip.width, setting).c);
      ktc[cell] = Math.min(ktc[cell], strip.ktc);
      if (cn) cn[cell] = params.stripCurveNumber;
      strip.c += c[cell] / cells[places[cell] - 1];
    }

    this.replace("parcel filename", "parcels_landuse", cover);
    this.replace("c factor map filename", "cfactor", c);
    this.replace("ktc map filename", "ktc_map", ktc);
    if (cn) this.replace("cn map filename", "cn", cn);
    this.settings["create ktc map"] = false;
    this.numberStrips(ids);
    return { strips, cells };
  }

  addBasins(shapes: BasinShape[], parameter: string): Basin[] {
    const { ini, maps, grid, cover } = this.baseline;
    const earlier = ini.get("include buffers") ? readBuffers(maps, true) : undefined;
    const basins = placeBasins(shapes, {
      grid,
      codes: cover,
      dtm: maps.elevation(),
      earlier: earlier && { map: earlier.numbers, count: earlier.list.length },
      feedback: ini.feedback,
    });
    if (basins.length === 0) {
      throw new Refusal(
        "No basin lies on free land of the model. Draw it inside the catchment, and not only on the river or another basin.",
        parameter,
      );
    }

    // The earlier basins get the usual codes, with which those of the new ones cannot clash.
    const map =
      earlier?.numbers.map((number) => number && EXTENSION_OFFSET + number) ??
      new Int32Array(cover.length);
    earlier?.list.forEach(({ outlet }, i) => {
      if (outlet !== NO_CELL) map[outlet] = i + 1;
      this.settings[`buffer ${i + 1}/extension id`] = EXTENSION_OFFSET + i + 1;
    });
    paintBasins(map, basins);
    this.replace("buffer map filename", "buffers", map);
    Object.assign(this.settings, basinSettings(basins));
    this.sideFiles.set("buffers.gpkg", undefined);

    // A ditch or dam would lead the water past the basin's outlet.
    for (const [isOn, key, name] of CHANNELS) {
      if (!ini.get(isOn)) continue;
      const directions = maps.codes(key, { on: "domain", noneBelow: true });
      for (const cell of basins.flatMap(({ cells }) => cells)) directions[cell] = 0;
      this.replace(key, name, directions);
    }
    return basins;
  }

  /** Numbers the new strips on from the baseline's, if that has a map of them. */
  private numberStrips(added: Int32Array): void {
    this.sideFiles.set("grass_strips.gpkg", undefined);
    const known = this.baseline.sideRaster(STRIP_IDS);
    if (!known) return;
    const last = summarise(known).max;
    const ids = added.map((number, cell) => (number ? last + number : known[cell]));
    this.sideFiles.set(STRIP_IDS, writeIds(this.place(STRIP_IDS), this.baseline.grid, ids));
  }

  private replace(key: FileKey, name: string, cells: Float32Array | Int32Array): void {
    const { grid } = this.baseline;
    const dataType = cells instanceof Float32Array ? "float32" : "int16";
    this.settings[key] =
      cells instanceof Int32Array && cells.some((code) => code > LARGEST_16_BIT)
        ? writeIds(this.place(`${name}.tif`), grid, cells)
        : writePlainGrid(this.place(`${name}.rst`), grid, cells, { dataType, flagged: false });
  }
}
