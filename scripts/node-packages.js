// Installs Node packages with their install scripts switched off.
//
// All of them are devDependencies, gdal-async too. As an ordinary dependency it would compile the
// whole of GDAL during `npm install thalweg`, wherever its prebuilt binary cannot be had.
import fs from "node:fs";
import path from "node:path";
import { isFresh, markFresh, ROOT, run } from "./support.js";

/** What an installed Thalweg needs beside its bundles. zod is for the library's types. */
const AT_RUN_TIME = [
  "gdal-async",
  "iconv-lite",
  "jschardet",
  "node-addon-api",
  "node-gyp",
  "electron",
  "zod",
];

/**
 * @param {string[]} args
 * @param {string} cwd
 */
function npm(args, cwd) {
  console.error("Installing Node packages…");
  const flags = [
    "--ignore-scripts",
    "--include=dev",
    "--global=false",
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
  ];
  const env = { ...process.env, npm_config_prefix: undefined, npm_config_local_prefix: undefined };
  run("npm", [...args, ...flags], { cwd, env, shell: process.platform === "win32" });
}

export function installForCheckout() {
  if (isFresh("node_modules", ["package-lock.json"])) return;
  npm(["ci"], ROOT);
  markFresh("node_modules", ["package-lock.json"]);
}

/**
 * An installed package has no lockfile, and goes by the exact versions in package.json.
 * @param {boolean} toBuild whether the bundles are still to be built, which takes every package
 */
export function installForPackage(toBuild) {
  const target = path.join(ROOT, "node_modules");
  if (
    isFresh("node_modules", ["package.json"]) &&
    (!toBuild || fs.existsSync(path.join(target, "vite")))
  )
    return;
  const { devDependencies, overrides } = JSON.parse(
    fs.readFileSync(path.join(ROOT, "package.json"), "utf8"),
  );
  const wanted = Object.entries(devDependencies).filter(
    ([name]) => toBuild || AT_RUN_TIME.includes(name),
  );
  const folder = fs.mkdtempSync(path.join(ROOT, ".installing-"));
  try {
    const manifest = {
      devDependencies: Object.fromEntries(wanted),
      overrides: toBuild ? overrides : undefined,
    };
    fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest));
    npm(["install"], folder);
    fs.rmSync(target, { recursive: true, force: true });
    fs.renameSync(path.join(folder, "node_modules"), target);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
  markFresh("node_modules", ["package.json"]);
}
