import fs from "node:fs";
import path from "node:path";
import { app, dialog, type BrowserWindow } from "electron";
import type { FileRequest } from "../../app/contract/api.ts";

/** Linux's dialog adds no ending, so it has not asked about the file that would be replaced. */
async function withEnding(
  window: BrowserWindow,
  typed: string,
  extensions: FileRequest["extensions"],
): Promise<string[]> {
  if (!extensions || extensions.some((ending) => typed.toLowerCase().endsWith(`.${ending}`)))
    return [typed];
  const file = `${typed}.${extensions[0]}`;
  if (!fs.existsSync(file)) return [file];
  const { response } = await dialog.showMessageBox(window, {
    type: "warning",
    message: `Replace ${path.basename(file)}?`,
    detail: "A file of that name is already there.",
    buttons: ["Cancel", "Replace"],
  });
  return response === 1 ? [file] : [];
}

/** A remembered folder may be gone, as with a memory stick. */
function startingPath({ folder, name = "" }: FileRequest): string {
  return path.join(folder && fs.existsSync(folder) ? folder : app.getPath("documents"), name);
}

export async function chooseFiles(window: BrowserWindow, request: FileRequest): Promise<string[]> {
  const { title, mode, extensions } = request;
  const filters = extensions && [
    { name: extensions.map((ending) => `.${ending}`).join(" "), extensions: [...extensions] },
    ...(mode === "save" ? [] : [{ name: "All files", extensions: ["*"] }]),
  ];
  const options = { title, filters, defaultPath: startingPath(request) };
  if (mode === "save") {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ["createDirectory", "showOverwriteConfirmation"],
    });
    return canceled ? [] : withEnding(window, filePath, extensions);
  }
  const { filePaths } = await dialog.showOpenDialog(window, {
    ...options,
    properties:
      mode === "folder"
        ? ["openDirectory"]
        : mode === "files"
          ? ["openFile", "multiSelections"]
          : ["openFile"],
  });
  return filePaths;
}
