// The marks of features as QGIS's symbols, and their labels.
import { PART } from "../../../common/view-shapes.ts";
import type { VectorStyle } from "../../../contract/style.ts";
import type { Look } from "../../../graphics/map/look.ts";
import { largestOf, SHAPES, SMALLEST } from "../../../graphics/map/marker.ts";
import { EDGE_COLOUR, type Mark, type PointShape } from "../../../graphics/map/marks.ts";
import { LABEL_PIXELS } from "../../../graphics/map/pen.ts";
import { INK } from "../../../graphics/map/svg.ts";
import { channelsOf, literal, optionMap, POINTS_PER_PIXEL, quotedField, tag } from "./xml.ts";
import type { Settings } from "./xml.ts";

/** Expressions that take the place of a symbol's size, shape and dashes. */
export interface ByField {
  size?: string;
  shape?: string;
  isDashed?: string;
}

const CLEAR = "#00000000";
const UNITS = {
  size_unit: "Point",
  customdash_unit: "Point",
  outline_width_unit: "Point",
  line_width_unit: "Point",
};

const points = (pixels: number) => pixels * POINTS_PER_PIXEL;

/** QGIS's shapes all fill the same square, where ours look about equally large. */
const MARKERS: Record<PointShape, { name: string; scale: number }> = {
  circle: { name: "circle", scale: 1 },
  square: { name: "square", scale: 0.9 },
  triangle: { name: "equilateral_triangle", scale: 1.33 },
  diamond: { name: "diamond", scale: 1.2 },
  cross: { name: "cross_fill", scale: 1.1 },
};

/** By the rules of `Marker`. */
export function byField({ style, statistics }: Look<VectorStyle>, { kind, size }: Mark): ByField {
  const { sizeField, shapeField, dashField } = style;
  const expressions: ByField = {};
  if (sizeField) {
    const largest = largestOf(statistics.get(sizeField)!) || 1;
    const share = `coalesce(try(abs(${quotedField(sizeField)})), 0) / ${largest}`;
    expressions.size =
      kind === PART.point
        ? `max(${points(SMALLEST.point)}, ${points(size)} * sqrt(${share}))`
        : `max(${points(SMALLEST.line)}, ${points(size)} * ${share})`;
  }
  const shaped = (shapeField && kind === PART.point && statistics.get(shapeField)!.distinct) || [];
  if (shaped.length > 0) {
    const choose = (setting: "name" | "scale") => {
      const of = (i: number) => literal(MARKERS[SHAPES[i % SHAPES.length]][setting]);
      const field = quotedField(shapeField!);
      const cases = shaped.map((value, i) => `WHEN ${field} = ${literal(value)} THEN ${of(i)}`);
      return `CASE ${cases.join(" ")} ELSE ${of(0)} END`;
    };
    expressions.shape = choose("name");
    expressions.size = `${expressions.size ?? points(size)} * ${choose("scale")}`;
  }
  if (dashField) {
    const text = `coalesce(to_string(${quotedField(dashField)}), '')`;
    expressions.isDashed = `${text} NOT IN ('', '0', 'false')`;
  }
  return expressions;
}

function symbolLayer(name: string, settings: Settings, expressions: Settings, inner = ""): string {
  const properties = Object.entries(expressions).flatMap(([key, expression]) =>
    expression ? optionMap(key, { active: "true", type: 3, expression }) : [],
  );
  return tag(
    "layer",
    { class: name, enabled: 1 },
    optionMap(undefined, { ...UNITS, joinstyle: "round", capstyle: "round", ...settings }),
    tag(
      "data_defined_properties",
      {},
      optionMap(undefined, { type: "collection" }, optionMap("properties", {}, ...properties)),
    ),
    inner,
  );
}

const symbol = (type: string, name: string, ...layers: string[]) =>
  tag("symbol", { type, name, alpha: 1, clip_to_extent: 1 }, ...layers);

