// One layer as a figure with its legend and scale bar, drawn with no window.
import type { Extent, Source } from "../../../contract/data.ts";
import { roundStep } from "../../../contract/drawing/chart-axes.ts";
import { pointColours } from "../../../contract/drawing/cloud-colours.ts";
import { formatNumber, withUnit } from "../../../contract/drawing/numbers.ts";
import { CATEGORY_COLOURS, toRgba } from "../../../contract/drawing/ramps.ts";
import {
  defaultRamp,
  hasOwnLabels,
  resolveScale,
  type ResolvedScale,
} from "../../../contract/drawing/scales.ts";
import { MAP_TILE, type Variable } from "../../../contract/services/map.ts";
import { OWN_COLOUR } from "../../../contract/services/scene.ts";
import type { CloudStyle, RasterStyle, Style, VectorStyle } from "../../../contract/style.ts";
import { PART, partsOf } from "../../../contract/view-shapes.ts";
import { encodePng } from "../../../io/png.ts";
import type { MapSource } from "../map/map-source.ts";
import { RasterSource } from "../map/raster-source.ts";
import { shapesInView } from "../map/shapes-in-view.ts";
import { sourceOf } from "../map/sources.ts";
import { cutTile } from "../map/tiles.ts";
import { VectorSource } from "../map/vector-source.ts";
import { pictureOf } from "../scene/cloud-picture.ts";
import { CloudSource } from "../scene/cloud-source.ts";
import { dataAddress, html, type Markup } from "./html.ts";

const LONGER_SIDE = 4 * MAP_TILE;
const SHORTEST_SIDE = 300;
const MAX_LEGEND_ENTRIES = 16;
const NO_VALUE_COLOUR = "#b5bdc2";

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

async function scaleOf(layer: MapSource, of: Variable, { scale }: Style): Promise<ResolvedScale> {
  while ((await layer.prepare(layer.info.crs, [of])) < 1);
  const statistics = await layer.statistics(layer.info.crs, of, false);
  const fallback =
    statistics.quantiles.length > 0 ? defaultRamp(statistics) : ({ type: "categories" } as const);
  return resolveScale(scale ?? fallback, statistics);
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

function imageOf(pixels: Uint8Array, { width, height }: Frame): Markup {
  const address = dataAddress("image/png", encodePng(pixels, width, height));
  return html`<image width="${width}" height="${height}" href="${address}" />`;
}

async function drawRaster(
  layer: RasterSource,
  source: Source,
  frame: Frame,
  style: RasterStyle,
): Promise<Drawn> {
  const { isColour, units, bands } = layer.info.raster!;
  const { band = 1, mode = isColour && !style.scale ? "rgb" : "colour", transparent = [] } = style;
  const scale = await scaleOf(layer, band, style);
  const pixels = new Uint8Array(4 * frame.width * frame.height);
  if (mode === "colour") {
    const palette = scale.palette.map(toRgba);
    (await pixelValues(layer, source, frame, { ...style, band, relief: undefined })).forEach(
      (value, i) => {
        const place = transparent.includes(value) ? -1 : scale.indexOf(value);
        if (place >= 0) pixels.set(palette[place], 4 * i);
      },
    );
  } else {
    const relief = mode === "hillshade" ? (style.relief ?? {}) : undefined;
    for (const [channel, shown] of (relief
      ? [band, band, band]
      : (style.rgbBands ?? [1, 2, 3])
    ).entries()) {
      (await pixelValues(layer, source, frame, { ...style, band: shown, relief })).forEach(
        (value, i) => {
          pixels[4 * i + channel] = Math.min(value, 255);
          if (!Number.isNaN(value)) pixels[4 * i + 3] = 255;
        },
      );
    }
  }
  const picture = imageOf(pixels, frame);
  const unit = hasOwnLabels(style.scale) ? undefined : (style.unit ?? units[band - 1]);
  const caption = bands.length > 1 ? withUnit(bands[band - 1] || `Band ${band}`, unit) : unit;
  return mode === "colour" ? { picture, scale, caption } : { picture };
}

async function drawCloud(layer: CloudSource, frame: Frame, own: CloudStyle): Promise<Drawn> {
  while ((await layer.prepare()) < 1);
  const { attribute = "z" } = own;
  const isOwnColour = attribute === OWN_COLOUR;
  const scale = await scaleOf(layer, isOwnColour ? "z" : attribute, own);
  const { extent, width: columns, height: rows } = frame;
  const request = { crs: layer.info.crs, attribute, extent, columns, rows, largest: 5 };
  const { values } = await pictureOf(layer, request);
  const pixels = pointColours({ style: own, scale }, values, "#00000000");
  const picture = imageOf(new Uint8Array(pixels.buffer), frame);
  const unit = own.unit ?? (attribute === "z" ? layer.info.heightUnit : undefined);
  return isOwnColour ? { picture } : { picture, scale, caption: withUnit(attribute, unit) };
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
  const scale = field ? await scaleOf(layer, field, style) : undefined;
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

function scaleBar({ width, height, resolution }: Frame, unit: string): Markup {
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
  if (layer instanceof RasterSource) {
    return drawRaster(layer, source, frame, style?.kind === "raster" ? style : { kind: "raster" });
  }
  if (layer instanceof VectorSource) {
    return drawVector(layer, source, frame, style?.kind === "vector" ? style : { kind: "vector" });
  }
  if (!(layer instanceof CloudSource)) return undefined;
  return drawCloud(layer, frame, style?.kind === "cloud" ? style : { kind: "cloud" });
}

/** Undefined for a layer that is empty, or of a kind that has no flat picture. */
export async function layerPicture(
  title: string,
  source: Source,
  style?: Style,
): Promise<Markup | undefined> {
  const layer = await sourceOf(source);
  const { extent, unit, crsName } = layer.info;
  if (!extent) return undefined;
  const frame = frameAround(extent);
  const drawn = await draw(layer, source, frame, style);
  if (!drawn) return undefined;
  return html`<figure class="map">
    <svg viewBox="0 0 ${frame.width} ${frame.height + 36}" role="img" aria-label="${title}">
      <rect width="${frame.width}" height="${frame.height}" fill="#f1f3f4" />
      ${drawn.picture} ${scaleBar(frame, unit)}
    </svg>
    ${drawn.scale && legend(drawn.scale, drawn.caption)}
    <figcaption>${title}${crsName && `. ${crsName}`}.</figcaption>
  </figure>`;
}
