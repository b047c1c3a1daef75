import fs from "node:fs";
import path from "node:path";

/**
 * The path of Electron's executable, if it has been downloaded. Importing the `electron` package
 * would tell too, but would start the download.
 * @param {string} root the folder of Thalweg's package.json
 * @returns {string | undefined}
 */
export function electronBinary(root) {
  const folder = path.join(root, "node_modules/electron");
  const pointer = path.join(folder, "path.txt");
  if (!fs.existsSync(pointer)) return undefined;
  const binary = path.join(folder, "dist", fs.readFileSync(pointer, "utf8").trim());
  return fs.existsSync(binary) ? binary : undefined;
}
