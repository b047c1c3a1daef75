import { Refusal } from "../../../common/errors.ts";
import { counted, formatNumber } from "../../../common/numbers.ts";
import { writeRaster } from "../../../io/raster/index.ts";
import { requireMemory } from "../../../io/system/memory.ts";
import { EPSILON, wholeOf, type Grid } from "../../../math/grid/grid.ts";
import { differenceStatistics, evenSample, median } from "../../../math/statistics/robust.ts";
import { bandParam } from "../../../sdk/common-params.ts";
import { pathsOf, rasterInput } from "../../../sdk/inputs/raster.ts";
import { p } from "../../../sdk/params.ts";
import {
  ALIGNMENT_VALUES,
  alignmentChart,
  alignmentUnits,
  sigmasParam,
} from "../../../sdk/stable-ground.ts";
import {
  stableCells,
  stableGroundParams,
  stableGroundPaths,
  warnIfNoStableGround,
} from "../../../sdk/stable-ground.ts";
import { defineTool, nameOutputs } from "../../../sdk/tool.ts";
import { CHANGE_STYLE } from "../differencing.ts";
import {
  fitAlignment,
  LEAST_CELLS,
  lower,
  sampleAligned,
  subtract,
  UNMOVED,
  type Alignment,
} from "../methods/coregistration.ts";

/** The reference, the aligned heights, the differences, a copy for their median, and the mask. */
const BYTES_PER_REFERENCE_CELL = 4 * 8 + 1;
const MOST_CHARTED_CELLS = 100_000;
/** An NMAD that grows by less is the same but for chance. */
const WORSE_FACTOR = 1.001;
/** 95 % of normal noise lies within so many NMADs. */
const NOISE_NMADS = 1.96;

const cellsIn = ({ columns, rows }: Grid) => columns * rows;

