// `thalweg qgis`, and what Debian's QGIS makes of its project.
import fs from "node:fs";
import path from "node:path";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { writeProject } from "../../app/project/project-file.ts";
import { thalweg } from "../support/command.ts";
import { scratchFolder } from "../support/files.ts";
import { differenceIn, hasQgis, openInQgis, paintProject } from "../support/qgis.ts";
import { AWKWARD, CRS, SQUARE, styleGallery, VIEW } from "../support/style-gallery.ts";

/** Of 255. Cells must have our colours, while strokes and shading are each program's own. */
const USUAL_DIFFERENCE = 4;
const DIFFERENCES = {
  Hillshade: 8,
  Relief: 15,
  Contours: 10,
  Shapes: 20,
  Lines: 58,
  // Only QGIS's picture has the labels.
  "Decimal commas": 22,
  Flood: 8,
};

test("QGIS opens a moved export with the same layers, and draws the same map", async ({ skip }) => {
  const [folder, moved] = ["étude", "moved"].map((name) => path.join(scratchFolder(), name));
  const { project, squares } = styleGallery(folder);
  const file = path.join(folder, "gallery.thalweg");
  writeProject(file, project);
  const exported = await thalweg(["qgis", file]);
  expect(exported).toMatchObject({ code: 0, stdout: `${path.join(folder, "gallery.qgs")}\n` });
  expect(exported.stderr).toMatch(/^Note: “Flood”, “Flow”: QGIS gets only “Depth at 30 min”/m);
  expect((await thalweg(["qgis", file])).stderr).toMatch(/already exists.*--overwrite/);

  skip(!hasQgis, "There is no QGIS: install Debian's python3-qgis and qgis-providers.");
  const ours = decode(await paintProject(project, CRS, VIEW));
  fs.renameSync(folder, moved);
  const { tree, picture, ...opened } = openInQgis(path.join(moved, "gallery.qgs"));
  expect(opened).toMatchObject({ crs: CRS, view: VIEW });
  expect(opened.clouds).toEqual([
    ["ramp", "Z", 17],
    ["classified", "Classification", 10],
  ]);
  expect(opened.labels.sort()).toEqual(["1.25", "12.35"]);

  const isOwnGroup = ({ collapsed, name }) =>
    project.groups.some((group) => group.name === name && group.collapsed === collapsed);
  const nodes = tree.flatMap((node) =>
    isOwnGroup(node) ? node.children.map((child) => ({ ...child, group: node.name })) : node,
  );
  expect(tree.filter(isOwnGroup).map(({ visible }) => visible)).toEqual([true, false]);
  expect(nodes.map(({ name, visible, group }) => [name, visible, group])).toEqual(
    project.layers.map(({ name, visible, group }) => [
      name,
      visible,
      project.groups.find(({ id }) => id === group)?.name,
    ]),
  );
  // Debian's QGIS has no reader of LAS.
  const readable = nodes.flatMap((node) => node.children ?? node).slice(0, -2);
  expect(readable.filter(({ valid }) => !valid)).toEqual([]);
  expect(Object.fromEntries(nodes.map((node) => [node.name, node]))).toMatchObject({
    Declared: { crs: "EPSG:32632" },
    Hollow: { crs: "EPSG:4326", renderer: "singleSymbol" },
    Graduated: { renderer: "graduatedSymbol" },
    [AWKWARD]: { renderer: "categorizedSymbol" },
    "Decimal commas": {
      crs: CRS,
      rows: [[1, expect.any(Number), expect.any(Number), 1.25], expect.any(Array)],
    },
    Samples: {
      spatial: false,
      rows: [
        [1, "007", 1.5],
        [2, "B", 22.25],
      ],
    },
    Flood: { crs: CRS, datasets: ["Depth at 30 min", ""] },
    Flow: { datasets: ["Depth at 30 min", "Flow arrows at 30 min"] },
  });

  for (const [name, [left, top]] of Object.entries(squares)) {
    const { painted, mean } = differenceIn(ours, picture, left, top, SQUARE);
    if (name === "Too far out") expect.soft(painted, name).toBe(0);
    else expect.soft(mean, name).toBeLessThan(DIFFERENCES[name] ?? USUAL_DIFFERENCE);
  }
  // The first line ends northwards, 19 pixels below the top of its square, so its head widens below.
  const [left, top] = squares.Lines;
  const widthAt = (y) => differenceIn(picture, picture, left + 41, top + y, 20, 1).painted;
  expect(widthAt(22)).toBeGreaterThan(widthAt(18) + 4);
});
