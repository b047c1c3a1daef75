// The small picture of a sample project's map that the welcome screen shows.
import type { Extent } from "../app/contract/data.ts";
import type { Project } from "../app/contract/project.ts";
import { extentOfLayers, gatherMap } from "../app/engine/services/map/gather.ts";
import { sourceOf } from "../app/engine/services/map/sources.ts";
import { svgPage } from "../app/graphics/map/index.ts";
import { paintLayers } from "../app/graphics/map/layers.ts";

/** In points. */
const SIDE = 66;
const FONT_SIZE = 3.5;

/** The largest square in the middle of the layers that are switched on. */
export async function samplePicture({ layers: all }: Project): Promise<string> {
  const drawn = [];
  for (const layer of all.filter(({ visible }) => visible)) {
    const { info } = await sourceOf(layer.source);
    if (info.extent) drawn.push({ layer, info });
  }
  const { crs } = drawn[0].info;
  // What has no CRS lies on no map with the others.
  const together = crs === null ? drawn.slice(0, 1) : drawn.filter(({ info }) => info.crs !== null);
  const layers = together.map(({ layer }) => layer);
  const [west, south, east, north] = (await extentOfLayers(layers, crs))!;
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  const half = Math.min(east - west, north - south) / 2;
  const extent: Extent = [x - half, y - half, x + half, y + half];
  const size = { width: SIDE, height: SIDE };
  const map = await gatherMap({ ...size, layers, crs, extent, fontSize: FONT_SIZE, dpi: 200 });
  return svgPage({ ...size, svg: paintLayers(map, [SIDE, SIDE], FONT_SIZE, false) });
}
