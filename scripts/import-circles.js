// The ESLint rule that refuses a circle of imports. Imports of types count too. An `import()` does
// not, since it is loaded only when it is called.
import fs from "node:fs";
import path from "node:path";

const STATIC_IMPORT = /^(?:import|export)\b(?:[^;"]*\bfrom)? "(\.[^"]+)";/gm;

/** @type {Map<string, string[]>} By file. An entry is renewed whenever its file is linted. */
const imports = new Map();

/**
 * @param {string} file
 * @param {string} text
 */
const findImports = (file, text) =>
  Array.from(text.matchAll(STATIC_IMPORT), (match) => path.resolve(path.dirname(file), match[1]));

/** @param {string} file */
function importsOf(file) {
  let found = imports.get(file);
  if (!found) {
    const isSource = /\.(ts|js|vue)$/.test(file) && fs.existsSync(file);
    found = isSource ? findImports(file, fs.readFileSync(file, "utf8")) : [];
    imports.set(file, found);
  }
  return found;
}

/**
 * @param {string} file
 * @returns {string[] | undefined} the shortest chain of imports that leads back to the file
 */
function findCircle(file) {
  /** @type {Map<string, string>} The file through which each was first reached. */
  const reachedFrom = new Map(importsOf(file).map((target) => [target, file]));
  // A map's iterator also visits the entries that are added on the way.
  for (const next of reachedFrom.keys()) {
    for (const target of importsOf(next)) {
      if (!reachedFrom.has(target)) reachedFrom.set(target, next);
    }
  }
  if (!reachedFrom.has(file)) return undefined;
  const chain = [file];
  do chain.unshift(/** @type {string} */ (reachedFrom.get(chain[0])));
  while (chain[0] !== file);
  return chain;
}

/** @type {import("eslint").Rule.RuleModule} */
export const importCircles = {
  meta: { type: "problem", schema: [] },
  create: (context) => ({
    Program() {
      const file = context.filename;
      imports.set(file, findImports(file, context.sourceCode.text));
      const circle = findCircle(file)?.map((each) => path.relative(path.dirname(file), each));
      const message = `these imports run in a circle: ${circle?.join(" -> ")}`;
      if (circle) context.report({ loc: { line: 1, column: 0 }, message });
    },
  }),
};
