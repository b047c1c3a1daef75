import { Refusal } from "../../../common/errors.ts";
import { step } from "../../../common/feedback.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import type { Glance } from "../../../contract/tool.ts";
import { surveyCloud, unitsOf, XYZ } from "../../../io/cloud/index.ts";
import { cloudParams, cloudOutputParams, distanceParam } from "../../../sdk/clouds/index.ts";
import {
  settleLengths,
  suggestLengths,
  SURVEY_SHARE,
  surveyPoints,
} from "../../../sdk/clouds/index.ts";
import { CloudTally, cloudValueSpecs, SideCloud, styleOf } from "../clouds.ts";
import { PointSample, showSection, sketchSection } from "../display/section-display.ts";
import { Section } from "../methods/section.ts";

const lengths = {
  cellSize: distanceParam(1, {
    label: "Cell size",
    help: "The side of a cube, and so the thickness of a slice.",
    above: 0,
  }),
};

const coordinate = (label: string, help: string, unit: string) =>
  p.number({ label, help, unit, optional: true });

export const section = defineTool({
  id: "sfm.section",
  title: "Slice or column of a cloud",
  summary: "Cuts a slice, a column or one cube out of a cloud, and counts its points.",
  help: `The cloud is divided into cubes. Give one coordinate for a slice, two for a column, or all three for a single cube. A northing gives an upright slice from west to east, and an easting with a northing gives the profile of the canopy at that place.

Cubes lie on multiples of their size, so the section is the one that holds your coordinate, and is not centred on it.`,
  tags: ["section", "profile", "transect", "voxel", "plane", "canopy", "ecosynth"],
  params: {
    ...cloudParams({ needs: { map: "projected", heights: "own" }, dropStrays: true }),
    x: coordinate("Easting (x)", "Alone, it gives a slice from south to north.", "map units"),
    y: coordinate("Northing (y)", "Alone, it gives a slice from west to east.", "map units"),
    z: coordinate("Height (z)", "Alone, it gives a level slice.", "height units"),
    ...lengths,
    ...cloudOutputParams,
  },
  values: cloudValueSpecs("Points in the section"),
  outputs: {
    cloud: { label: "Points of the section", kind: "cloud", show: true },
    raster: {
      label: "Points in each cell",
      kind: "raster",
      style: { kind: "raster", scale: { type: "ramp", ramp: "greens", min: 0 }, transparent: [0] },
    },
    profile: { label: "Profile", kind: "table" },
  },
  suggest: suggestLengths(lengths),

  preview(params): Glance {
    const { cloud } = params;
    const { points, bounds } = surveyCloud(cloud);
    return points > 0 ? sketchSection(cloud, bounds, params) : {};
  },

  run(params, context) {
    const place = XYZ.map((name) => params[name]);
    if (place.every((value) => value === undefined)) {
      throw new Refusal("Give at least one of x, y and z: one for a slice, two for a column.", "x");
    }
    const { cloud } = params;
    const units = unitsOf(cloud);
    const { cellSize } = settleLengths(lengths, params, units);
    const cellHeight = cellSize * (units.horizontalMetres / units.verticalMetres);
    const survey = surveyPoints(cloud, context);
    const cut = new Section(cloud.name, survey.bounds, [cellSize, cellSize, cellHeight], place);
    const blocks = [...survey.blocks.keys()].filter((block) =>
      cut.meets(survey.blocks[block].bounds),
    );
    const [tally, sample] = [new CloudTally(), new PointSample()];
    const file = new SideCloud(cloud, params, context, "cloud");
    for (const batch of cloud.batches({
      blocks,
      feedback: step(context, SURVEY_SHARE, 1, "Cutting"),
    })) {
      file.write(sample.add(tally.add(cut.take(batch))));
    }
    const { path } = file.close();
    const shown = showSection(cloud, cut, sample, context);
    return {
      ...shown,
      values: tally.values(),
      outputs: { ...shown.outputs, cloud: path && { path, style: styleOf(cloud) } },
    };
  },
});