export const coregister = defineTool({
  id: "geo.coregister",
  title: "Align two DEMs",
  summary: "Finds the shift between two surveys on unchanged ground, and removes it.",
  help: `A shift of less than a cell between two surveys shows as erosion on slopes that face one way and deposition on those opposite, and can outweigh the real change. This tool finds the shift from that pattern, and moves the DEM onto the grid of the reference.

Mark the stable ground, or else the ground that may have changed, such as the channel. A horizontal shift needs stable slopes that face several ways. On a level floodplain, turn that off and align the heights alone. Remove a tilt only if stable ground lies all round the area of interest.

The shifts are what was added to the DEM: east, north and up. The median difference on stable ground ends at 0. The NMAD is a standard deviation that ignores outliers, and it should fall. The next steps take 1.96 times the NMAD as the smallest real change. Of a large DEM, an even sample of about 250,000 cells is fitted, and all count in the statistics. Heights are in the unit of the map.`,
  tags: [
    "coregister",
    "co-registration",
    "register",
    "shift",
    "offset",
    "misaligned",
    "bias",
    "nuth kaab",
    "xdem",
  ],
  citations: [
    "Nuth and Kääb (2011): co-registration and bias corrections of elevation data.",
    "Höhle and Höhle (2009): robust measures of the accuracy of DEMs.",
  ],
  params: {
    reference: rasterInput({
      label: "Reference DEM",
      help: "The survey that stays in place, usually the earlier. The results take its grid.",
      needs: { map: "projected", heights: "map" },
      band: "band",
      tiles: true,
      upright: true,
    }),
    dem: rasterInput({
      label: "DEM to align",
      help: "Usually the later survey. It may have other cells, but must have the same CRS.",
      needs: { heights: "map", with: "reference", covers: true },
      band: "band",
      tiles: true,
      upright: true,
      sameMap: true,
    }),
    ...stableGroundParams("reference"),
    horizontal: p.boolean({
      label: "Shift horizontally",
      help: "Turn it off on level ground, to align the heights alone.",
      default: true,
    }),
    tilt: p.boolean({
      label: "Remove a tilt",
      help: "For a survey that leans, as one from photos with few control points may.",
      default: false,
    }),
    minSlope: p.number({
      label: "Least slope",
      help: "Gentler ground says little of a horizontal shift, and is left out of its fit.",
      unit: "°",
      min: 0,
      below: 90,
      default: 1,
      advanced: true,
      when: { horizontal: [true] },
    }),
    sigmas: sigmasParam,
    iterations: p.integer({
      label: "Most iterations",
      help: "The fit stops sooner once the shift changes by under a thousandth of a cell.",
      min: 1,
      max: 1000,
      default: 20,
      advanced: true,
      when: { horizontal: [true] },
    }),
    band: bandParam("reference"),
  },
  values: {
    shiftX: { label: "Moved east", headline: true, decimals: 3 },
    shiftY: { label: "Moved north", headline: true, decimals: 3 },
    shiftZ: { label: "Moved up", headline: true, decimals: 3 },
    tiltX: {
      label: "Tilt added, rising east",
      shownAs: { unit: "‰", factor: 1000 },
      omitZero: true,
    },
    tiltY: {
      label: "Tilt added, rising north",
      shownAs: { unit: "‰", factor: 1000 },
      omitZero: true,
    },
    ...ALIGNMENT_VALUES,
    iterations: { label: "Iterations" },
  },
  outputs: {
    difference: {
      label: "Difference after aligning",
      kind: "raster",
      style: CHANGE_STYLE,
      show: true,
    },
    raster: { label: "Aligned DEM", kind: "raster", role: "heights", show: true },
  },

  run(given, context) {
    const { grid, unit, name, heights } = given.reference;
    nameOutputs(context, "aligned.tif", "difference.tif");
    warnIfNoStableGround(given, context);
    requireMemory(
      BYTES_PER_REFERENCE_CELL * cellsIn(grid) + 8 * cellsIn(given.dem.grid),
      `Aligning ${given.dem.name} to ${name}`,
      "Clip both to the area of interest, or reproject them to larger cells.",
    );
    context.progress(0, "Reading");
    const reference = { ...grid, values: given.reference.read() };
    const dem = { ...given.dem.grid, values: given.dem.read() };
    const isStable = stableCells(given, grid)(wholeOf(grid));
    const aligned = new Float64Array(cellsIn(grid));
    const differences = new Float64Array(cellsIn(grid));
    const compare = (alignment: Alignment) => {
      sampleAligned(dem, grid, alignment, aligned);
      const count = subtract(aligned, reference.values, differences, isStable);
      if (count >= LEAST_CELLS) return count;
      throw new Refusal(
        `${name} and ${given.dem.name} share ${counted(count, "cell")} of stable ground, and ${LEAST_CELLS} are needed. ` +
          "Mark more ground as stable, and check that both surveys cover it.",
        "stable",
      );
    };

    context.progress(0.2, "Fitting");
    const summary = () => ({
      values: evenSample(differences, MOST_CHARTED_CELLS),
      statistics: differenceStatistics(differences),
    });
    const count = compare(UNMOVED);
    const before = summary();
    const { alignment, iterations, converged } = fitAlignment(
      reference,
      dem,
      { differences, count },
      given,
    );
    compare(alignment);
    const bias = median(differences);
    alignment.shiftZ -= bias;
    lower(aligned, bias);
    lower(differences, bias);
    const after = summary();
    const chart = alignmentChart(before, after, heights.symbol);
    if (!converged) {
      context.warn(
        `The shift did not converge in ${counted(iterations, "iteration")}, so it may be wrong. ` +
          'Check the stable ground, or raise “Most iterations” ("iterations").',
      );
    }
    const [was, is] = [before, after].map(({ statistics }) => statistics.nmad);
    if (is > WORSE_FACTOR * was + EPSILON) {
      context.warn(
        `Aligning made the fit worse: the scatter (NMAD) on stable ground grew from ${formatNumber(was)} to ${formatNumber(is)} ${heights.symbol}. ` +
          "Check that this ground really did not change.",
      );
    }

    context.progress(0.7, "Writing");
    const [raster, difference] = ["aligned.tif", "difference.tif"].map((file) =>
      context.output(file),
    );
    writeRaster(raster, { ...grid, values: aligned }, { unit });
    subtract(aligned, reference.values, differences);
    writeRaster(difference, { ...grid, values: differences }, { unit });

    const length = heights.symbol;
    const minChange = Number((NOISE_NMADS * is).toPrecision(2));
    const surveys = { before: pathsOf(given.reference), after: raster, minChange };
    return {
      values: { ...alignment, iterations, before: before.statistics, after: after.statistics },
      units: { shiftX: length, shiftY: length, shiftZ: length, ...alignmentUnits(length) },
      outputs: {
        raster,
        difference: { path: difference, style: { ...CHANGE_STYLE, unit: length } },
      },
      charts: [chart],
      notes: [`${given.dem.name} was moved onto ${name}.`],
      next: [
        { label: "Map erosion and deposition", tool: "geo.dem-difference", params: surveys },
        {
          label: "Add up the change by reach",
          tool: "river.budget",
          params: { ...surveys, ...stableGroundPaths(given) },
        },
      ],
    };
  },
});
