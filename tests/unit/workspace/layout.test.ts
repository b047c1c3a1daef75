import fs from "node:fs";
import path from "node:path";
import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import { DATA_KINDS } from "../../../app/contract/data.ts";
import { buildCatalogue } from "../../../app/engine/registry.ts";
import { importCircles } from "../../../scripts/import-circles.js";
import { importDirections } from "../../../scripts/import-directions.js";
import { ROOT } from "../../support/files.ts";

describe("the linter", () => {
  function lint(file, target) {
    const rules = { directions: importDirections, circles: importCircles };
    const config = {
      files: ["**/*.ts"],
      plugins: { own: { rules } },
      rules: { "own/directions": "error", "own/circles": "error" },
    };
    const relative = `./${path.posix.relative(path.posix.dirname(file), target)}`;
    const code = `import "${target.endsWith(".ts") ? relative : target}";`;
    return new Linter({ cwd: ROOT })
      .verify(code, config, path.join(ROOT, file))
      .map(({ message }) => message);
  }

  test.each([
    ["renderer/modules/sfm/a.ts", "app/modules/sfm/shared/b.ts"],
    ["app/modules/sfm/shared/a.ts", "app/graphics/b.ts"],
    ["app/modules/catchment/a.ts", "app/modules/erosion/index.ts"],
  ])("lets %s import %s", (file, target) => expect(lint(file, target)).toEqual([]));

  test.each([
    ["renderer/tools/a.ts", "app/sdk/b.ts"],
    ["renderer/tools/a.ts", "app/modules/sfm/shared/b.ts"],
    ["renderer/tools/a.ts", "renderer/modules/sfm/b.ts"],
    ["renderer/modules/sfm/a.ts", "app/modules/sfm/b.ts"],
    ["renderer/modules/sfm/a.ts", "app/modules/erosion/shared/b.ts"],
    ["app/modules/sfm/shared/a.ts", "app/modules/sfm/b.ts"],
    ["app/modules/sfm/shared/a.ts", "node:fs"],
    ["app/modules/catchment/a.ts", "app/modules/erosion/b.ts"],
    ["app/io/a.ts", "app/graphics/b.ts"],
    ["app/math/a.ts", "app/sdk/b.ts"],
    ["app/contract/a.ts", "app/common/b.ts"],
  ])("refuses that %s imports %s", (file, target) => expect(lint(file, target)).toHaveLength(1));

  test("refuses a circle, even if a part of it imports only types", () => {
    expect(lint("app/contract/param-spec.ts", "app/contract/tool.ts")).toEqual([
      "these imports run in a circle: param-spec.ts -> tool.ts -> param-spec.ts",
    ]);
  });
});

describe("the window", async () => {
  const catalogue = await buildCatalogue();
  const tools = catalogue.flatMap((module) => module.tools);
  const sources = fs
    .readdirSync(path.join(ROOT, "renderer"), { recursive: true })
    .map((file) => file.replaceAll(path.sep, "/"))
    .filter((file) => /\.(ts|vue)$/.test(file));
  const editorFiles = sources.filter((file) =>
    /^(tools\/editors|modules\/\w+)\/\w+Editor\.vue$/.test(file),
  );
  const declaredEditors = [...new Set(JSON.stringify(tools).match(/(?<="editor":")[^"]+/g))];
  const filesOf = (editor) =>
    editorFiles.filter(
      (file) => path.basename(file).toLowerCase() === `${editor.replaceAll("-", "")}editor.vue`,
    );

  test("has exactly one file for each editor that a tool declares", () => {
    for (const editor of declaredEditors) expect(filesOf(editor), editor).toHaveLength(1);
    expect(editorFiles).toHaveLength(declaredEditors.length);
  });

  test("names no tool, module or module's editor outside renderer/modules", () => {
    // "cloud" and "surface" are also kinds of data, and "workflow" is also a part of every call.
    const general = [...DATA_KINDS, "workflow"];
    const modules = catalogue.map(({ id }) => id).filter((id) => !general.includes(id));
    const editors = declaredEditors.filter((name) => filesOf(name)[0].startsWith("modules/"));
    const names = [...tools.map(({ id }) => id), ...modules].join("|").replaceAll(".", "\\.");
    const naming = new RegExp(
      `["'\`](${names})["'\`.]|editor [!=]== "(${editors.join("|")})"`,
      "g",
    );
    const found = sources
      .filter((file) => !file.startsWith("modules/"))
      .flatMap((file) => {
        const text = fs.readFileSync(path.join(ROOT, "renderer", file), "utf8");
        return Array.from(text.matchAll(naming), ([name]) => `${file}: ${name}`);
      });
    expect(found).toEqual([]);
  });

  test("has each entry of a layer's menu from one tool only", () => {
    const entries = tools.flatMap(({ layerMenu }) =>
      (layerMenu?.kinds ?? []).map((kind) => `${kind}: ${layerMenu.label}`),
    );
    expect(entries).toContain("cloud: Reproject…");
    expect(entries).toEqual([...new Set(entries)]);
  });

  test("finds the input that a tool's menu entry or import names", () => {
    for (const { id, params, layerMenu, imports } of tools) {
      for (const { input } of [layerMenu, imports].filter(Boolean)) {
        expect((params[input].item ?? params[input]).kind, id).toBe("input");
      }
    }
    expect(tools.filter(({ imports }) => imports?.kind === "surface")).toHaveLength(1);
  });
});
