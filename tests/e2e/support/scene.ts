// Made-up clouds, and ways to read and work the 3D view as a user sees it.
//
//   const scene = await showIn3d(page, "Canopy height");    // or sceneOf(page), if it is open
//   await scene.shows([[[x, y, z], "#fde725"]]);            // switch "Depth shading" off first
//   expect(await scene.pick([x, y, z])).toMatchObject({ z: "23.5 m" });
//   await scene.click([x, y, z]);                           // answers a dialog's "Pick in the 3D view"
import path from "node:path";
import { expect } from "@playwright/test";
import { cloudOfColumns, writeCloud } from "../../../app/io/cloud/index.ts";
import { scratchFolder } from "../../support/files.ts";
import { at, layerAction, UTM, viewOf } from "./map.ts";

/**
 * By default a point at the centre of each square metre of 200 × 200 m on the site. `pointAt` gives
 * z and any other attributes from the metres east and north.
 */
export function siteCloud(pointAt, options = {}) {
  const { side = 200, spacing = 1, corner = [0, 0], crs = UTM } = options;
  const { file = path.join(scratchFolder(), "cloud.las") } = options;
  const across = Math.round(side / spacing);
  const columns = {};
  for (let i = 0; i < across * across; i++) {
    const east = corner[0] + ((i % across) + 0.5) * spacing;
    const north = corner[1] + (Math.floor(i / across) + 0.5) * spacing;
    const [x, y] = at(east, north);
    for (const [name, value] of Object.entries({ x, y, ...pointAt(east, north) })) {
      (columns[name] ??= new Float64Array(across * across))[i] = value;
    }
  }
  const format = path.extname(file).slice(1);
  writeCloud(file, cloudOfColumns(columns, { name: "cloud", crs }), { format });
  return { kind: "cloud", path: file };
}

/** The lines of the card that a click opens, on the map or in 3D, by their names. */
export async function readout(page) {
  const card = page.getByRole("complementary", { name: "At this place" });
  await expect(card).toBeVisible();
  const [names, texts] = await Promise.all(
    ["dt", "dd"].map((tag) => card.locator(tag).allInnerTexts()),
  );
  return Object.fromEntries(names.map((name, i) => [name, texts[i].trim()]));
}

/** Positions are x and y in the map's CRS, and z in the unit of the layer that the view frames. */
export function sceneOf(page) {
  const element = page.getByRole("application", { name: "3D view" });

  /** On the page. */
  async function pixelOf(position) {
    await expect(element).toHaveAttribute("data-eye");
    const { origin, matrix } = JSON.parse(await element.getAttribute("data-eye"));
    const box = await element.boundingBox();
    const [x, y, w] = [0, 1, 3].map((row) =>
      position.reduce(
        (sum, value, i) => sum + matrix[4 * i + row] * (value - origin[i]),
        matrix[12 + row],
      ),
    );
    return [box.x + (box.width * (1 + x / w)) / 2, box.y + (box.height * (1 - y / w)) / 2];
  }

  const view = viewOf(page, element, pixelOf);
  return {
    ...view,
    /** Such as "True scale · 40,000 points". */
    status: page.getByRole("status", { name: "Shown" }),
    /** A button of its toolbar, by its name. */
    press: (name) =>
      page.getByRole("toolbar", { name: "3D tools" }).getByRole("button", { name }).click(),
    /** Clicks a position, and gives what the view says of it. */
    async pick(position) {
      await element.press("Escape");
      await view.settled();
      await view.click(position);
      return readout(page);
    },
  };
}

export async function showIn3d(page, layerName) {
  await layerAction(page, layerName, "Show in 3D");
  const scene = sceneOf(page);
  await expect(scene.element).toHaveAttribute("data-eye");
  await scene.settled();
  return scene;
}
