// The window's desktop branch, in Chromium with a stand-in bridge. These are no tests of Electron.
import path from "node:path";
import { test as base, expect } from "@playwright/test";
import { Host } from "../../app/engine/host/host.ts";
import { readProject } from "../../app/project/project-file.ts";
import { scratchFolder } from "../support/files.ts";
import { at, layerAction, layerNames, projectOf, siteRaster } from "./support/map.ts";
import { openWithStandInBridge } from "./support/stand-in-bridge.ts";
import { serveTiles } from "./support/tiles.ts";

const test = base.extend({
  async open({ page }, use) {
    process.env.THALWEG_HOME = scratchFolder();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.stack));
    let app;
    await use(async (host) => (app = await openWithStandInBridge(page, host)));
    await page.close();
    app?.close();
    delete process.env.THALWEG_HOME;
    expect(errors).toEqual([]);
  },
});

const heights = () => ({ name: "Heights", source: siteRaster((east) => east) });

test("with a stand-in bridge: menus, dialogs, dropped files, shortcuts and closing", async ({
  page,
  open,
}) => {
  const project = projectOf([heights()]);
  const { desktop, emit } = await open(new Host({ path: project }));
  await expect.poll(() => layerNames(page)).toEqual(["Heights"]);
  await expect(page.getByRole("navigation", { name: "Menus" })).toHaveCount(0);
  await expect.poll(() => desktop.enabled).toContain("addData");
  expect(desktop.enabled).not.toContain("undo");

  const [chosen, dropped] = [heights().source.path, heights().source.path];
  desktop.answers.push([chosen]);
  await emit({ type: "command", command: "addData" });
  await expect.poll(() => layerNames(page)).toHaveLength(2);
  await expect.poll(() => desktop.enabled).toContain("undo");
  await page.evaluate((standInPath) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(Object.assign(new File([], "raster.tif"), { standInPath }));
    window.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, dropped);
  await expect.poll(() => layerNames(page)).toHaveLength(3);

  const question = page.getByText("Save the changes to site?");
  for (let click = 0; click < 3; click++) await emit({ type: "closing" });
  await expect(question).toHaveCount(1);
  await page.getByRole("button", { name: "Cancel" }).click();
  await expect(question).toHaveCount(0);
  expect(desktop.closed).toBe(0);
  await emit({ type: "closing" });
  await page.getByRole("button", { name: "Save", exact: true }).click();
  await expect.poll(() => desktop.closed).toBe(1);
  const saved = readProject(project).project.layers.map(({ source }) => source.path);
  expect(saved).toEqual(expect.arrayContaining([chosen, dropped]));

  // The next start, and Ctrl+D on a Russian keyboard.
  desktop.enabled = [];
  await page.reload();
  await expect.poll(() => layerNames(page)).toHaveLength(3);
  await expect.poll(() => desktop.enabled).toContain("addData");
  const keys = { key: "в", code: "KeyD", ctrlKey: true, metaKey: true };
  await page.dispatchEvent("body", "keydown", keys);
  await expect.poll(() => desktop.dialogs[1]?.folder).toBe(path.dirname(chosen));
});

test("with a stand-in bridge: stale tiles are dropped, and the basemap names Thalweg", async ({
  page,
  open,
}) => {
  const tiles = await serveTiles(at(300, 500));
  const host = new Host({ path: projectOf([heights()], { basemap: tiles.address }) });
  // The layer's tiles wait, as they would behind a slow disk.
  const waiting = [];
  const invoke = host.invoke.bind(host);
  host.invoke = (method, args, signal) =>
    method === "map.tile" ? new Promise(() => waiting.push(signal)) : invoke(method, args, signal);
  const { emit } = await open(host);
  await expect.poll(() => waiting.length).toBeGreaterThan(0);

  await emit({ type: "command", command: "basemap" });
  await page.getByRole("button", { name: "Switch on" }).click();
  await expect.poll(() => tiles.asked[0]?.["user-agent"]).toBe("Thalweg/1.2.3");

  expect(waiting.at(-1).aborted).toBe(false);
  await layerAction(page, "Heights", "Remove");
  await expect.poll(() => waiting.every((signal) => signal.aborted)).toBe(true);
});
