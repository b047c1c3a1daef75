// How clouds are styled where nobody has chosen, and what their legends say.
import { BY_CLASS } from "../../app/contract/drawing/cloud-classes.ts";
import { counted, withUnit } from "../../app/contract/drawing/numbers.ts";
import { OWN_COLOUR } from "../../app/contract/services/scene.ts";
import type { CloudStyle } from "../../app/contract/style.ts";
import { PART } from "../../app/contract/view-shapes.ts";
import { cloudPainter, FOOTPRINT } from "../map/painting/cloud-painter.ts";
import { attributeLabel, attributeOptions, unitOfAttribute } from "./attributes.ts";
import type { Display } from "./kinds.ts";
import { defaultRamp, type LegendSection, type Look } from "./look.ts";
import CloudForm from "./style/CloudForm.vue";

/** Whole numbers with at most so many different values are taken for categories. */
const MAX_DEFAULT_CATEGORIES = 12;

const colouredBy = ({ attribute }: CloudStyle) =>
  attribute === OWN_COLOUR ? undefined : attribute;

/** Of a fixed list of categories, only those that the cloud has. */
function entriesOf({ style, scale, statistics }: Look<CloudStyle>) {
  const present = statistics.get(style.attribute!)?.distinct;
  const listed = style.scale.type === "categories" && style.scale.entries;
  if (!listed || !present) return scale.entries;
  const used = new Set(present.map((value) => Math.min(scale.indexOf(value), listed.length)));
  return scale.entries.filter((_, i) => used.has(i));
}

function legendOf(look: Look<CloudStyle>): LegendSection[] {
  const { style, scale, info } = look;
  if (info.count === 0) return [{ caption: "It has no points.", rows: [] }];
  const attribute = style.attribute!;
  const unit = style.unit ?? unitOfAttribute(info, attribute);
  const caption = style.scale.type === "single" ? "" : withUnit(attributeLabel(attribute), unit);
  const rows = entriesOf(look)
    .filter(({ colour }) => !/^#.{6}00$/.test(colour))
    .map(({ colour, label }) => ({ label, mark: { kind: PART.speck, colour, size: 10 } }));
  const colours =
    attribute === OWN_COLOUR
      ? { caption: attributeLabel(attribute), rows: [] }
      : { caption, bar: scale.bar, rows };
  if (info.files === undefined) return [colours];
  return [
    colours,
    { caption: "", rows: [{ label: counted(info.files, "tile"), mark: FOOTPRINT }] },
  ];
}

export const cloudDisplay: Display<CloudStyle> = {
  styleOf({ style: own, source }, info) {
    const has = (name?: string) => attributeOptions(info).some(({ value }) => value === name);
    const style: CloudStyle = own?.kind === "cloud" ? own : { kind: "cloud" };
    if (has(style.attribute)) return style;
    // A LAS format may have room for colours and hold none, which a PLY file would leave out.
    const isPhoto = /\.ply$/i.test(source.path) && has(OWN_COLOUR) && !style.scale;
    const attribute = isPhoto ? OWN_COLOUR : "z";
    return { ...style, ...(style.attribute && { scale: undefined, unit: undefined }), attribute };
  },

  variablesOf: (style) => (colouredBy(style) ? [style.attribute!] : []),
  colouredBy,

  defaultScale(_layer, { attribute }, _info, statistics) {
    if (!statistics || attribute === "z") return { type: "ramp", ramp: "viridis" };
    if (attribute === "classification") return BY_CLASS.scale!;
    if (attribute === "intensity") return { type: "ramp", ramp: "greys" };
    const { distinct } = statistics;
    const areCodes = distinct?.every(Number.isInteger) && distinct.length <= MAX_DEFAULT_CATEGORIES;
    return areCodes ? { type: "categories" } : defaultRamp(statistics);
  },

  legendOf,
  painter: cloudPainter,
  form: CloudForm,
};
