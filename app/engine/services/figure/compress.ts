// Keeps a figure's file small. Its rasters stay exact unless they are too large together.
import { deflateSync } from "node:zlib";
import { decode, encode } from "fast-png";
import jpeg from "jpeg-js";

const IMAGE = /<image\b[^>]*?href="data:image\/png;base64,([^"]*)"[^>]*?(?:\/>|><\/image>)/g;
const JPEG_QUALITY = 88;
/** No picture is made smaller than this. */
const SMALL_BYTES = 20_000;

interface Pixels {
  width: number;
  height: number;
  /** Red, green, blue and opacity. */
  data: Uint8Array;
}

/** Keeps the nearest pixel, as blending would make up colours that the legend does not have. */
function shrink(from: Pixels, factor: number): Pixels {
  const [width, height] = [from.width, from.height].map((side) => Math.ceil(side * factor));
  const source = new Uint32Array(from.data.slice().buffer);
  const data = new Uint32Array(width * height);
  for (let row = 0; row < height; row++) {
    const start = Math.floor(((row + 0.5) * from.height) / height) * from.width;
    for (let column = 0; column < width; column++)
      data[row * width + column] =
        source[start + Math.floor(((column + 0.5) * from.width) / width)];
  }
  return { width, height, data: new Uint8Array(data.buffer) };
}

/** JPEG has no transparency, so that goes into a mask. */
function toJpeg(pixels: Pixels): { colours: Uint8Array; mask?: Uint8Array } {
  const { width, height } = pixels;
  const data = pixels.data.slice();
  const opacities = new Uint8Array(width * height);
  for (let i = 0; i < opacities.length; i++) {
    opacities[i] = data[4 * i + 3];
    // The black of an empty pixel would darken its neighbours.
    if (opacities[i] > 0) continue;
    if (i % width > 0) data.copyWithin(4 * i, 4 * i - 4, 4 * i - 1);
    else data.fill(200, 4 * i, 4 * i + 3);
  }
  const isOpaque = opacities.every((opacity) => opacity === 255);
  return {
    colours: jpeg.encode({ width, height, data }, JPEG_QUALITY).data,
    mask: isOpaque ? undefined : encode({ width, height, data: opacities, channels: 1 }),
  };
}

function toJpegWithin(pixels: Pixels, maxBytes: number): ReturnType<typeof toJpeg> {
  for (let factor = 1; ;) {
    const encoded = toJpeg(factor < 1 ? shrink(pixels, factor) : pixels);
    const bytes = encoded.colours.length + (encoded.mask?.length ?? 0);
    if (bytes <= Math.max(maxBytes, SMALL_BYTES)) return encoded;
    factor *= 0.95 * Math.sqrt(maxBytes / bytes);
  }
}

/** Turns the large PNG pictures of a drawing into JPEG, if they take more than `maxBytes` in all. */
export function compressPictures(svg: string, maxBytes: number): string {
  const pictures = [...svg.matchAll(IMAGE)].map(([, base64]) => {
    const png = Buffer.from(base64, "base64");
    const { width, height, data, channels } = decode(png);
    // A PDF holds the pixels deflated afresh.
    const bytes = Math.max(png.length, deflateSync(data).length);
    return { width, height, data: data as Uint8Array, channels, bytes };
  });
  const total = pictures.reduce((sum, { bytes }) => sum + bytes, 0);
  if (total <= maxBytes) return svg;

  // A picture that is small beside the others, such as one of classes, keeps its exact colours.
  const large = pictures.filter(
    ({ bytes, channels }) => channels === 4 && bytes > maxBytes / (2 * pictures.length),
  );
  const largeBytes = large.reduce((sum, { bytes }) => sum + bytes, 0);
  const room = maxBytes - (total - largeBytes);
  let index = 0;
  return svg.replace(IMAGE, (element) => {
    const picture = pictures[index++];
    if (!large.includes(picture)) return element;
    const { colours, mask } = toJpegWithin(picture, (room * picture.bytes) / largeBytes);
    const holding = (type: string, bytes: Uint8Array) =>
      element.replace(
        /png;base64,[^"]*/,
        `${type};base64,${Buffer.from(bytes).toString("base64")}`,
      );
    if (!mask) return holding("jpeg", colours);
    const id = `opacity-${index}`;
    const shape = holding("png", mask).replace(/ opacity="[^"]*"/, "");
    return `<mask id="${id}">${shape}</mask><g mask="url(#${id})">${holding("jpeg", colours)}</g>`;
  });
}
