// Expressions for the raster calculator and for filters. The text is parsed, never run as code.
import { finite, FUNCTIONS, OPERATORS } from "./operations.ts";
import { Parser, type Tree } from "./parse.ts";

export { roundHalfAway } from "./operations.ts";

export interface ExpressionOptions {
  /** Values this close compare as equal: 0 for rasters, ε for clouds. */
  tolerance?: number;
  /** The parameter beside which a refusal is shown. */
  parameter?: string;
}

export interface Expression {
  /** The names that it uses, spelt as they were given. Only these need be read. */
  names: string[];
  /** The first `length` results, with NaN for no-data. True is 1 and false is 0. */
  evaluate(inputs: Record<string, ArrayLike<number>>, length: number): Float64Array;
}

/** So many values go through the whole expression at a time, which keeps them in the cache. */
const BLOCK = 2048;

/** Refuses a syntax error or an unknown name. Names match in any letter case. */
export function parseExpression(
  text: string,
  names: readonly string[],
  { tolerance = 0, parameter = "expression" }: ExpressionOptions = {},
): Expression {
  const parser = new Parser(text, names, parameter);
  const tree = parser.parse();
  return compileTree(tree, [...parser.used], tolerance);
}

/** For a tree of numbers, these names, operators and `FUNCTIONS`. */
export function compileTree(tree: Tree, names: string[], tolerance = 0): Expression {
  const blocks = new Map(names.map((name) => [name, new Float64Array(BLOCK)]));
  const steps: (() => void)[] = [];
  const planned = new Map<Tree, Float64Array>();

  /** Lists the steps in the order of their need, and gives the block that will hold the result. */
  function plan(node: Tree): Float64Array {
    if (node.kind === "name") return blocks.get(node.name)!;
    if (node.kind === "number") return new Float64Array(BLOCK).fill(finite(node.value));
    if (node.kind !== "apply") throw new Error(`A plain expression has no ${node.kind}.`);
    // The middle of a chained comparison is in the tree twice.
    if (planned.has(node)) return planned.get(node)!;
    const operands = node.operands.map(plan);
    const run = OPERATORS[node.operation] ?? FUNCTIONS[node.operation].run;
    const out = new Float64Array(BLOCK);
    steps.push(() => run(out, operands, tolerance));
    planned.set(node, out);
    return out;
  }
  const last = plan(tree);

  return {
    names,
    evaluate(inputs, length) {
      const results = new Float64Array(length);
      for (let start = 0; start < length; start += BLOCK) {
        const count = Math.min(BLOCK, length - start);
        for (const [name, block] of blocks) load(block, inputs[name], start, count);
        for (const step of steps) step();
        results.set(last.subarray(0, count), start);
      }
      return results;
    },
  };
}

function load(block: Float64Array, values: ArrayLike<number>, start: number, count: number): void {
  // Typed arrays of any kind convert in one call, so the loop below sees only doubles.
  if (ArrayBuffer.isView(values)) {
    block.set((values as Float64Array).subarray(start, start + count));
  } else block.set(Array.prototype.slice.call(values, start, start + count));
  for (let i = 0; i < count; i++) block[i] = finite(block[i]);
}
