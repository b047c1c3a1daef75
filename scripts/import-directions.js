// The ESLint rule that keeps imports running one way. See docs/architecture.md.
import path from "node:path";

const ROOT = path.resolve(import.meta.dirname, "..");

const PURE = ["app/graphics", "app/common", "app/contract"];
const BELOW_SDK = ["app/io", "app/math", "native", ...PURE];

/** @type {Record<string, string[]>} What each layer may import, besides itself. */
const ALLOWED = {
  renderer: PURE,
  main: ["app/engine", "app/project", "app/common", "app/contract"],
  "app/engine": ["app/modules", "app/sdk", "app/project", ...BELOW_SDK],
  "app/project": ["app/common", "app/contract"],
  "app/modules": ["app/sdk", ...BELOW_SDK],
  "app/sdk": BELOW_SDK,
  "app/io": ["app/math", "app/common", "app/contract", "native"],
  "app/math": ["app/common", "app/contract", "native"],
  "app/graphics": ["app/common", "app/contract"],
  "app/common": ["app/contract"],
  "app/contract": [],
  native: [],
};

/** @type {Record<string, string[]>} The modules that build on others, through their index.ts. */
const BUILDS_ON = {
  river: ["geo"],
  compare: ["geo"],
  mesh: ["geo"],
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
  [/^node:/, ["main", "app/engine", "app/project", "app/modules", "app/sdk", "app/io", "native"]],
];

/** @param {string} file */
const fromRoot = (file) => path.relative(ROOT, file).split(path.sep).join("/");
/** @param {string} file */
const layerOf = (file) => Object.keys(ALLOWED).find((layer) => file.startsWith(`${layer}/`));
/** @param {string} file */
const moduleOf = (file) => /^app\/modules\/([^/]+)\//.exec(file)?.[1];
/** @param {string} file */
const sharedOf = (file) => /^app\/modules\/([^/]+)\/shared\//.exec(file)?.[1];
/** @param {string} file */
const editorsOf = (file) => /^renderer\/modules\/([^/]+)\//.exec(file)?.[1];

/**
 * @param {string} file
 * @param {string} layer
 * @param {string} name
 */
function packageObjection(file, layer, name) {
  const layers = PACKAGES.find(([pattern]) => pattern.test(name))?.[1];
  if (!layers) return undefined;
  if (sharedOf(file)) return `a module's shared folder is pure, so it may not import ${name}`;
  return layers.includes(layer) ? undefined : `${layer} may not import ${name}`;
}

/**
 * @param {string} file
 * @param {string} target
 */
function moduleObjection(file, target) {
  const [own, other] = [moduleOf(file), moduleOf(target)];
  if (!other || own === other) return undefined;
  if (own && !BUILDS_ON[own]?.includes(other)) return `${own} does not build on ${other}`;
  return target === `app/modules/${other}/index.ts` ? undefined : `import ${other} by its index.ts`;
}

/**
 * @param {string} importer
 * @param {string} specifier
 * @returns {string | undefined} why the import is not allowed
 */
function objection(importer, specifier) {
  const file = fromRoot(importer);
  const from = layerOf(file);
  if (!from) return undefined;
  if (!specifier.startsWith(".")) return packageObjection(file, from, specifier);
  const target = fromRoot(path.resolve(path.dirname(importer), specifier));
  const to = layerOf(target);
  if (!to) return undefined;
  if (sharedOf(file) && sharedOf(file) !== sharedOf(target) && !PURE.includes(to)) {
    return `a module's shared folder is pure, so it may import only ${PURE.join(", ")}`;
  }
  if (editorsOf(target) && editorsOf(target) !== editorsOf(file)) {
    return `the editors of ${editorsOf(target)} are reached only through the registry of editors`;
  }
  if (from === "renderer" && sharedOf(target)) {
    const owner = sharedOf(target);
    return owner === editorsOf(file) ? undefined : `only renderer/modules/${owner} may import this`;
  }
  if (to !== from && !ALLOWED[from].includes(to)) return `${from} may not import ${to}`;
  return moduleObjection(file, target);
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
