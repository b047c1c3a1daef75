// One layer as a figure with its legend and scale bar, drawn with no window.
import { encode as encodePng } from "fast-png";
import type { Extent, Source } from "../../../contract/data.ts";
import { roundStep } from "../../../graphics/charts/axes.ts";
import { NO_VALUE_COLOUR, pointColours } from "../../../graphics/cloud-colours.ts";
import {
  channelEnds,
  cloudStyleOf,
  defaultCloudScale,
  defaultFieldScale,
  defaultRasterScale,
  entriesInUse,
  leftOut,
  rasterStyleOf,
  SURFACE_SCALE,
  vectorStyleOf,
} from "../../../graphics/default-styles.ts";
import { formatNumber, withUnit } from "../../../common/numbers.ts";
import { CATEGORY_COLOURS, toRgba } from "../../../graphics/ramps.ts";
import { hasOwnLabels, resolveScale, type ResolvedScale } from "../../../graphics/scales.ts";
import { MAP_TILE, type SourceInfo, type Variable } from "../../../contract/services/map.ts";
import { OWN_COLOUR } from "../../../contract/services/scene.ts";
import type { CloudStyle, RasterStyle, Style, VectorStyle } from "../../../contract/style.ts";
import { PART, partsOf } from "../../../common/view-shapes.ts";
import { middleOf } from "../../../math/geometry/geometry.ts";
import type { MapSource } from "../map/map-source.ts";
import { RasterSource } from "../map/raster-source.ts";
import { shapesInView } from "../map/shapes-in-view.ts";
import { sourceOf } from "../map/sources.ts";
import { cutTile } from "../map/tiles.ts";
import { VectorSource } from "../map/vector-source.ts";
import { lengthsAt } from "../scene/body.ts";
import { pictureOf } from "../scene/cloud-picture.ts";
import { CloudSource } from "../scene/cloud-source.ts";
import { dataAddress, html, type Markup } from "./html.ts";

const LONGER_SIDE = 4 * MAP_TILE;
const SHORTEST_SIDE = 300;
const MAX_LEGEND_ENTRIES = 16;

interface Frame {
  extent: Extent;
  /** Map units to a pixel. */
  resolution: number;
  width: number;
  height: number;
}

interface Drawn {
  picture: Markup;
  scale?: ResolvedScale;
  caption?: string;
}

function frameAround([west, south, east, north]: Extent): Frame {
  const resolution = (1.04 * Math.max(east - west, north - south) || 1) / LONGER_SIDE;
  const [width, height] = [east - west, north - south].map((length) =>
    Math.max(SHORTEST_SIDE, Math.round((1.04 * length) / resolution)),
  );
  const [left, top] = [
    (west + east - width * resolution) / 2,
    (south + north + height * resolution) / 2,
  ];
  return {
    extent: [left, top - height * resolution, left + width * resolution, top],
    resolution,
    width,
    height,
  };
}

async function statisticsOf(layer: MapSource, of: Variable) {
  while ((await layer.prepare(layer.info.crs, [of])) < 1);
  return layer.statistics(layer.info.crs, of, false);
}

async function pixelValues(
  layer: RasterSource,
  source: Source,
  frame: Frame,
  request: RasterStyle & { band: number },
): Promise<Float64Array> {
  const { extent, resolution, width, height } = frame;
  const values = new Float64Array(width * height);
  for (let top = 0; top < height; top += MAP_TILE) {
    for (let left = 0; left < width; left += MAP_TILE) {
      const [west, north, side] = [
        extent[0] + left * resolution,
        extent[3] - top * resolution,
        MAP_TILE * resolution,
      ];
      const tile = await cutTile(layer, {
        ...request,
        source,
        crs: layer.info.crs,
        extent: [west, north - side, west + side, north],
      });
      for (let row = 0; row < Math.min(MAP_TILE, height - top); row++) {
        const start = row * MAP_TILE;
        values.set(
          tile.values.subarray(start, start + Math.min(MAP_TILE, width - left)),
          (top + row) * width + left,
        );
      }
    }
  }
  return values;
}

