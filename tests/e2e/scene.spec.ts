import fs from "node:fs";
import path from "node:path";
import { rampColour } from "../../app/graphics/ramps.ts";
import { scratchFolder } from "../support/files.ts";
import { expect, test } from "./support/app.ts";
import { at, BACKGROUND, chooseBeside, layerAction, layerRow, line, mapOf } from "./support/map.ts";
import { point, projectOf, readPicture, siteRaster, siteVector, typeInto } from "./support/map.ts";
import { readout, sceneOf, showIn3d, siteCloud } from "./support/scene.ts";

const [LOW, HIGH] = [rampColour("viridis", 0), rampColour("viridis", 1)];
const [GROUND, BUILDING, RED, BLUE] = ["#a6611a", "#d7301f", "#ff0000", "#0000ff"];
const BY_HEIGHT = { kind: "cloud", scale: { type: "ramp", ramp: "viridis", min: 800, max: 830 } };
const single = (colour, more) => ({ kind: "vector", scale: { type: "single", colour }, ...more });

/** Level ground, with a blue roof 30 m above its north-eastern quarter. */
function yard(east, north) {
  const isRoof = east > 100 && north > 100;
  return {
    z: isRoof ? 830.123 : 800,
    classification: isRoof ? 6 : 2,
    ...{ red: isRoof ? 0 : 65535, green: 0, blue: isRoof ? 65535 : 0 },
  };
}
const [ON_GROUND, ON_ROOF] = [
  [...at(40.5, 40.5), 800],
  [...at(150.5, 150.5), 830.123],
];

test("a folder of tiles is a map layer, with footprints, styles and a cross-section", async ({
  launch,
}) => {
  const folder = scratchFolder();
  for (const [name, corner] of Object.entries({ sw: [0, 0], ne: [100, 100], se: [100, 0] })) {
    siteCloud(yard, { side: 100, corner, file: path.join(folder, `${name}.laz`) });
  }
  const app = await launch({
    project: projectOf([
      { name: "Tiles", source: { kind: "cloud", path: folder }, style: BY_HEIGHT },
    ]),
  });
  const { page } = app;
  const map = mapOf(page);
  const [ground, roof] = [at(20.5, 20.5), at(120.5, 180.5)];
  await map.shows([
    [ground, LOW],
    [roof, HIGH],
    [at(50, 150), BACKGROUND],
  ]);
  expect(await map.countNear(at(99.5, 30), "#d55e00", 5, 60)).toBeGreaterThan(5);
  await expect(layerRow(page, "Tiles")).toContainText("3 tiles");
  expect(app.requests.filter((address) => address.includes("ScenePanel"))).toEqual([]);

  await map.click(roof);
  expect(await readout(page)).toMatchObject({
    file: "ne.laz",
    z: "830.123 m",
    Class: "6 (Building)",
  });
  await map.element.press("Escape");
  await layerAction(page, "Tiles", "Style");
  await chooseBeside(page, "Colour by", "True colour");
  await map.shows([
    [ground, RED],
    [roof, BLUE],
  ]);
  await chooseBeside(page, "Colour by", "Class");
  await map.shows([
    [ground, GROUND],
    [roof, BUILDING],
  ]);
  const legend = page.getByRole("complementary", { name: "Legend" });
  await expect(legend).toContainText("Building");
  await expect(legend).not.toContainText("Water");

  const [figure, table] = ["map.png", "section.csv"].map((name) =>
    path.join(scratchFolder(), name),
  );
  await app.menu("File", "Export map…");
  await typeInto(page, "Resolution", "60");
  await app.choosing(figure, () => page.getByRole("button", { name: "Save as PNG…" }).click());
  await expect(page.getByText("Saved map.png")).toBeVisible();
  const picture = readPicture(figure);
  expect(picture.count(GROUND) / picture.count(BUILDING)).toBeCloseTo(2, 0.5);

  await page.getByRole("button", { name: "Cross-section of a cloud" }).click();
  await typeInto(page, "Width of the strip", "10");
  await map.settled();
  await map.trace(at(150, -4), at(150, 204));
  const chart = page.getByRole("figure", { name: "Cross-section" });
  await expect(chart).toContainText("2000 points in a strip 10 m wide");
  await chart.getByRole("button", { name: "Save the chart" }).click();
  await app.choosing(table, () => page.getByRole("menuitem", { name: /CSV/ }).click());
  await expect(page.getByText("Saved section.csv")).toBeVisible();
  expect(fs.readFileSync(table, "utf8").match(/830\.123/g)).toHaveLength(1000);
});

