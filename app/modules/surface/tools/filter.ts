import { formatNumber } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { shownUnit, type Surface } from "../../../io/surface/index.ts";
import { SLACK } from "../methods/geometry.ts";
import { wavinessOf } from "../methods/measures.ts";
import { measuredSurfaceParam } from "../params.ts";
import { above, beside, HEIGHT_STYLE, maskStyle, save, SIGNED_STYLE } from "../results.ts";
import { surfaceOutput, withUnit } from "../results.ts";

/** With fewer pitches in a cutoff, the sampled weights are no longer a Gaussian. */
const LEAST_PITCHES = 5;
const MARGIN_SIDE = 512;
const MARGIN = surfaceOutput(
  "Margin",
  maskStyle("#80808066", "Within one cutoff of the edge"),
  false,
);

const leastCutoff = ({ dx, dy }: Surface) => LEAST_PITCHES * Math.max(dx, dy);

/** 1 within one cutoff of the edge. It is only drawn, so a coarse grid will do. */
function marginOf(surface: Surface, cutoff: number): Surface {
  const [columns, rows] = [surface.columns, surface.rows].map((n) => Math.min(n, MARGIN_SIDE));
  const [dx, dy] = [(surface.dx * surface.columns) / columns, (surface.dy * surface.rows) / rows];
  const [x0, y0] = [surface.x0 + (dx - surface.dx) / 2, surface.y0 + (dy - surface.dy) / 2];
  const values = new Float64Array(columns * rows).map((_, cell) => {
    const [i, j] = [cell % columns, Math.floor(cell / columns)];
    return Number(Math.min(i * dx, (columns - 1 - i) * dx, j * dy, (rows - 1 - j) * dy) < cutoff);
  });
  return { ...surface, columns, rows, x0, y0, dx, dy, zUnit: "", values };
}

export const filter = defineTool({
  id: "surface.filter",
  title: "Gaussian filter (ISO 16610)",
  summary: "Splits a surface into waviness and roughness at a cutoff wavelength.",
  help: `The waviness is a Gaussian mean of the valid samples, and the roughness is what is left. A wave as long as the cutoff goes half to each. Run the filter twice for a band.

Level the surface first: a tilt bends the result within one cutoff of the edge. That margin is shaded on the map.`,
  tags: ["waviness", "roughness", "low-pass", "high-pass", "smooth", "lambda c"],
  citations: ["ISO 16610-61: linear areal filters, Gaussian filters."],
  params: {
    surface: measuredSurfaceParam,
    cutoff: p.number({
      label: "Cutoff wavelength",
      help: "Longer waves are waviness. At least five times the pitch.",
      unit: "map units",
      above: 0,
    }),
  },
  values: {
    roughnessStdDev: { label: "Standard deviation of the roughness", headline: true },
    wavinessStdDev: { label: "Standard deviation of the waviness", headline: true },
  },
  outputs: {
    roughness: surfaceOutput("Roughness", SIGNED_STYLE),
    waviness: surfaceOutput("Waviness", HEIGHT_STYLE, false),
    margin: MARGIN,
  },

  run({ surface, cutoff }, context) {
    const least = leastCutoff(surface);
    if (cutoff < least * (1 - SLACK)) {
      throw new Refusal(
        `A cutoff of ${cutoff} is under ${LEAST_PITCHES} pitches of ${surface.name}. ` +
          `Choose ${formatNumber(least)} ${shownUnit(surface.xyUnit)} or more.`,
        "cutoff",
      );
    }
    const longerSide = Math.max(surface.columns * surface.dx, surface.rows * surface.dy);
    if (cutoff > longerSide) {
      context.warn(
        `The cutoff is longer than ${surface.name}, which is ${formatNumber(longerSide)} ${shownUnit(surface.xyUnit)} across, ` +
          "so nearly all of its relief counts as roughness. Check the unit of the Cutoff wavelength.",
      );
    }
    const values = wavinessOf(surface, cutoff);
    context.progress(0.5, "Writing");
    const waviness = save(context, "waviness", { ...surface, values });
    for (let i = 0; i < values.length; i++) surface.values[i] -= values[i];
    const roughness = save(context, "roughness", surface);
    const margin = save(context, "margin", marginOf(surface, cutoff));
    return {
      values: { wavinessStdDev: waviness.stdDev, roughnessStdDev: roughness.stdDev },
      units: withUnit(surface.zUnit, "wavinessStdDev", "roughnessStdDev"),
      outputs: { waviness: waviness.path, roughness: roughness.path, margin: margin.path },
      context: [above(MARGIN, margin.path), beside("Before filtering", surface)],
      next: [
        {
          label: "Texture parameters",
          tool: "surface.texture",
          params: { surface: roughness.path },
        },
      ],
    };
  },

  async suggest(_, open) {
    const surface = await open("surface");
    if (!surface) return {};
    const side = Math.min(surface.columns * surface.dx, surface.rows * surface.dy);
    return { cutoff: Number(Math.max(side / 8, 1.1 * leastCutoff(surface)).toPrecision(2)) };
  },
});
