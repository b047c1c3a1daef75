// Builds the named parts, or all: `engine`, `window`, `types` and `samples`.
// Parts that are up to date are skipped.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import type { Manifest } from "../app/engine/installation.ts";
import { BUILD_PARTS } from "./build-parts.js";
import { copyFigureAssets } from "./figure-assets.ts";
import { isFresh, markFresh, ROOT, runPackageCommand } from "./support.js";

async function writeManifest(): Promise<void> {
  const { buildCatalogue } = await import("../app/engine/registry.ts");
  const { loadSample } = await import("../resources/sample.ts");
  const ids = fs
    .readdirSync("resources/samples")
    .filter((name) => name.endsWith(".ts"))
    .map((name) => path.parse(name).name);
  const samples = await Promise.all(ids.map(async (id) => ({ id, ...(await loadSample(id)) })));
  const manifest: Manifest = {
    version: (JSON.parse(fs.readFileSync("package.json", "utf8")) as { version: string }).version,
    catalogue: await buildCatalogue(),
    samples: samples
      .sort((a, b) => a.order - b.order)
      .map(({ id, title, summary }) => ({ id, title, summary })),
  };
  fs.writeFileSync("out/node/manifest.json", JSON.stringify(manifest));
}

/**
 * Entries that are bundled together share their code, in one file for each set of users. Many small
 * files are slow to load, so the two that every run waits for are each bundled alone.
 */
const ENTRIES: Record<string, string>[] = [
  { cli: "main/cli/index.ts" },
  { job: "app/engine/jobs/job-process.ts" },
  {
    service: "app/engine/services/service-process.ts",
    "slurm-task": "app/engine/slurm/task-process.ts",
    library: "app/index.ts",
  },
];

/** All is bundled but gdal-async and the text decoders, which load on first use. */
async function buildEngine(): Promise<void> {
  for (const entryPoints of ENTRIES) {
    await build({
      entryPoints,
      outdir: "out/node",
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      target: "node20",
      logLevel: "warning",
      // For bundled CommonJS packages that require Node's own modules.
      banner: {
        js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
      },
    });
  }
  copyFigureAssets("out/node");
  await writeManifest();
}

/** Runs the tools of every sample project with the built engine, and paints its map. */
async function buildSamples(): Promise<void> {
  const { manifest } = await import("../app/engine/installation.ts");
  const { buildSample } = await import("../app/engine/host/samples.ts");
  const { samplePicture } = await import("./sample-picture.ts");
  for (const { id } of manifest().samples) {
    fs.writeFileSync(`out/samples/${id}.svg`, await samplePicture(await buildSample(id)));
  }
}

const BUILDERS = {
  engine: buildEngine,
  window: () => runPackageCommand("electron-vite", ["build", "--logLevel", "warn"]),
  types: () => runPackageCommand("typescript/tsc", ["-p", "scripts/tsconfig.types.json"]),
  samples: buildSamples,
};

process.chdir(ROOT);
const asked = process.argv.slice(2);
if (asked.includes("samples")) asked.push("engine");
for (const name of Object.keys(BUILDERS) as (keyof typeof BUILDERS)[]) {
  const { sources, output } = BUILD_PARTS[name];
  if ((asked.length > 0 && !asked.includes(name)) || isFresh(output, sources)) continue;
  console.error(`Building the ${name}…`);
  fs.rmSync(output, { recursive: true, force: true });
  await BUILDERS[name]();
  markFresh(output, sources);
}
