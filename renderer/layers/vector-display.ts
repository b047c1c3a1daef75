// How vector layers are styled where nobody has chosen, and what their legends say.
import { formatNumber, formatValue, withUnit } from "../../app/contract/drawing/numbers.ts";
import { CATEGORY_COLOURS, scatter } from "../../app/contract/drawing/ramps.ts";
import type { VectorStyle } from "../../app/contract/style.ts";
import { PART } from "../../app/contract/view-shapes.ts";
import { fieldsOf, largestOf, Marker, SHAPES } from "../map/painting/marker.ts";
import { vectorPainter } from "../map/painting/vector-painter.ts";
import type { Display } from "./kinds.ts";
import { defaultRamp, type LegendSection, type Look } from "./look.ts";
import VectorForm from "./style/VectorForm.vue";

const FIELD_SETTINGS = [
  "field",
  "sizeField",
  "shapeField",
  "dashField",
  "labelField",
  "heightField",
] as const;
/** The first colours of the set are the strong ones, which stand out alone. */
const SINGLE_COLOURS = CATEGORY_COLOURS.slice(0, 6);

function legendOf(look: Look<VectorStyle>): LegendSection[] {
  const { style, scale, info, statistics } = look;
  const marker = new Marker(look);
  const kind = info.geometry === "point" || info.geometry === "line" ? info.geometry : "polygon";
  const plain = marker.plain(PART[kind], style.field ? "#8d979e" : scale.palette[0]);
  const small = { ...plain, size: Math.min(kind === "point" ? 10 : 4, plain.size) };
  const rows = scale.entries.map(({ label, colour }) => ({ label, mark: { ...small, colour } }));
  if (style.field && statistics.get(style.field)!.count < info.count!) {
    rows.push({ label: "no value", mark: { ...small, ...Marker.NO_VALUE } });
  }
  const sections: LegendSection[] = [
    { caption: style.field ? withUnit(style.field, style.unit) : "", bar: scale.bar, rows },
  ];
  if (style.sizeField && style.sizeField === style.field && style.scale.type === "categories") {
    // Where one field sets both colour and size, each entry shows both, and needs no caption.
    sections[0].caption = "";
    style.scale.entries?.forEach(({ value }, i) => {
      rows[i].mark.size = marker.sizeOf(plain.kind, value);
    });
  } else if (style.sizeField) {
    const largest = largestOf(statistics.get(style.sizeField)!);
    const sized = [
      largest,
      Number.isInteger(largest) && largest > 1 ? Math.ceil(largest / 4) : largest / 4,
    ].map((value) => ({
      label: formatNumber(value),
      mark: { ...plain, size: marker.sizeOf(plain.kind, value) },
    }));
    sections.push({ caption: `Size: ${style.sizeField}`, rows: sized });
  }
  if (style.shapeField && kind === "point") {
    const shaped = (statistics.get(style.shapeField)!.distinct ?? []).map((value, i) => ({
      label: formatValue(value),
      mark: { ...small, size: 10, shape: SHAPES[i % SHAPES.length] },
    }));
    sections.push({ caption: `Shape: ${style.shapeField}`, rows: shaped });
  }
  if (style.dashField && kind !== "point") {
    const dashed = { label: style.dashField, mark: { ...small, size: 1.5, dashed: true } };
    sections.push({ caption: "", rows: [dashed] });
  }
  return sections;
}

export const vectorDisplay: Display<VectorStyle> = {
  styleOf({ style: own }, { fields = [], valueField }) {
    const style: VectorStyle =
      own?.kind === "vector" ? { ...own } : { kind: "vector", field: valueField };
    for (const setting of FIELD_SETTINGS) {
      if (!fields.some(({ name }) => name === style[setting])) delete style[setting];
    }
    if (style.scale?.type === "single") delete style.field;
    else if (!style.field) delete style.scale;
    return style;
  },

  variablesOf: (style) => fieldsOf({ ...style, labelField: undefined, dashField: undefined }),
  colouredBy: (style) => style.field,

  defaultScale({ id }, _style, _info, statistics) {
    if (statistics?.quantiles.length) return defaultRamp(statistics);
    if (statistics) return { type: "categories" };
    return { type: "single", colour: SINGLE_COLOURS[scatter(id) % SINGLE_COLOURS.length] };
  },

  legendOf,
  painter: vectorPainter,
  form: VectorForm,
};