/** QGIS's head is twice as wide as it is long, and has its tip at the middle of the marker. */
function arrowhead(name: string, { colour, size }: Mark, width?: string): string {
  const shape = { name: "filled_arrowhead", color: channelsOf(colour), outline_style: "no" };
  const head = symbolLayer(
    "SimpleMarker",
    { ...shape, size: points(7 + 3 * size), offset: `${points(size)},0`, offset_unit: "Point" },
    { size: width && `${points(7)} + 3 * ${width}`, offset: width && `array(${width}, 0)` },
  );
  const atEnd = { placement: "lastvertex", rotate: 1 };
  return symbolLayer("MarkerLine", atEnd, {}, symbol("marker", `@${name}@1`, head));
}

/** As `paintMark` draws it. */
export function symbolOf(
  name: string,
  mark: Mark,
  { size, shape, isDashed }: ByField = {},
): string {
  const { kind, colour, hollow, edged } = mark;
  if (kind === PART.line) {
    const line = { line_color: channelsOf(colour), line_width: points(mark.size) };
    const head = mark.arrows ? arrowhead(name, mark, size) : "";
    const width = size ?? line.line_width;
    const pattern = `(${points(3)} + ${width}) || ';' || (${points(3)} + 2 * ${width})`;
    // A solid line is one of long dashes with no gaps.
    const customDash = isDashed && `if(${isDashed}, ${pattern}, '10000;0')`;
    const stroke = { outlineWidth: size, customDash };
    return symbol("line", name, symbolLayer("SimpleLine", line, stroke), head);
  }
  const paint = {
    color: channelsOf(hollow ? CLEAR : colour),
    outline_color: channelsOf(edged && !hollow ? EDGE_COLOUR : colour),
  };
  if (kind === PART.polygon) {
    const outlineStyle = isDashed && `if(${isDashed}, 'dash', 'solid')`;
    const stroke = { outlineWidth: size, outlineStyle };
    const outline_width = points(edged || hollow ? mark.size : 0.5);
    return symbol("fill", name, symbolLayer("SimpleFill", { ...paint, outline_width }, stroke));
  }
  const marker = {
    ...paint,
    name: "circle",
    size: points(mark.size),
    outline_style: edged || hollow ? "solid" : "no",
    outline_width: points(hollow ? Math.max(1.5, mark.size / 7) : 0.75),
  };
  return symbol("marker", name, symbolLayer("SimpleMarker", marker, { size, name: shape }));
}

/** QGIS's codes for around a point, and for level on a line or within a polygon. */
const [AROUND, LEVEL] = [0, 4];
const NORMAL_WEIGHT = 50;

/** Decimal numbers have four digits, as on our map. */
export function labelling(field: string, isDecimal: boolean, { kind, size }: Mark): string {
  const value = quotedField(field);
  const rounded = `if(${value} = 0, 0, round(${value}, max(0, 3 - floor(log10(abs(${value}))))))`;
  const text = {
    fieldName: isDecimal ? rounded : field,
    isExpression: Number(isDecimal),
    fontSize: points(LABEL_PIXELS),
    fontSizeUnit: "Point",
    fontWeight: NORMAL_WEIGHT,
    textColor: channelsOf(INK),
    textOpacity: 1,
  };
  const halo = { bufferDraw: 1, bufferSize: points(1.5), bufferSizeUnits: "Point" };
  const isPoint = kind === PART.point;
  const place = { placement: isPoint ? AROUND : LEVEL, dist: isPoint ? points(size / 2 + 2) : 0 };
  const settings = [
    tag("text-style", text, tag("text-buffer", { ...halo, bufferColor: channelsOf("#ffffff") })),
    tag("placement", { ...place, distUnits: "Point", priority: 5 }),
    tag("rendering", { drawLabels: 1 }),
  ];
  return tag("labeling", { type: "simple" }, tag("settings", {}, ...settings));
}
