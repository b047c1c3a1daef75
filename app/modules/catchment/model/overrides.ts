// Warnings for where one input of a model takes the place of another over much of the catchment.
import { formatNumber } from "../../../common/numbers.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { classOf, LAND_USE_WORDS } from "../land-use.ts";
import type { LayerName } from "../layers/specs.ts";
import type { Parcels } from "./parcels.ts";
import type { Site } from "./site.ts";

/** Shares of the catchment. Borders that were drawn at two scales disagree over less. */
const MUCH = 0.05;
/** Lines take every cell that they touch, so they always change some land beside them. */
const MUCH_FOR_LINES = 0.15;
const LEAST_LISTED = 0.002;

const CLASSES = LAND_USE_WORDS.length;

/** Counts the cells whose mapped land use each layer changes. */
export class Overrides {
  private readonly byLayer = new Map<LayerName, Int32Array>();

  add(layer: LayerName, fromCode: number, toCode: number): void {
    const [from, to] = [classOf(fromCode), classOf(toCode)];
    if (from === to) return;
    let cells = this.byLayer.get(layer);
    if (!cells) this.byLayer.set(layer, (cells = new Int32Array(CLASSES ** 2)));
    cells[from * CLASSES + to]++;
  }

  warn(site: Site): void {
    const { params, domainCells, feedback } = site;
    for (const [layer, cells] of this.byLayer) {
      const total = sumOf(cells);
      const isLines = layer === "rivers" || layer === "roads";
      if (total < (isLines ? MUCH_FOR_LINES : MUCH) * domainCells) continue;
      const changes = [...cells.keys()]
        .filter((pair) => cells[pair] > LEAST_LISTED * domainCells)
        .sort((a, b) => cells[b] - cells[a])
        .map((pair) => {
          const [from, to] = [Math.floor(pair / CLASSES), pair % CLASSES];
          return `${site.hectares(cells[pair])} from ${LAND_USE_WORDS[from]} to ${LAND_USE_WORDS[to]}`;
        });
      const cure =
        layer === "parcels"
          ? "A parcel with no land use counts as a field. If that is wrong, give the parcels a field land_use, or leave those parcels out."
          : "Its shapes take every cell that they touch. If that is too much, choose smaller cells.";
      feedback.warn(
        `${params[layer]!.name} ("${layer}") overrides the land use of ${params.landUse!.name} on ${site.hectares(total)}, ` +
          `${formatNumber((100 * total) / domainCells, 1)} % of the catchment: ${changes.join(", ")}. ${cure}`,
      );
    }
  }
}

/** @param cells those of forest and pasture that have no C from a parcel */
export function warnOfOneC(site: Site, cells: number): void {
  const { cFactor, cForest, cGrass } = site.params;
  if (typeof cFactor !== "number" || cells < MUCH * site.domainCells) return;
  site.feedback.warn(
    `The cover factor C of ${cFactor} ("cFactor") also holds on ${site.hectares(cells)} of forest and pasture, in place of ${cForest} and ${cGrass}. ` +
      'If it is meant for the fields, give it as "C of a field" instead.',
  );
}

/** Gives the percentage of the field parcels' cells that take the C of a field, and warns of any. */
export function reportDefaultC(
  site: Site,
  { layer }: Parcels,
  cells: { all: number; withoutC: number },
): number {
  if (!layer || cells.withoutC === 0) return 0;
  const percent = (100 * cells.withoutC) / cells.all;
  const fields = layer.fields.map(({ name }) => `"${name}"`).join(", ") || "none";
  site.feedback.warn(
    `${formatNumber(Number(percent.toPrecision(3)))} % of the field parcels of ${layer.name} (${site.hectares(cells.withoutC)}) have no C, ` +
      `and were taken for arable land with the C of a field ("cField"), ${site.params.cField}. ` +
      `Give a table of crops ("crops"), or choose the field that holds their crop, C or land use ("fields"). The layer's fields are: ${fields}.`,
  );
  return percent;
}
