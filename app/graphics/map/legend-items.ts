// What the legend of a page lists: only what shows on its maps, and each thing once.
import type { Style } from "../../contract/style.ts";
import type { ColourBar } from "../scales.ts";
import { cloudStyling } from "./cloud-styling.ts";
import { titledLegend, type LegendSection, type Styling } from "./look.ts";
import type { MapData, MapLayer } from "./map-data.ts";
import { meshStyling } from "./mesh-styling.ts";
import { rasterStyling } from "./raster-styling.ts";
import { surveyOf } from "./survey.ts";
import { vectorStyling } from "./vector-styling.ts";

export const STYLINGS: Record<Style["kind"], Styling> = {
  raster: rasterStyling,
  vector: vectorStyling,
  cloud: cloudStyling,
  mesh: meshStyling,
};

/** An end that also stands for values beyond it says so. */
function withOpenEnds(bar: ColourBar, keys: Set<string>): ColourBar {
  const ends = [keys.has("under") && "≤ ", keys.has("over") && "≥ "];
  const ticks = bar.ticks.map(({ position, label }) => ({
    position,
    label: (ends[position] || "") + label.replace(/^-/, "−"),
  }));
  return { ...bar, ticks };
}

export function legendItems(maps: MapData[]): { title: string; sections: LegendSection[] }[] {
  const items: {
    layer: MapLayer;
    sections: LegendSection[];
    names: Set<string>;
    keys: Set<string>;
  }[] = [];
  for (const { layer, keys } of maps.flatMap((map) => surveyOf(map).seen)) {
    const sections = STYLINGS[layer.kind].legendOf(layer.look);
    const same = items.find(
      (item) =>
        // Meshes on one colour scale still differ in the dataset or time that their captions name.
        (item.layer.look.scale === layer.look.scale &&
          (!layer.look.info.mesh || item.sections[0].caption === sections[0].caption)) ||
        (item.layer.id === layer.id && JSON.stringify(item.sections) === JSON.stringify(sections)),
    );
    if (!same) items.push({ layer, sections, names: new Set([layer.name]), keys: new Set(keys) });
    same?.names.add(layer.name);
    for (const key of keys) same?.keys.add(key);
    // Layers on one colour scale may still differ in their contours, sizes or dashes.
    const isNew = (section: LegendSection) =>
      !same?.sections.some((other) => JSON.stringify(other) === JSON.stringify(section));
    same?.sections.push(...sections.slice(1).filter(isNew));
  }
  return items.flatMap(({ sections, names, keys }) => {
    const shown = sections
      .map(({ caption, bar, rows }) => ({
        caption,
        bar: bar && keys.has("bar") ? withOpenEnds(bar, keys) : undefined,
        rows: rows.filter(({ key }) => key === undefined || keys.has(key)),
      }))
      .filter(({ bar, rows }) => bar || rows.length > 0);
    return shown.length > 0 ? [titledLegend([...names].join(", "), shown)] : [];
  });
}
