import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { DATA_KINDS, KIND_TRAITS } from "../../../app/contract/data-kinds.ts";
import { ENGINE_KINDS } from "../../../app/engine/services/layer-kinds.ts";
import { ROOT } from "../../support/files.ts";

const FOLDERS = ["app/common", "app/engine", "app/graphics", "app/project", "main", "renderer"];

/** The files that may test for such a name, none of which a new kind has to change. */
const EXCEPTIONS = [
  // They tell the styles apart, which have the names of kinds and serve any kind.
  "app/common/bands.ts",
  "app/graphics/default-styles.ts",
  "app/graphics/map/layers.ts",
  "app/graphics/map/mesh-styling.ts",
  "app/graphics/map/shared-scale.ts",
  "app/graphics/map/survey.ts",
  // It tells a scalar dataset from a vector.
  "app/engine/services/map/mesh-source.ts",
  // It asks the user what a text file holds.
  "renderer/data/AddTable.vue",
  // It guesses which raster or cloud a tool's input is meant for.
  "renderer/tools/ranking.ts",
];

const NAME = `["'](?:${DATA_KINDS.join("|")})["']`;
const BRANCH = new RegExp(
  [
    `[kK]ind(?:\\.value)?\\s+[!=]==\\s+${NAME}`,
    `case ${NAME}`,
    `${NAME}[^\\]\\n]*\\]\\.includes\\([\\w.?!]*[kK]ind`,
    `Record<DataKind`,
  ].join("|"),
);

test.each([
  'source.kind === "cloud"',
  "output.kind !== 'table'",
  'case "raster":',
  '["raster", "cloud"].includes(layer.source.kind)',
  "const OPENERS: Record<DataKind, Opener>",
])("%s counts as a branch", (code) => expect(code).toMatch(BRANCH));

test("only the two entries tell the kinds of layer apart", () => {
  const branching = FOLDERS.flatMap((folder) =>
    fs
      .readdirSync(path.join(ROOT, folder), { recursive: true })
      .map((file) => `${folder}/${file.replaceAll(path.sep, "/")}`),
  )
    .filter((file) => /\.(ts|vue)$/.test(file) && !EXCEPTIONS.includes(file))
    .filter((file) => BRANCH.test(fs.readFileSync(path.join(ROOT, file), "utf8")));
  expect(branching, "Ask for a trait, or add a member to the entry.").toEqual([
    "app/engine/services/layer-kinds.ts",
    "renderer/layers/kinds.ts",
  ]);
});

test.each(DATA_KINDS)("the engine gives a %s what its traits promise", (kind) => {
  const { hasTable = false, listedOnly = false } = KIND_TRAITS[kind];
  expect("rows" in ENGINE_KINDS[kind]).toBe(hasTable);
  expect("gatherer" in ENGINE_KINDS[kind]).toBe(!listedOnly);
});
