import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { commandFor } from "../../app/common/command-line.ts";
import { flagOf } from "../../app/common/param-rules.ts";
import { allToolSpecs, findToolSpec } from "../../app/engine/installation.ts";
import { parseFlag } from "../../app/common/flag-values.ts";
import { toolCommand } from "../../main/cli/tool-command.ts";
import { asFlags, filesIn, quickPair, thalweg } from "../support/command.ts";
import { valleyFile } from "../support/erosion-model.ts";
import { ROOT, scratchFile, scratchFolder } from "../support/files.ts";
import { rasterFile } from "../support/run-tool.ts";
import { THALWEG } from "../support/serve.ts";

describe("thalweg run", () => {
  test("prints one JSON object, and replaces outputs only on request", async () => {
    const params = scratchFile(
      "params.json",
      JSON.stringify({ ...quickPair(), radius: 1, halvingDistance: 1 }),
    );
    const out = path.join(scratchFolder(), "résultats 河");
    const args = ["run", "compare.fuzzy", "--params", params, "--out", out, "--json"];
    expect((await thalweg(args)).json()).toMatchObject({
      tool: "compare.fuzzy",
      values: { similarity: 0.75 },
      outputs: { map: path.join(out, "similarity.tif") },
      warnings: [],
    });
    const again = await thalweg(args);
    expect([again.code, again.json().error.message]).toEqual([
      2,
      expect.stringMatching(/--overwrite/),
    ]);
    expect((await thalweg([...args, "--overwrite", "--radius", 0])).json().values.similarity).toBe(
      0.625,
    );
    expect(filesIn(path.dirname(out))).toEqual([
      "résultats 河/error.tif",
      "résultats 河/similarity.tif",
      "résultats 河/thalweg-run.json",
    ]);
  });

  test("takes plain flags and prints words", async () => {
    const cwd = scratchFolder();
    const { stdout } = await thalweg(
      ["run", "compare.fuzzy", ...asFlags({ ...quickPair(), radius: 1, halvingDistance: 1 })],
      { cwd },
    );
    expect(stdout).toMatch(/Fuzzy similarity +0\.7500/);
    expect(filesIn(cwd)).toContain("compare-fuzzy/similarity.tif");
  });

  test("never replaces an input", async () => {
    const a = rasterFile([[1, 2]], { name: "error.tif" });
    const before = fs.readFileSync(a);
    const { code, stderr } = await thalweg([
      "run",
      "compare.fuzzy",
      ...asFlags({ a, b: a, out: path.dirname(a) }),
      "--overwrite",
    ]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/is an input/)]);
    expect(fs.readFileSync(a)).toEqual(before);
  });

  test.each([
    [
      ["--radius", "1.5"],
      /“Search radius” \("radius"\) must be a whole number of 0 or more, not 1.5/,
    ],
    [["--radios", "1"], /unknown option '--radios'.*--radius/],
    [["--mask", "gone.tif"], /gone.tif was not found/],
    [["--window", "oval"], /one of square, circle/],
  ])("refuses %j and leaves nothing", async (flags, message) => {
    const cwd = scratchFolder();
    const result = await thalweg(
      ["run", "compare.fuzzy", ...asFlags(quickPair()), ...flags, "--json"],
      { cwd },
    );
    expect([result.code, result.json().error.message]).toEqual([2, expect.stringMatching(message)]);
    expect(fs.readdirSync(cwd)).toEqual([]);
  });

  test.skipIf(process.platform === "win32")(
    "runs a copied command whose file names mean something to a shell",
    () => {
      const a = rasterFile([[1, 2]], { name: "it's $(touch x) `y`;.tif" });
      const command = commandFor(
        { tool: "compare.fuzzy", params: { a, b: a, radius: 4 } },
        findToolSpec("compare.fuzzy").params,
      );
      const cwd = scratchFolder();
      const script = `thalweg() { "$NODE" "$THALWEG" "$@"; }; ${command} --json`;
      const { stdout } = spawnSync("sh", ["-c", script], {
        cwd,
        env: { ...process.env, NODE: process.execPath, THALWEG },
      });
      expect(JSON.parse(stdout).values.similarity).toBe(1);
      expect(fs.readdirSync(cwd)).toEqual(["compare-fuzzy"]);
    },
  );
});

