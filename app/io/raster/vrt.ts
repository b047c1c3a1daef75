// A VRT file as a list of tiles. GDAL's own driver is never given one, because it would follow the
// links in it to the network or to any other driver.
import fs from "node:fs";
import path from "node:path";
import { parseDocument } from "htmlparser2";
import { Refusal } from "../../common/errors.ts";
import { escapeMarkup } from "../../common/markup.ts";
import { baseName, extensionOf } from "../../common/paths.ts";
import type { Grid, Transform, Window } from "../../math/grid/grid.ts";
import { crsOfText } from "../crs/crs.ts";
import { readBytes, requireFile } from "../system/files.ts";
import { decodeText, xmlEncoding } from "../text/decode.ts";

const MAX_MEGABYTES = 32;

export interface VrtTile {
  path: string;
  /** Where the VRT puts it, which has to be where the tile itself says that it lies. */
  window?: Window;
  /** The numbers that the VRT calls no-data in it. */
  missing: number[];
}

export interface Vrt {
  name: string;
  grid: Grid;
  bands: { name: string; unit?: string; scale?: number; offset?: number }[];
  tiles: VrtTile[];
}

type Node = ReturnType<typeof parseDocument>["children"][number];
type Element = Extract<Node, { attribs: unknown }>;

const elementsIn = (parent: { children: Node[] }, name?: RegExp) =>
  parent.children.filter(
    (child): child is Element => "attribs" in child && (name?.test(child.name) ?? true),
  );
const child = (parent: Element, name: string) =>
  elementsIn(parent).find((each) => each.name === name);
const textOf = (element: Element | undefined) =>
  element?.children
    .map((each) => ("data" in each ? each.data : ""))
    .join("")
    .trim();

function numberIn(parent: Element, name: string): number | undefined {
  const text = textOf(child(parent, name));
  return text ? Number(text) : undefined;
}

function descendantsOf(root: Element): Element[] {
  const all = [root];
  for (const element of all) for (const each of elementsIn(element)) all.push(each);
  return all;
}

export function isVrt(file: string): boolean {
  return extensionOf(file) === "vrt" || /^\s*<VRTDataset/.test(readBytes(file, 0, 64).toString());
}

export function notPlainMosaic(name: string, cause: string): Refusal {
  return new Refusal(
    `${name} is not a plain mosaic of tiles: ${cause}. Choose the tiles themselves, or export it as a GeoTIFF.`,
  );
}

/** An address or a driver's prefix, a virtual path of GDAL, a network share, or XML in place of a path. */
const NOT_LOCAL = /^[^\\/]{2,}:|:\/\/|^[\\/]vsi|^[\\/][\\/?]|</i;

function requireLocalSources(all: Element[], name: string): void {
  const sources = all.filter((each) => /^source(filename|dataset)$/.test(each.name)).map(textOf);
  const remote = sources.find((source) => NOT_LOCAL.test(source!));
  if (remote === undefined) return;
  throw new Refusal(
    `${name} refers to "${remote.slice(0, 200)}", which is not a local file. ` +
      "Thalweg follows no such link: copy the tiles to a folder, and choose that folder.",
  );
}

const PLAIN_PARTS =
  /^(sourcefilename|sourceband|sourceproperties|srcrect|dstrect|nodata|usemaskband)$/;

function windowOf(rectangle: Element | undefined): Window | undefined {
  if (!rectangle) return undefined;
  const { xoff, yoff, xsize, ysize } = rectangle.attribs;
  return { column: Number(xoff), row: Number(yoff), columns: Number(xsize), rows: Number(ysize) };
}

/** Without `relativeToVRT`, a relative path starts from a working folder that is no longer known. */
const tilePath = (file: string, given: string) =>
  path.resolve(path.dirname(file), given.replaceAll("\\", "/"));

