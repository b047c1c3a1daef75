import fs from "node:fs";
import path from "node:path";

/**
 * The path of Electron's executable, if it has been downloaded. Importing the `electron` package
 * would tell too, but would start the download.
 * @param {string} root the folder of Thalweg's package.json
 * @returns {string | undefined}
 */
export function electronBinary(root) {
  // An installed package has it in the first place, and a checkout in the second.
  const folder = ["out/node_modules/electron", "node_modules/electron"]
    .map((place) => path.join(root, place))
    .find((place) => fs.existsSync(path.join(place, "path.txt")));
  if (!folder) return undefined;
  const pointer = path.join(folder, "path.txt");
  const binary = path.join(folder, "dist", fs.readFileSync(pointer, "utf8").trim());
  return fs.existsSync(binary) ? binary : undefined;
}
