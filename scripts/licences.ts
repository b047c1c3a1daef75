// The licences of the packages that Thalweg ships, found from what its sources import.
import fs from "node:fs";
import path from "node:path";
import { FONT_PACKAGES } from "./figure-assets.ts";
import { filesBelow } from "./sources.ts";
import { packageFolder, ROOT } from "./support.js";

/** The folders of these packages and of all that they depend on. */
export function withDependencies(
  names: string[],
  { from = ROOT, without = [] as string[], found = new Set<string>() } = {},
): Set<string> {
  for (const name of names.filter((each) => !without.includes(each))) {
    const folder = packageFolder(name, from);
    if (!folder || found.has(folder)) continue;
    found.add(folder);
    const { dependencies = {} } = JSON.parse(
      fs.readFileSync(path.join(folder, "package.json"), "utf8"),
    ) as { dependencies?: object };
    withDependencies(Object.keys(dependencies), { from: folder, without, found });
  }
  return found;
}

/** gdal-async lists these, but uses them only to be compiled. Electron brings its own notices. */
export const NOT_SHIPPED = ["node-gyp", "nan", "yatag", "electron"];

/** Parts of gdal-async's binary that come with no licence file, and state their terms in a comment. */
const TERMS_IN_SOURCES = [
  "exprtk/exprtk.hpp",
  "libaec/libaec/src/decode.c",
  "libgdal/gdal/alg/thinplatespline.cpp",
  "libgdal/gdal/frmts/gtiff/libtiff/tiff.h",
  "libgdal/gdal/frmts/zlib/zlib.h",
  "libgdal/gdal/port/cpl_float.cpp",
];

/** GEOS, netCDF, PROJ and the rest. GDAL's own licence is not among them, but in resources/notices. */
function licencesInGdalBinary(): string[] {
  const deps = path.join(packageFolder("gdal-async")!, "deps");
  const notice = (file: string, text: string) =>
    `In gdal-async: ${path.relative(deps, file).replaceAll(path.sep, "/")}\n\n${text.trim()}`;
  const licences = filesBelow(deps, /[\\/](licen[cs]e|copying|copyright)[^\\/]*$/i);
  return [
    ...licences.map((file) => notice(file, fs.readFileSync(file, "utf8"))),
    ...TERMS_IN_SOURCES.map((name) => path.join(deps, name)).map((file) =>
      notice(file, fs.readFileSync(file, "utf8").split(/^#/m)[0]),
    ),
  ];
}

export function thirdPartyLicences(): string {
  const sources = ["app", "main", "renderer", "resources"].flatMap((folder) =>
    filesBelow(folder, /\.(ts|vue)$/),
  );
  const imported = sources.flatMap((file) =>
    [
      ...fs
        .readFileSync(path.join(ROOT, file), "utf8")
        .matchAll(/(?:from |import |import\()"((?:@[\w-]+\/)?\w[\w.-]*)["/]/g),
    ].map(([, name]) => name),
  );
  const notices = [
    ...withDependencies([...new Set(imported), ...FONT_PACKAGES, "node-addon-api"], {
      without: NOT_SHIPPED,
    }),
  ].map((folder) => {
    const { name, version, license } = JSON.parse(
      fs.readFileSync(path.join(folder, "package.json"), "utf8"),
    ) as Record<string, string>;
    const files = fs
      .readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && /^(licen[cs]e|notice|copying)/i.test(entry.name));
    const texts = files.map((file) => fs.readFileSync(path.join(folder, file.name), "utf8").trim());
    return [`${name} ${version} (${license ?? "see its text"})`, ...texts].join("\n\n");
  });
  notices.push(...licencesInGdalBinary());
  // For what comes with no licence of its own: GDAL, and figures taken from other projects.
  for (const file of filesBelow("resources/notices", /\.txt$/)) {
    notices.push(fs.readFileSync(path.join(ROOT, file), "utf8").trim());
  }
  return `${notices.sort().join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