function tileOf(source: Element, band: Element, number: number, file: string): VrtTile {
  const given = textOf(child(source, "sourcefilename")) ?? "";
  const refuse = (cause: string) => notPlainMosaic(baseName(file), cause);
  const isPlain =
    /^(simple|complex)source$/.test(source.name) &&
    elementsIn(source).every(({ name }) => PLAIN_PARTS.test(name));
  if (!isPlain) throw refuse(`it scales or otherwise changes the values of "${given}"`);
  if ((numberIn(source, "sourceband") ?? 1) !== number) throw refuse("it stacks or reorders bands");
  const [from, window] = ["srcrect", "dstrect"].map((name) => windowOf(child(source, name)));
  const isWhole =
    !from ||
    (from.column === 0 &&
      from.row === 0 &&
      Math.abs(from.columns - (window ?? from).columns) < 1e-3 &&
      Math.abs(from.rows - (window ?? from).rows) < 1e-3);
  if (!isWhole) throw refuse(`it crops or resizes "${given}"`);
  const codes = [numberIn(source, "nodata"), numberIn(band, "nodatavalue")];
  return {
    path: tilePath(file, given),
    window: window ?? from,
    missing: [...new Set(codes.filter((code): code is number => Number.isFinite(code)))],
  };
}

function readXml(file: string): string {
  const name = baseName(file);
  if (requireFile(file).size > MAX_MEGABYTES * 2 ** 20) {
    throw new Refusal(
      `${name} is over the limit of ${MAX_MEGABYTES} MB for a VRT. Make one of fewer tiles.`,
    );
  }
  const bytes = fs.readFileSync(file);
  return decodeText(bytes, { name, encoding: xmlEncoding(bytes) });
}

function rootOf(file: string): Element {
  const name = baseName(file);
  const text = readXml(file);
  const options = { xmlMode: true, lowerCaseTags: true, lowerCaseAttributeNames: true };
  const root = elementsIn(parseDocument(text, options)).at(0);
  if (root?.name === "ogrvrtdatasource") throw notPlainMosaic(name, "it describes a vector layer");
  // The parser forgives a missing end, which would lose the last tiles.
  if (root?.name === "vrtdataset" && /<\/VRTDataset\s*>/i.test(text)) return root;
  throw new Refusal(`${name} is no whole VRT file. It is damaged or cut short: make it again.`);
}

/** Refuses all but a plain mosaic of local files, and opens none of them. */
export function readVrt(file: string): Vrt {
  const name = baseName(file);
  const root = rootOf(file);
  const all = descendantsOf(root);
  requireLocalSources(all, name);
  const subClass = all.find(({ attribs }) => "subclass" in attribs)?.attribs.subclass;
  if (subClass !== undefined) throw notPlainMosaic(name, `it is a ${subClass.slice(0, 60)}`);

  const bands = elementsIn(root, /^vrtrasterband$/);
  const [tiles = [], ...others] = bands.map((band, i) =>
    elementsIn(band, /source$/).map((source) => tileOf(source, band, i + 1, file)),
  );
  if (others.some((each) => JSON.stringify(each) !== JSON.stringify(tiles)))
    throw notPlainMosaic(name, "it stacks different files as bands");
  if (tiles.length === 0) throw notPlainMosaic(name, "it lists no tile");
  const transform = textOf(child(root, "geotransform"))?.split(",").map(Number);
  const [columns, rows] = [root.attribs.rasterxsize, root.attribs.rasterysize].map(Number);
  const hasSize = [columns, rows].every((size) => Number.isInteger(size) && size > 0);
  if (!hasSize || transform?.length !== 6) throw notPlainMosaic(name, "it has no size or position");
  const srs = textOf(child(root, "srs"));
  return {
    name,
    grid: { columns, rows, transform: transform as Transform, crs: srs ? crsOfText(srs) : null },
    bands: bands.map((band) => ({
      name: textOf(child(band, "description")) ?? "",
      unit: textOf(child(band, "unittype")) || undefined,
      scale: numberIn(band, "scale"),
      offset: numberIn(band, "offset"),
    })),
    tiles,
  };
}

/** The text of a copy that names each tile by `relativePath`, unless the original does so already. */
export function movedVrt(file: string, relativePath: (tile: string) => string): string | undefined {
  const text = readXml(file);
  const moved = text.replace(/<SourceFilename\b.*?<\/SourceFilename\s*>/gis, (element) => {
    const given = textOf(elementsIn(parseDocument(element, { xmlMode: true }))[0]) ?? "";
    const wanted = relativePath(tilePath(file, given));
    if (wanted === given) return element;
    return `<SourceFilename relativeToVRT="1">${escapeMarkup(wanted)}</SourceFilename>`;
  });
  // The declaration may state another encoding than the UTF-8 of the copy.
  return moved === text ? undefined : moved.replace(/^\s*<\?xml.*?\?>\s*/s, "");
}
