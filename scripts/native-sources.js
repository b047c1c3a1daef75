// Prints the addon's sources for native/binding.gyp.
import fs from "node:fs";
import path from "node:path";

const folder = path.resolve(import.meta.dirname, "../native/src");
const files = fs.readdirSync(folder, { recursive: true, encoding: "utf8" });
for (const file of files.filter((name) => name.endsWith(".cc")).sort()) {
  console.log(`src/${file.replaceAll(path.sep, "/")}`);
}