test("a cloud in 3D is coloured, shaded, turned, picked exactly and saved", async ({ launch }) => {
  const camera = [...at(60, 120), 880];
  const app = await launch({
    project: projectOf([
      {
        name: "Cameras",
        source: siteVector([[point(camera), { photo: "IMG_7" }]]),
        style: single("#ff00ff", { size: 12 }),
      },
      { name: "Yard", source: siteCloud(yard), style: BY_HEIGHT },
    ]),
  });
  const { page } = app;
  const scene = await showIn3d(page, "Yard");
  await expect(scene.status).toHaveText("True scale · 40,000 points");
  const shaded = (await scene.picture()).count(HIGH);
  await scene.press("Depth shading");
  await scene.shows([
    [ON_GROUND, LOW],
    [ON_ROOF, HIGH],
    [camera, "#ff00ff"],
  ]);
  expect((await scene.picture()).count(HIGH)).toBeGreaterThan(1.5 * shaded);
  await chooseBeside(page, "Colour", "True colour");
  await scene.shows([
    [ON_GROUND, RED],
    [ON_ROOF, BLUE],
  ]);
  expect(await scene.pick(camera)).toMatchObject({ photo: "IMG_7", z: "880" });

  const rise = async () =>
    (await scene.pixelOf([...at(100, 100), 800]))[1] -
    (await scene.pixelOf([...at(100, 100), 830]))[1];
  const before = await rise();
  await typeInto(page, "Vertical exaggeration", "2");
  await expect(scene.status).toContainText("Heights × 2");
  expect(await rise()).toBeGreaterThan(1.2 * before);

  await scene.press("Settings of the 3D view");
  const azimuth = page.getByRole("textbox", { name: "Azimuth" });
  await scene.element.press("ArrowLeft");
  await expect(azimuth).toHaveValue("30");
  await scene.drag(ON_GROUND, [...at(160, 10), 800]);
  await expect(azimuth).not.toHaveValue("30");
  await scene.shows([
    [ON_GROUND, RED],
    [ON_ROOF, BLUE],
  ]);
  await scene.press("Settings of the 3D view");

  await scene.press("Look straight down");
  await scene.settled();
  await page.mouse.dblclick(...(await scene.pixelOf(ON_ROOF)));
  expect(await scene.pick(ON_ROOF)).toMatchObject({
    x: "500150.5",
    y: "5200150.5",
    z: "830.123 m",
  });

  // At rest, nothing is drawn.
  await scene.element.press("Home");
  await scene.settled();
  const draws = await page.evaluate(async () => {
    let count = 0;
    const { prototype } = WebGL2RenderingContext;
    const { clear } = prototype;
    prototype.clear = function (...args) {
      count++;
      return clear.apply(this, args);
    };
    await new Promise((resume) => setTimeout(resume, 600));
    return count;
  });
  expect(draws).toBe(0);

  await app.menu("View", "Switch light and dark");
  await scene.shows([
    [[...at(-20, 240), 800], "#3d454b"],
    [ON_ROOF, BLUE],
  ]);
  const file = path.join(scratchFolder(), "yard.png");
  await scene.press("Save a picture");
  await typeInto(page, "Resolution", "100");
  await app.choosing(file, () => page.getByRole("button", { name: "Save as PNG…" }).click());
  await expect(page.getByText("Saved yard.png")).toBeVisible();
  const picture = readPicture(file);
  expect([picture.columns, picture.pixel(20, 400)]).toEqual([1169, [255, 255, 255]]);
  expect(Math.min(picture.count(RED), picture.count(BLUE))).toBeGreaterThan(10_000);
  await scene.shows([[ON_ROOF, BLUE]]);

  await scene.press("Back to the map");
  await mapOf(page).shows([[ON_ROOF, BLUE]]);
});

