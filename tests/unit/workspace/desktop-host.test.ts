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
