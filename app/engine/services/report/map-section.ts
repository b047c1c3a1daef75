// One layer as a figure of the report.
import { grownToShape, paintPlate, svgPage } from "../../../graphics/map/index.ts";
import { extentOfLayers, gatherMap, type LayerToPaint } from "../map/gather.ts";
import { sourceOf } from "../map/sources.ts";
import { html, Markup } from "./html.ts";

/** In points: as wide as the report's text. */
const ROOM = { width: 640, height: 420, fontSize: 9.5 };
/** A narrower map would have no room for its scale bar. */
const MOST_ELONGATED = 3;

/** Undefined for a layer that is empty, or of a kind that has no flat picture. */
export async function mapSection(layer: LayerToPaint): Promise<Markup | undefined> {
  const { crs, crsName } = (await sourceOf(layer.source)).info;
  // Alone on its map, a layer has nothing to let through or to make way for.
  const style = layer.style && { ...layer.style, maxResolution: undefined };
  const layers = [{ ...layer, style, opacity: 1 }];
  const whole = await extentOfLayers(layers, crs);
  if (!whole) return undefined;
  const shape = (whole[2] - whole[0]) / (whole[3] - whole[1]);
  const extent = grownToShape(whole, Math.min(MOST_ELONGATED, Math.max(1 / MOST_ELONGATED, shape)));
  const map = await gatherMap({ ...ROOM, layers, crs, extent, dpi: 150 });
  const plate = paintPlate({ ...ROOM, panels: [{ map, options: { ticks: true } }] });
  return (
    plate &&
    html`<figure class="map">
      <div role="img" aria-label="${layer.name}">${new Markup(svgPage(plate))}</div>
      <figcaption>${layer.name}${crsName && `. ${crsName}`}.</figcaption>
    </figure>`
  );
}
