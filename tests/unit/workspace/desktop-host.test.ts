// What can be checked of the Electron host without Electron's binary.
import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { commandForKeys } from "../../../app/common/command-list.ts";
import { chooseFiles } from "../../../main/electron/dialogs.ts";
import { enableCommands, installMenu } from "../../../main/electron/menu.ts";
import { ADDRESS, basemapHeaders, windowRequests } from "../../../main/electron/requests.ts";
import { ROOT, scratchFile } from "../../support/files.ts";

const dialog = vi.hoisted(() => ({ showSaveDialog: vi.fn(), showMessageBox: vi.fn() }));
const menuItems = vi.hoisted(() => []);
vi.mock("electron", () => ({
  dialog,
  app: { getPath: (name) => name },
  Menu: {
    buildFromTemplate: (menus) => menus.flatMap(({ submenu = [] }) => submenu),
    setApplicationMenu: (items) => menuItems.push(...items),
    getApplicationMenu: () => ({
      getMenuItemById: (id) => menuItems.find((item) => item.id === id),
    }),
  },
}));

test("the engine is not forked, which Electron refuses while the installers turn off `runAsNode`", () => {
  const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");
  expect(read("electron-builder.yml")).toContain("runAsNode: false");
  expect(read("app/engine/installation.ts")).not.toMatch(/\bfork\(/);
});

test("a name typed without its ending gets it, and replaces a file only after a question", async () => {
  const taken = scratchFile("site.thalweg", "");
  const free = path.join(path.dirname(taken), "site 1.2");
  function choose(filePath, button?) {
    dialog.showSaveDialog.mockResolvedValue({ canceled: false, filePath });
    dialog.showMessageBox.mockImplementation(async (_, { buttons }) => ({
      response: buttons.indexOf(button),
    }));
    return chooseFiles({}, { title: "Save", mode: "save", extensions: ["thalweg"] });
  }
  expect(await choose(free)).toEqual([`${free}.thalweg`]);
  expect(await choose(taken)).toEqual([taken]);
  expect(dialog.showMessageBox).not.toHaveBeenCalled();
  expect(await choose(taken.replace(/\.thalweg$/, ""), "Cancel")).toEqual([]);
  expect(await choose(taken.replace(/\.thalweg$/, ""), "Replace")).toEqual([taken]);
});

test("a dialog starts in the folder that it is given, or in Documents if that is gone", async () => {
  async function startOf(folder) {
    dialog.showSaveDialog.mockResolvedValue({ canceled: true });
    await chooseFiles({}, { title: "Save", mode: "save", folder, name: "map.png" });
    return dialog.showSaveDialog.mock.lastCall[1].defaultPath;
  }
  expect(await startOf(ROOT)).toBe(path.join(ROOT, "map.png"));
  for (const folder of [path.join(ROOT, "gone"), undefined])
    expect(await startOf(folder)).toBe(path.join("documents", "map.png"));
});

test("menu items follow the commands that can be used, and the system's own are left alone", () => {
  installMenu(() => {});
  enableCommands(["save", "undo"]);
  enableCommands(["save", "redo"]);
  expect(menuItems.filter(({ enabled }) => enabled).map(({ id }) => id)).toEqual(["save", "redo"]);
  expect(menuItems.find(({ id }) => id === "undo").enabled).toBe(false);
  expect(menuItems.find(({ role }) => role === "copy")).not.toHaveProperty("enabled");
});

test("an abandoned request is aborted, even if word of that comes first, and no other is", async () => {
  const signals = [];
  async function invoke(method, args, signal) {
    signals.push(signal);
    return { type: "image/tiff", bytes: new Uint8Array(1) };
  }
  const requests = windowRequests({ invoke, call: invoke });
  const fetchTile = (query) =>
    requests.fetch(new Request(`${ADDRESS}bulk/map.tile${query}`, { method: "POST", body: "{}" }));
  requests.abandon("early");
  for (const query of ["?id=early", "?id=late", "?id=kept", ""]) await fetchTile(query);
  await requests.call("map.profile", {}, "call");
  requests.abandon("late");
  requests.abandon("call");
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, true, false, false, true]);
});

test("a basemap's server is told of Thalweg once, however the headers were spelt", () => {
  expect(basemapHeaders({ "User-Agent": "Mozilla/5.0", Accept: "image/*" }, "1.2.3")).toEqual({
    accept: "image/*",
    referer: "thalweg://app/",
    "user-agent": "Thalweg/1.2.3",
  });
});

test.each([
  ["US", "s", "KeyS", false, "save"],
  ["Russian", "ы", "KeyS", false, "save"],
  ["Russian", "Ы", "KeyS", true, "saveAs"],
  ["Russian", "н", "KeyY", false, "redo"],
  ["Greek", "ζ", "KeyZ", false, "undo"],
  ["German", "z", "KeyY", false, "undo"],
  ["French", "à", "Digit0", false, "zoomToAll"],
  ["French", "w", "KeyZ", false, undefined],
  ["Dvorak", ";", "KeyZ", false, undefined],
  ["Turkish F", "ğ", "KeyE", false, undefined],
])("a shortcut on a %s keyboard: %s at %s", (_, key, code, shiftKey, command) => {
  expect(commandForKeys({ key, code, shiftKey })).toBe(command);
});