test("a cloud over the budget gains its other points from close by", async ({ launch }) => {
  const source = siteCloud((east) => ({ z: 800 + east / 50 }), { spacing: 0.5 });
  const { page } = await launch({ project: projectOf([{ name: "Field", source }]) });
  const scene = await showIn3d(page, "Field");
  await scene.press("Settings of the 3D view");
  await chooseBeside(page, "Detail", "100,000 points");
  await expect(scene.status).toContainText("100,000 of 160,000 points");
  await scene.press("Look straight down");
  await typeInto(page, "Distance", "10");
  await scene.settled();
  for (const east of [99.25, 99.75, 100.25, 100.75]) {
    const position = [...at(east, 99.75), 800 + east / 50];
    expect(await scene.pick(position)).toMatchObject({ x: String(position[0]), y: "5200099.75" });
  }
});

test("a raster is a surface, draped with another and with lines and points on it", async ({
  launch,
}) => {
  const hill = (east, north) => 300 + Math.min(east, 1000 - east) / 5 + north / 100;
  const on = (east, north) => [...at(east, north), hill(east, north)];
  const entries = [
    { value: 1, colour: RED, label: "Field" },
    { value: 2, colour: BLUE, label: "Wood" },
  ];
  const isHole = (east, north) => Math.abs(east - 200) < 100 && Math.abs(north - 700) < 100;
  const { page } = await launch({
    project: projectOf([
      {
        name: "Path",
        source: siteVector([[line(at(50, 400), at(950, 400))]]),
        style: single("#00ffff", { size: 5 }),
      },
      {
        name: "Cover",
        source: siteRaster((_, north) => (north < 500 ? 1 : 2)),
        style: { kind: "raster", scale: { type: "categories", entries } },
        visible: false,
      },
      {
        name: "Hill",
        source: siteRaster((...place) => (isHole(...place) ? NaN : hill(...place))),
        style: { kind: "raster", scale: { type: "ramp", ramp: "viridis", min: 330, max: 380 } },
      },
    ]),
  });
  await mapOf(page).settled();
  await page.getByRole("button", { name: "3D view" }).click();
  const scene = sceneOf(page);
  await scene.press("Depth shading");
  await scene.shows([
    [on(55, 205), LOW],
    [on(495, 705), HIGH],
    [on(200, 700), BACKGROUND],
    [on(400, 400), "#00ffff"],
  ]);
  await chooseBeside(page, "Colour", "Cover");
  await scene.shows([
    [on(305, 205), RED],
    [on(405, 805), BLUE],
  ]);
  await scene.press("Look straight down");
  expect(await scene.pick(on(405, 805))).toMatchObject({ z: "389.05", Cover: "2 (Wood)" });
});

test("zooming in closes in on the ground, and does not pass through it", async ({ launch }) => {
  const source = siteCloud(yard);
  const { page } = await launch({
    project: projectOf([{ name: "Yard", source, style: BY_HEIGHT }]),
  });
  const scene = await showIn3d(page, "Yard");
  for (let i = 0; i < 12; i++) await scene.element.press("+");
  await scene.settled();
  const { origin } = JSON.parse(await scene.element.getAttribute("data-eye"));
  expect(Math.min(Math.abs(origin[2] - 800), Math.abs(origin[2] - 830.123))).toBeLessThan(3);
});
