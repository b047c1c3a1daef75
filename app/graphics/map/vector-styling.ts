// How vector layers are styled where nobody has chosen, and what their legends say.
import { defaultFieldScale, vectorStyleOf } from "../default-styles.ts";
import { formatNumber, formatValue, withUnit, roundBelow } from "../../common/numbers.ts";
import { colourTurn } from "../../common/colour-turns.ts";
import { fieldInWords } from "../field-words.ts";
import { CATEGORY_COLOURS } from "../ramps.ts";
import type { VectorStyle } from "../../contract/style.ts";
import { PART } from "../../common/view-shapes.ts";
import { fieldsOf, largestOf, Marker, SHAPES } from "./marker.ts";
import { entryKey, type LegendSection, type Look, type Styling } from "./look.ts";

function captionOf({ fieldChoices }: VectorStyle, field: string, unit?: string): string {
  const label = fieldChoices?.find((choice) => choice.field === field)?.label;
  return label ? withUnit(label, unit) : fieldInWords(field, unit);
}

/** Two round values that show how the marks grow. */
function sizeSamples(largest: number): number[] {
  if (!(largest > 0)) return [];
  const high = Number.isInteger(largest) && largest <= 10 ? largest : roundBelow(largest);
  const low = Number.isInteger(largest) ? Math.max(1, roundBelow(high / 4)) : roundBelow(high / 4);
  return low < high ? [high, low] : [high];
}

function legendOf(look: Look<VectorStyle>): LegendSection[] {
  const { style, scale, info, statistics } = look;
  const marker = new Marker(look);
  const kind = info.geometry === "point" || info.geometry === "line" ? info.geometry : "polygon";
  const plain = marker.plain(PART[kind], style.field ? "#8d979e" : scale.palette[0]);
  const small = { ...plain, size: Math.min(kind === "point" ? 10 : 4, plain.size) };
  const rows = scale.entries.map((entry) => ({
    label: entry.label,
    key: entryKey(scale, entry),
    mark: { ...small, colour: entry.colour },
  }));
  if (style.field && statistics.get(style.field)!.count < info.count!) {
    rows.push({ label: "no value", key: "no value", mark: { ...small, ...Marker.NO_VALUE } });
  }
  // Colours that only tell neighbours apart, or labels that have their own unit, need no caption.
  const isShuffled = style.scale.type === "categories" && style.scale.entries?.length === 0;
  const isPlain =
    !style.field || isShuffled || (style.scale.type === "classes" && style.scale.labels);
  const caption = isPlain ? "" : captionOf(style, style.field!, style.unit);
  const sections: LegendSection[] = [{ caption, bar: scale.bar, rows }];
  if (style.sizeField && style.sizeField === style.field && style.scale.type === "categories") {
    // Where one field sets both colour and size, each entry shows both, and needs no caption.
    sections[0].caption = "";
    style.scale.entries?.forEach(({ value }, i) => {
      rows[i].mark.size = marker.sizeOf(plain.kind, value);
    });
  } else if (style.sizeField) {
    const sized = sizeSamples(largestOf(statistics.get(style.sizeField)!)).map((value) => ({
      label: formatNumber(value),
      mark: { ...plain, size: marker.sizeOf(plain.kind, value) },
    }));
    const unit = !style.field || style.field === style.sizeField ? style.unit : undefined;
    const bySize = { caption: captionOf(style, style.sizeField, unit), rows: sized };
    // With one colour, the sizes show it too.
    if (!style.field && sized.length > 0) sections[0] = bySize;
    else sections.push(bySize);
  }
  if (style.shapeField && kind === "point") {
    const shaped = (statistics.get(style.shapeField)!.distinct ?? []).map((value, i) => ({
      label: formatValue(value),
      key: `shape ${value}`,
      mark: { ...small, size: 10, shape: SHAPES[i % SHAPES.length] },
    }));
    sections.push({ caption: captionOf(style, style.shapeField), rows: shaped });
  }
  if (style.dashField && kind !== "point") {
    const dashed = {
      label: captionOf(style, style.dashField),
      key: "dashed",
      mark: { ...small, size: 1.5, dashed: true },
    };
    sections.push({ caption: "", rows: [dashed] });
  }
  return sections;
}

export const vectorStyling: Styling<VectorStyle> = {
  styleOf: vectorStyleOf,
  variablesOf: (style) => fieldsOf({ ...style, labelField: undefined, dashField: undefined }),
  colouredBy: (style) => style.field,

  defaultScale({ id }, _style, _info, statistics) {
    if (statistics) return defaultFieldScale(statistics);
    return { type: "single", colour: CATEGORY_COLOURS[colourTurn(id)] };
  },

  legendOf,
};
