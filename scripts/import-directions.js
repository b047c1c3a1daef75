// The ESLint rule that keeps imports running one way. See docs/architecture.md.
import path from "node:path";

const ROOT = path.resolve(import.meta.dirname, "..");

/** @type {Record<string, string[]>} What each layer may import, besides itself. */
const ALLOWED = {
  renderer: ["app/contract"],
  main: ["app/engine", "app/project", "app/contract"],
  "app/engine": ["app/modules", "app/project", "app/io", "app/math", "app/contract", "native"],
  "app/project": ["app/contract"],
  "app/modules": ["app/io", "app/math", "app/contract", "native"],
  "app/io": ["app/math", "app/contract", "native"],
  "app/math": ["app/contract", "native"],
  "app/contract": [],
  native: [],
};

/** @type {Record<string, string[]>} The modules that build on others, through their index.ts. */
const BUILDS_ON = {
  compare: ["geo"],
  catchment: ["erosion", "geo"],
  forest: ["cloud"],
  sfm: ["cloud"],
  roughness: ["cloud"],
};

/** @type {[RegExp, string[]][]} Packages that only some layers may know. */
const PACKAGES = [
  [/^gdal-async$/, ["app/io"]],
  [/^electron$/, ["main"]],
  [/^(vue|pinia|ol|naive-ui|three)(\/|$)/, ["renderer"]],
  [/^node:/, ["main", "app/engine", "app/project", "app/modules", "app/io", "native"]],
];

/** @param {string} file */
const fromRoot = (file) => path.relative(ROOT, file).split(path.sep).join("/");
/** @param {string} file */
const layerOf = (file) => Object.keys(ALLOWED).find((layer) => file.startsWith(`${layer}/`));
/** @param {string} file */
const moduleOf = (file) => /^app\/modules\/([^/]+)\//.exec(file)?.[1];

/**
 * @param {string} importer
 * @param {string} specifier
 * @returns {string | undefined} why the import is not allowed
 */
function objection(importer, specifier) {
  const file = fromRoot(importer);
  const from = layerOf(file);
  if (!from) return undefined;
  if (!specifier.startsWith(".")) {
    const layers = PACKAGES.find(([name]) => name.test(specifier))?.[1];
    return layers && !layers.includes(from) ? `${from} may not import ${specifier}` : undefined;
  }
  const target = fromRoot(path.resolve(path.dirname(importer), specifier));
  const to = layerOf(target);
  if (to && to !== from && !ALLOWED[from].includes(to)) return `${from} may not import ${to}`;
  const [own, other] = [moduleOf(file), moduleOf(target)];
  if (!own || !other || own === other) return undefined;
  if (!BUILDS_ON[own]?.includes(other)) return `${own} does not build on ${other}`;
  return target === `app/modules/${other}/index.ts` ? undefined : `import ${other} by its index.ts`;
}

/** @type {import("eslint").Rule.RuleModule} */
export const importDirections = {
  meta: { type: "problem", schema: [] },
  create(context) {
    /** @param {import("estree").Node & { source?: import("estree").Node | null }} node */
    function check(node) {
      if (node.source?.type !== "Literal") return;
      const message = objection(context.filename, String(node.source.value));
      if (message) context.report({ node, message });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    };
  },
};
