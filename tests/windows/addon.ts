// Thalweg's C++, compiled for Windows with MinGW. Installers compile it with MSVC.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { filesBelow } from "../../scripts/sources.ts";
import { packageFolder, ROOT } from "../../scripts/support.js";

const COMPILER = "x86_64-w64-mingw32-g++-posix";
const NODE_HEADERS = path.resolve(fs.realpathSync(process.execPath), "../../include/node");
const FLAGS = [
  ...["-std=c++17", "-O1", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math"],
  // On Windows, GCC does not align the stack for AVX (its bug 54412).
  "-Wa,-muse-unaligned-vector-move",
  ...["-DNAPI_VERSION=8", "-DNAPI_CPP_EXCEPTIONS", "-DNODE_ADDON_API_CPP_EXCEPTIONS_ALL"],
  ...["-DBUILDING_NODE_EXTENSION", "-Inative/src", `-I${NODE_HEADERS}`],
  `-I${fs.realpathSync(packageFolder("node-addon-api"))}`,
];

/** Gives the path of the addon. With ccache's files kept in `folder`, only changes are compiled. */
export async function buildWindowsAddon(folder) {
  fs.mkdirSync(folder, { recursive: true });
  const env = { ...process.env, CCACHE_DIR: path.join(folder, "ccache") };
  const call = (program, ...args) => promisify(execFile)(program, args, { cwd: ROOT, env });

  const objects = [];
  const waiting = filesBelow("native/src", /\.cc$/);
  async function compileWaiting() {
    for (let source; (source = waiting.pop());) {
      const object = path.join(folder, `${source.replaceAll("/", "-")}.o`);
      objects.push(object);
      await call("ccache", COMPILER, ...FLAGS, "-c", source, "-o", object);
    }
  }
  await Promise.all([compileWaiting(), compileWaiting()]);

  // conda-forge's Node has no import library, so one is made from the names in Node-API's headers.
  const names = ["js_native_api.h", "node_api.h"].flatMap((header) =>
    fs.readFileSync(path.join(NODE_HEADERS, header), "utf8").match(/\b(napi|node_api)_\w+(?=\()/g),
  );
  const [exports, library, addon] = ["node.def", "libnode.a", "thalweg.node"].map((name) =>
    path.join(folder, name),
  );
  fs.writeFileSync(exports, ["NAME node.exe", "EXPORTS", ...new Set(names), ""].join("\n"));
  await call("x86_64-w64-mingw32-dlltool", "--input-def", exports, "--output-lib", library);
  await call(COMPILER, "-shared", "-static", "-s", "-o", addon, ...objects.sort(), library);
  return addon;
}
