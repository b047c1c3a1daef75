// What can be checked of the Electron host without Electron's binary.
import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { chooseFiles } from "../../../main/electron/dialogs.ts";
import { ROOT, scratchFile } from "../../support/files.ts";

const dialog = vi.hoisted(() => ({ showSaveDialog: vi.fn(), showMessageBox: vi.fn() }));
vi.mock("electron", () => ({ dialog }));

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