test("thalweg batch gives a folder for each value and one table, with refusals in it", async () => {
  const { a, b } = quickPair();
  const elsewhere = rasterFile([[1]], { name: "elsewhere.tif", transform: [0, 1, 0, 0, 0, -1] });
  const cwd = scratchFolder();
  const result = (
    await thalweg(
      [
        "batch",
        "compare.fuzzy",
        "--b",
        b,
        "--radius",
        0,
        "--vary",
        "a",
        a,
        b,
        elsewhere,
        "--out",
        "all",
        "--json",
      ],
      { cwd },
    )
  ).json();
  expect(result.values).toEqual({ runs: 3, refused: 1 });
  const [header, ...rows] = fs
    .readFileSync(result.outputs.table, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  expect(rows.map((row) => row[header.indexOf("similarity")])).toEqual(["0.625", "1", ""]);
  expect(rows[2].join()).toMatch(/in common/);
  expect(filesIn(cwd).filter((name) => name.endsWith("similarity.tif"))).toEqual([
    "all/1-model/similarity.tif",
    "all/2-survey/similarity.tif",
  ]);
  expect(fs.readdirSync(cwd)).toEqual(["all"]);
});

test("an ini that a batch writes finds its inputs from its own folder", async () => {
  const [ini, cwd] = [valleyFile(), scratchFolder()];
  const vary = ["--vary", "set", "max kernel=20"];
  await thalweg(["batch", "erosion.run", "--ini", ini, ...vary, "--out", "all"], { cwd });
  const written = path.join(
    cwd,
    filesIn(cwd).find((name) => name.endsWith(".ini")),
  );
  const [, inputs] = /^input directory = (.*)/m.exec(fs.readFileSync(written, "utf8"));
  expect(path.resolve(path.dirname(written), inputs)).toBe(path.dirname(ini));
});

test("--version, tools and a tool's --help", async () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json")));
  expect((await thalweg(["--version"])).stdout.trim()).toBe(version);
  expect((await thalweg(["tools", "fuzzy"])).stdout).toMatch(/compare\.fuzzy +Scores how well/);
  expect((await thalweg(["run", "compare.fuzzy", "--help"])).stdout).toMatch(
    /--halving-distance <value> +Halving distance/,
  );
  expect((await thalweg(["run", "compare.fuzy"])).stderr).toMatch(/Did you mean .*compare\.fuzzy/);
});

test("tools lists the best match first, whatever its module", async () => {
  expect((await thalweg(["tools", "watershed"])).stdout).toMatch(/^ +catchment\.delineate /);
});

test("a reader that leaves early is no fault", async () => {
  const args = [path.join(ROOT, "bin/thalweg.js"), "run", "geo.krige", "--help"];
  const child = spawn(process.execPath, args);
  child.stdout.destroy();
  const [errors, [code]] = await Promise.all([text(child.stderr), once(child, "close")]);
  expect({ errors, code }).toEqual({ errors: "", code: 0 });
});

test("every tool's flags can be made, and its defaults survive being copied as a command", () => {
  for (const tool of allToolSpecs()) {
    const flags = toolCommand("batch", tool, {}).options.map((option) => option.long);
    expect(new Set(flags).size, tool.id).toBe(flags.length);
    for (const [name, spec] of Object.entries(tool.params)) {
      if (spec.default === undefined) continue;
      const text = commandFor({ tool: tool.id, params: { [name]: spec.default } }, {}).split(
        `${flagOf(name)} `,
      )[1];
      expect(parseFlag(spec, text.replace(/^'|'$/g, "")), `${tool.id} ${name}`).toEqual(
        spec.default,
      );
    }
  }
});

test("the package's entry runs tools, and its types reject a wrong parameter", () => {
  const folder = scratchFolder();
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(ROOT, path.join(folder, "node_modules/thalweg"), "junction");
  const program = `import { run } from "thalweg";
    const pair = ${JSON.stringify(quickPair())};
    const { values } = await run("compare.fuzzy", { ...pair, radius: 0 }, { out: "out" });
    console.log(values.similarity.toFixed(3));
    // @ts-expect-error
    await run("compare.fuzzy", { ...pair, window: "oval" }, { out: "out" }).catch((error) => console.log(error.name));`;
  for (const name of ["use.mjs", "use.mts"]) fs.writeFileSync(path.join(folder, name), program);
  const node = (...args) =>
    spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" }).stdout;
  expect(node("use.mjs")).toBe("0.625\nRefusal\n");
  const tsc = path.join(ROOT, "node_modules/typescript/bin/tsc");
  expect(
    node(
      tsc,
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      "use.mts",
    ),
  ).toBe("");
});
