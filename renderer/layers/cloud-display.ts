// How clouds are styled where nobody has chosen, and what their legends say.
import {
  cloudStyleOf,
  defaultCloudScale,
  entriesInUse,
} from "../../app/graphics/default-styles.ts";
import { counted, withUnit } from "../../app/common/numbers.ts";
import { OWN_COLOUR } from "../../app/contract/services/scene.ts";
import type { CloudStyle } from "../../app/contract/style.ts";
import { PART } from "../../app/common/view-shapes.ts";
import { cloudPainter, FOOTPRINT } from "../map/painting/cloud-painter.ts";
import { attributeLabel, unitOfAttribute } from "../../app/graphics/cloud-attributes.ts";
import type { Display } from "./display.ts";
import type { LegendSection, Look } from "../../app/graphics/map/look.ts";
import CloudForm from "./style/CloudForm.vue";

const colouredBy = ({ attribute }: CloudStyle) =>
  attribute === OWN_COLOUR ? undefined : attribute;

function legendOf(look: Look<CloudStyle>): LegendSection[] {
  const { style, scale, info, statistics } = look;
  if (info.count === 0) return [{ caption: "It has no points.", rows: [] }];
  const attribute = style.attribute!;
  const unit = style.unit ?? unitOfAttribute(info, attribute);
  const caption = style.scale.type === "single" ? "" : withUnit(attributeLabel(attribute), unit);
  const rows = entriesInUse(style.scale, scale, statistics.get(attribute))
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
  styleOf: cloudStyleOf,
  variablesOf: (style) => (colouredBy(style) ? [style.attribute!] : []),
  colouredBy,
  defaultScale: (_layer, style, _info, statistics) => defaultCloudScale(style, statistics),
  legendOf,
  painter: cloudPainter,
  form: CloudForm,
};
