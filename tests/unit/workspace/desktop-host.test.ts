// What can be checked of the Electron host without Electron's binary.
import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { chooseFiles } from "../../../main/electron/dialogs.ts";
import { ROOT, scratchFile } from "../../support/files.ts";

const dialog = vi.hoisted(() => ({ showSaveDialog: vi.fn(), showMessageBox: vi.fn() }));
vi.mock("electron", () => ({ dialog }));

test("the installers leave on the fuse without which Electron refuses to fork the engine", () => {
  const read = (name) => fs.readFileSync(path.join(ROOT, name), "utf8");
  const forks = /\bfork\(/.test(read("app/engine/installation.ts"));
  expect(forks && /runAsNode: false/.test(read("electron-builder.yml"))).toBe(false);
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
