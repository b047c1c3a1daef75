// A cloud's cross-section as a chart, with its points in the colours that they have on the map.
import type { Chart, Series } from "../../app/contract/chart.ts";
import { NO_VALUE_COLOUR } from "../../app/graphics/cloud-colours.ts";
import { counted, formatFigure, formatNumber } from "../../app/common/numbers.ts";
import { OWN_COLOUR, type Section } from "../../app/contract/services/scene.ts";
import type { CloudStyle } from "../../app/contract/style.ts";
import { storedNumber } from "../../app/graphics/cloud-attributes.ts";
import type { Look } from "../../app/graphics/map/look.ts";

/** A series has one colour, so a ramp is cut into so many steps, and true colours to this many a channel. */
const RAMP_STEPS = 24;
const CHANNEL_STEPS = 4;

function seriesKey({ style, scale }: Look<CloudStyle>, value: number | null) {
  if (value !== null && style.attribute === OWN_COLOUR) {
    const step = 256 / CHANNEL_STEPS;
    const rounded = (shift: number) => (Math.floor(((value >> shift) & 255) / step) + 0.5) * step;
    const hex = [16, 8, 0].map((shift) => rounded(shift).toString(16).padStart(2, "0"));
    return { colour: `#${hex.join("")}`, order: 0 };
  }
  const index = scale.indexOf(value);
  if (index < 0) return { colour: NO_VALUE_COLOUR, name: "no value", order: -1 };
  // The colours of a ramp come first in its palette, and those of the legend's entries after them.
  const shades = scale.bar ? scale.palette.length - scale.entries.length : 0;
  if (index >= shades) {
    const name = scale.entries[Math.min(index - shades, scale.entries.length - 1)]?.label;
    return { colour: scale.palette[index], name, order: scale.bar ? -1 : index };
  }
  const step = (shades - 1) / RAMP_STEPS;
  const order = Math.round(Math.round(index / step) * step);
  return { colour: scale.palette[order], order };
}

function seriesOf(section: Section, look: Look<CloudStyle>): Series[] {
  const groups = new Map<string, Series & { type: "points"; order: number }>();
  section.values.forEach((value, i) => {
    const { colour, name = "", order } = seriesKey(look, value);
    if (/^#.{6}00$/.test(colour)) return;
    const key = colour + name;
    if (!groups.has(key)) {
      groups.set(key, {
        type: "points",
        name: name || undefined,
        colour,
        size: 3,
        x: [],
        y: [],
        order,
      });
    }
    groups.get(key)!.x.push(Number(section.distances[i].toPrecision(7)));
    groups.get(key)!.y.push(storedNumber(section.heights[i]));
  });
  return [...groups.values()].sort((a, b) => a.order - b.order);
}

export function sectionChart(
  section: Section,
  look: Look<CloudStyle>,
  width: number,
  equalScales: boolean,
): Chart {
  const { unit, heightUnit, heightLength, total } = section;
  // Equal scales are true only if both axes have the same unit.
  const inHeightUnit = equalScales && heightLength !== 1;
  const distances = section.distances.map((at) => (inHeightUnit ? at / heightLength : at));
  const drawn = section.values.length;
  const rough = Number(total.toPrecision(2));
  const points =
    drawn < total
      ? `${formatNumber(drawn)} of about ${counted(rough, "point")}`
      : counted(drawn, "point");
  return {
    title: "Cross-section",
    caption: `${points} in a strip ${formatFigure({ label: "", value: width, unit })} wide`,
    x: { label: "Distance", unit: inHeightUnit ? heightUnit : unit, min: 0 },
    y: { label: "Height", unit: heightUnit },
    series: seriesOf({ ...section, distances }, look),
    equalScales,
  };
}