function imageOf({ buffer }: Uint8ClampedArray, { width, height }: Frame): Markup {
  const address = dataAddress(
    "image/png",
    Buffer.from(encodePng({ data: new Uint8Array(buffer), width, height })),
  );
  return html`<image width="${width}" height="${height}" href="${address}" />`;
}

/** A hillshade, or three bands as red, green and blue. */
async function drawChannels(
  layer: RasterSource,
  source: Source,
  frame: Frame,
  style: RasterStyle,
): Promise<Drawn> {
  const { info } = layer;
  const relief = style.mode === "hillshade" ? (style.relief ?? {}) : undefined;
  const bands = relief ? [style.band!, style.band!, style.band!] : style.rgbBands!;
  const skipped = relief ? undefined : leftOut(style);
  const pixels = new Uint8ClampedArray(4 * frame.width * frame.height);
  for (const [channel, band] of bands.entries()) {
    const statistics = await statisticsOf(layer, band);
    const [low, high] = relief ? [0, 255] : channelEnds(info, statistics);
    (await pixelValues(layer, source, frame, { ...style, band, relief })).forEach((value, i) => {
      const isEmpty = Number.isNaN(value);
      const shown = isEmpty ? (info.raster!.noData ?? 0) : value;
      pixels[4 * i + channel] = (255 * (shown - low)) / (high - low);
      if (!isEmpty && !skipped?.has(value)) pixels[4 * i + 3] = 255;
    });
  }
  return { picture: imageOf(pixels, frame) };
}

async function drawRaster(
  layer: RasterSource,
  source: Source,
  frame: Frame,
  style: RasterStyle,
): Promise<Drawn> {
  if (style.mode !== "colour") return drawChannels(layer, source, frame, style);
  const { units, bands } = layer.info.raster!;
  const band = style.band!;
  const statistics = await statisticsOf(layer, band);
  const usual =
    source.kind === "surface" ? SURFACE_SCALE : defaultRasterScale(style, layer.info, statistics);
  const scale = resolveScale(style.scale ?? usual, statistics);
  const [palette, skipped] = [scale.palette.map(toRgba), leftOut(style)];
  const pixels = new Uint8ClampedArray(4 * frame.width * frame.height);
  const values = await pixelValues(layer, source, frame, { ...style, band, relief: undefined });
  values.forEach((value, i) => {
    const place = skipped?.has(value) ? -1 : scale.indexOf(value);
    if (place >= 0) pixels.set(palette[place], 4 * i);
  });
  const unit = hasOwnLabels(style.scale) ? undefined : (style.unit ?? units[band - 1]);
  const caption = bands.length > 1 ? withUnit(bands[band - 1] || `Band ${band}`, unit) : unit;
  return { picture: imageOf(pixels, frame), scale, caption };
}

async function drawCloud(layer: CloudSource, frame: Frame, style: CloudStyle): Promise<Drawn> {
  const attribute = style.attribute!;
  const isOwnColour = attribute === OWN_COLOUR;
  const statistics = await statisticsOf(layer, isOwnColour ? "z" : attribute);
  const given = style.scale ?? defaultCloudScale(style, statistics);
  const scale = resolveScale(given, statistics);
  const { extent, width: columns, height: rows } = frame;
  const request = { crs: layer.info.crs, attribute, extent, columns, rows, largest: 5 };
  const { values } = await pictureOf(layer, request);
  const picture = imageOf(pointColours({ style, scale }, values, "#00000000"), frame);
  if (isOwnColour) return { picture };
  const unit = style.unit ?? (attribute === "z" ? layer.info.heightUnit : undefined);
  const entries = entriesInUse(given, scale, statistics);
  return { picture, scale: { ...scale, entries }, caption: withUnit(attribute, unit) };
}

