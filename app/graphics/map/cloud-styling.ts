// How clouds are styled where nobody has chosen, and what their legends say.
import { cloudStyleOf, defaultCloudScale, entriesInUse } from "../default-styles.ts";
import { counted } from "../../common/numbers.ts";
import { OWN_COLOUR } from "../../contract/services/scene.ts";
import type { CloudStyle } from "../../contract/style.ts";
import { PART } from "../../common/view-shapes.ts";
import { FOOTPRINT } from "./cloud-marks.ts";
import { attributeCaption, unitOfAttribute } from "../cloud-attributes.ts";
import { entryKey, type LegendSection, type Look, type Styling } from "./look.ts";

const colouredBy = ({ attribute }: CloudStyle) =>
  attribute === OWN_COLOUR ? undefined : attribute;

function legendOf(look: Look<CloudStyle>): LegendSection[] {
  const { style, scale, info, statistics } = look;
  if (info.count === 0) return [{ caption: "It has no points.", rows: [] }];
  const attribute = style.attribute!;
  const unit = style.unit ?? unitOfAttribute(info, attribute);
  const caption = style.scale.type === "single" ? "" : attributeCaption(attribute, unit);
  const rows = entriesInUse(style.scale, scale, statistics.get(attribute))
    .filter(({ colour }) => !/^#.{6}00$/.test(colour))
    .map((entry) => ({
      label: entry.label,
      key: entryKey(scale, entry),
      mark: { kind: PART.speck, colour: entry.colour, size: 10 },
    }));
  const colours =
    attribute === OWN_COLOUR
      ? { caption: attributeCaption(attribute), rows: [] }
      : { caption, bar: scale.bar, rows };
  if (info.files === undefined) return [colours];
  return [
    colours,
    { caption: "", rows: [{ label: counted(info.files, "tile"), mark: FOOTPRINT }] },
  ];
}

export const cloudStyling: Styling<CloudStyle> = {
  styleOf: cloudStyleOf,
  variablesOf: (style) => (colouredBy(style) ? [style.attribute!] : []),
  colouredBy,
  defaultScale: (_layer, style, _info, statistics) => defaultCloudScale(style, statistics),
  legendOf,
};
