import { Refusal } from "../../common/errors.ts";
import type { Feedback } from "../../common/feedback.ts";
import { crsWithHeights, heightUnitOf, mainExtent } from "../../io/cloud/index.ts";
import { storedPoints } from "../../io/cloud/index.ts";
import type { Cloud, Survey } from "../../io/cloud/index.ts";
import type { Extent } from "../../contract/data.ts";
import { newGrid, type Grid } from "../../math/grid/grid.ts";
import { METRE, unitText } from "../../common/length-units.ts";
import { surveyWithProgress } from "../inputs/cloud.ts";

export function noPointsLeft(cloud: Cloud): Refusal {
  return storedPoints(cloud) === 0
    ? new Refusal(
        `${cloud.name} holds no points, so no points are left. Choose another cloud.`,
        "cloud",
      )
    : new Refusal(
        `After the filter and the other limits, no points are left in ${cloud.name}. Loosen them.`,
      );
}

/** Where the points lie. Refuses a cloud that has none. */
export function surveyPoints(cloud: Cloud, feedback: Feedback): Survey {
  const survey = surveyWithProgress(cloud, feedback);
  if (survey.points === 0) throw noPointsLeft(cloud);
  return survey;
}

/** The grid over the points that pass the filter and are no strays, or over `extent`. */
export function gridOver(
  cloud: Cloud,
  { cellSize, extent }: { cellSize: number; extent?: Extent },
  feedback: Feedback,
): Grid {
  surveyPoints(cloud, feedback);
  const bounds = mainExtent(cloud);
  return newGrid({ cellSize, extent, bounds, crs: crsWithHeights(cloud), over: "points" });
}

/** The unit of a cloud's heights, as a raster that is made from it states it. */
export const heightUnitText = (cloud: Cloud) => unitText(heightUnitOf(cloud) ?? METRE);

export function nothingInGrid(cloud: Cloud, extent: Extent): Refusal {
  return new Refusal(
    `No point of ${cloud.name} that has a value lies in ${extent.join(", ")}, so no points are left. Check the extent and its CRS.`,
    "extent",
  );
}