async function drawVector(
  layer: VectorSource,
  source: Source,
  frame: Frame,
  style: VectorStyle,
): Promise<Drawn> {
  const { field, hollow } = style;
  const { crs } = layer.info;
  const fields = field ? [field] : [];
  while ((await layer.prepare(crs)) < 1);
  const statistics = field ? await statisticsOf(layer, field) : undefined;
  const scale =
    statistics && resolveScale(style.scale ?? defaultFieldScale(statistics), statistics);
  const single = style.scale?.type === "single" ? style.scale.colour : CATEGORY_COLOURS[0];
  const shapes = shapesInView(await layer.storeIn(crs), { ...frame, source, crs, fields });

  const marks = Array.from(partsOf(shapes), ({ kind, feature, paths }) => {
    const colour = scale
      ? (scale.colourOf(shapes.values[field!][feature]) ?? NO_VALUE_COLOUR)
      : single;
    const outline = paths
      .map((path) => `M${Array.from(path, (at) => at.toFixed(1)).join(" ")}`)
      .join("");
    // A line of no length with round ends is a dot.
    if (kind === PART.point || kind === PART.speck) {
      return html`<path
        d="${outline}h0"
        stroke="${colour}"
        stroke-width="${kind === PART.point ? 10 : 2}"
      />`;
    }
    const filled = kind === PART.polygon && !hollow;
    return html`<path
      d="${outline}"
      fill="${filled ? colour : "none"}"
      stroke="${filled ? "#1f272c55" : colour}"
    />`;
  });
  const picture = html`<g fill-rule="evenodd" stroke-linecap="round" stroke-width="2">${marks}</g>`;
  return { picture, scale, caption: field && withUnit(field, style.unit) };
}

/** Its length is that on the ground, at the middle of the picture. */
function scaleBar(frame: Frame, { crs, unit: own }: SourceInfo): Markup {
  const { width, height } = frame;
  const { lengths, unit } = crs
    ? lengthsAt(crs, middleOf(frame.extent))
    : { lengths: [1], unit: own };
  const resolution = frame.resolution * lengths[0];
  const length = Number(roundStep((width * resolution) / 6).toPrecision(1));
  return html`<path
      d="M10 ${height + 14}v10h${length / resolution}v-10"
      fill="none"
      stroke="#1f272c"
      stroke-width="2"
    />
    <text x="${20 + length / resolution}" y="${height + 28}" font-size="24"
      >${formatNumber(length)} ${unit}</text
    >`;
}

function legend({ bar, entries }: ResolvedScale, caption = ""): Markup {
  const rows = entries
    .slice(0, MAX_LEGEND_ENTRIES)
    .map(({ colour, label }) => html`<div><i style="background: ${colour}"></i> ${label}</div>`);
  return html`<div class="legend">
    <b>${caption}</b>
    ${
      bar &&
      html`<div
          class="bar"
          style="background: linear-gradient(to right, ${bar.colours.join()})"
        ></div>
        <div class="ticks">${bar.ticks.map(({ label }) => html`<span>${label}</span>`)}</div>`
    }
    ${rows} ${entries.length > rows.length && `and ${entries.length - rows.length} more`}
  </div>`;
}

function draw(layer: MapSource, source: Source, frame: Frame, style?: Style) {
  const given = [{ source, style }, layer.info] as const;
  if (layer instanceof RasterSource)
    return drawRaster(layer, source, frame, rasterStyleOf(...given));
  if (layer instanceof VectorSource)
    return drawVector(layer, source, frame, vectorStyleOf(...given));
  return layer instanceof CloudSource ? drawCloud(layer, frame, cloudStyleOf(...given)) : undefined;
}

/** Undefined for a layer that is empty, or of a kind that has no flat picture. */
export async function layerPicture(
  title: string,
  source: Source,
  style?: Style,
): Promise<Markup | undefined> {
  const layer = await sourceOf(source);
  const { extent, crsName } = layer.info;
  if (!extent) return undefined;
  const frame = frameAround(extent);
  const drawn = await draw(layer, source, frame, style);
  if (!drawn) return undefined;
  return html`<figure class="map">
    <svg viewBox="0 0 ${frame.width} ${frame.height + 36}" role="img" aria-label="${title}">
      <rect width="${frame.width}" height="${frame.height}" fill="#f1f3f4" />
      ${drawn.picture} ${scaleBar(frame, layer.info)}
    </svg>
    ${drawn.scale && legend(drawn.scale, drawn.caption)}
    <figcaption>${title}${crsName && `. ${crsName}`}.</figcaption>
  </figure>`;
}
