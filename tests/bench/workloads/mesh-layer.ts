// The time slider on a large mesh, from the press of a key until the next step is on the map.
import path from "node:path";
import { triangleGrid, writeSelafin } from "../../support/meshes.ts";
import { inWindow, settled } from "./window.ts";

function writeWave(folder) {
  const { x, y, triangles } = triangleGrid(1000, 500);
  const depth = (node, step) =>
    Math.max(0, 1 + Math.sin(x[node] / 50 - step / 4) - ((y[node] - 250) / 200) ** 2);
  return writeSelafin(path.join(folder, "wave.slf"), {
    x,
    y: y.map((north, node) => north + 20 * Math.sin(x[node] / 80)),
    triangles,
    times: Array.from({ length: 25 }, (_, step) => 600 * step),
    variables: {
      "WATER DEPTH": depth,
      "VELOCITY U": (node, step) => depth(node, step) / 2,
      "VELOCITY V": () => 0,
      BOTTOM: (node) => -x[node] / 1000,
    },
  });
}

/** In the page: whether the middle of the map differs from when this last said so. */
function hasChanged() {
  const seen = [...document.querySelectorAll("[role=application] canvas")]
    .filter(({ width }) => width > 0)
    .map(
      (canvas) => canvas.getContext("2d").getImageData(canvas.width / 2, 0, 1, canvas.height).data,
    )
    .join();
  return window.lastSeen !== (window.lastSeen = seen);
}

export default [
  inWindow("A mesh of a million triangles in 25 steps", writeWave, async (page, timed) => {
    await settled(page);
    await page.getByRole("slider", { name: "Time" }).focus();
    await page.evaluate(hasChanged);
    for (const which of ["first", "second", "third"]) {
      const step = async () => {
        await page.keyboard.press("ArrowLeft");
        await page.waitForFunction(hasChanged);
      };
      await timed(`${which} step of the slider`, step, 0.2);
      await settled(page);
    }
  }),
];
