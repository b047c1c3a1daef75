// What a run has to tell about its routing, and about how it differs from WaTEM/SEDEM.
import { counted } from "../../../common/numbers.ts";
import { correctionsIn, describeCorrections, type Touched } from "../methods/corrections.ts";
import type { Drainage } from "../methods/drainage.ts";
import type { Ini } from "../ini/ini.ts";
import { COMPATIBILITIES } from "../ini/switch-keys.ts";
import { describeCell } from "../model.ts";

/** Warns of sinks and loops, and gives those warnings. */
export function warnAboutRouting(
  { sinks, loops, cutLinks, landscape }: Drainage,
  { feedback }: Ini,
): string[] {
  const { grid, maxKernel } = landscape;
  const warnings: string[] = [];
  if (sinks.length > 0) {
    warnings.push(
      `The flow ends in ${counted(sinks.length, "sink")} with no way on, the first at ${describeCell(grid, sinks[0])}. ` +
        `A "max kernel" larger than ${maxKernel} looks further for lower ground.`,
    );
  }
  if (loops > 0) {
    warnings.push(
      `The flow ran round in ${counted(loops, "loop")}, cut at the lowest cell, the first at ` +
        `${describeCell(grid, cutLinks[0].from)}. Check the directions of ditches, dams and forced links there. ` +
        "WaTEM/SEDEM skips the cells in and below a loop, which Thalweg never does.",
    );
  }
  for (const warning of warnings) feedback.warn(warning);
  return warnings;
}

/**
 * Says which corrections touched the model. It is also a warning where nobody has chosen a
 * version, since an ini from WaTEM/SEDEM comes with coefficients that were fitted to its errors.
 */
export function reportCorrections(touched: Partial<Touched>, ini: Ini) {
  if (ini.get("compatibility") !== "none") {
    return { corrections: [], note: "This run reproduces WaTEM/SEDEM 5, known errors included." };
  }
  const corrections = correctionsIn(touched);
  if (corrections.length === 0) {
    return {
      corrections,
      note: "None of the six corrections of WaTEM/SEDEM 5 touched this model.",
    };
  }
  const note =
    `${counted(corrections.length, "correction")} of WaTEM/SEDEM 5 touched this model, so its figures can ` +
    `differ from that program's: ${describeCorrections(touched).join("; ")}. ` +
    `To reproduce the original, choose "${COMPATIBILITIES["watem-sedem-5"]}" ` +
    "(compatibility = watem-sedem-5).";
  if (!ini.has("compatibility")) ini.feedback.warn(note);
  return { corrections, note };
}
