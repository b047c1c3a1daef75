import path from "node:path";
import { dialog, type BrowserWindow } from "electron";
import type { FileRequest } from "../../app/contract/api.ts";

export async function chooseFiles(window: BrowserWindow, request: FileRequest): Promise<string[]> {
  const { title, mode, extensions, folder = "", name = "" } = request;
  const filters = extensions && [
    { name: extensions.map((ending) => `.${ending}`).join(" "), extensions: [...extensions] },
    ...(mode === "save" ? [] : [{ name: "All files", extensions: ["*"] }]),
  ];
  const options = {
    title,
    filters,
    defaultPath: folder || name ? path.join(folder, name) : undefined,
  };
  if (mode === "save") {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ["createDirectory", "showOverwriteConfirmation"],
    });
    return canceled ? [] : [filePath];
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
