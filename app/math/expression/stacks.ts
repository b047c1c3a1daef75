// The raster calculator's expressions, in which a name may stand for a stack of bands. A stack is
// worked through band by band, so the memory that it takes does not grow with its length.
import { listBands, selectBandRange, selectBands, type BandLabel } from "../../common/bands.ts";
import { Refusal } from "../../common/errors.ts";
import { compileTree } from "./index.ts";
import { Parser, type Property, type Tree } from "./parse.ts";

const PARAMETER = "expression";

/** The cells that are worked out together. The arrays that it gives are not changed. */
export interface CellBlock {
  size: number;
  band(name: string, number: number): Float64Array;
  property(name: Property): Float64Array;
}

interface Stack {
  /** One for a single value. */
  bands: readonly BandLabel[];
  /** The raster that they are bands of, for messages. */
  owner: string;
  at(index: number, block: CellBlock): Float64Array;
}

export interface StackExpression {
  /** The names that it uses, spelt as they were given. */
  names: string[];
  properties: Property[];
  /** Where the result is still a stack: its bands, of which `evaluate` gives the first. */
  unreduced?: Pick<Stack, "bands" | "owner">;
  evaluate(block: CellBlock): Float64Array;
  /** The numbers of the bands that `evaluate` reads of a raster. */
  bandsRead(name: string): number[];
}

/** All but `count` pass no-data on, so that a lost month never lowers a yearly sum. */
const REDUCERS: Record<string, { start: number; add(total: number, value: number): number }> = {
  sum: { start: 0, add: (total, value) => total + value },
  mean: { start: 0, add: (total, value) => total + value },
  min: { start: Infinity, add: Math.min },
  max: { start: -Infinity, add: Math.max },
  count: { start: 0, add: (total, value) => total + Number(!Number.isNaN(value)) },
};

const single = (at: (block: CellBlock) => Float64Array): Stack => ({
  bands: [{ number: 1, name: "" }],
  owner: "The value before the brackets",
  at: (_, block) => at(block),
});

/** Keeps its last band, as a single value is asked for again with each band of a stack. */
function remembering(stack: Stack): Stack {
  let last: { index: number; block: CellBlock; values: Float64Array } | undefined;
  return {
    ...stack,
    at(index, block) {
      if (last?.block !== block || last.index !== index)
        last = { index, block, values: stack.at(index, block) };
      return last.values;
    },
  };
}

function reduced(stack: Stack, operation: string): Stack {
  const { start, add } = REDUCERS[operation];
  const count = stack.bands.length;
  return single((block) => {
    const totals = new Float64Array(block.size).fill(start);
    for (let index = 0; index < count; index++) {
      const values = stack.at(index, block);
      for (let i = 0; i < totals.length; i++) totals[i] = add(totals[i], values[i]);
    }
    return operation === "mean" ? totals.map((total) => total / count) : totals;
  });
}

function selected(stack: Stack, { from, to }: Extract<Tree, { kind: "select" }>): Stack {
  const { owner } = stack;
  // After an earlier selector, numbers count among the bands that are left.
  const all = stack.bands.map((band, i) => ({ ...band, number: i + 1 }));
  const bands =
    to === undefined
      ? selectBands(all, from, owner, PARAMETER)
      : selectBandRange(all, [from, to], owner, PARAMETER);
  return {
    bands,
    owner: `${owner}[${[from, to ?? []].flat().map(asTyped).join(":")}]`,
    at: (index, block) => stack.at(bands[index].number - 1, block),
  };
}

const asTyped = (end: number | string) => (typeof end === "string" ? `'${end}'` : end);

/** Operators and functions over stacks of one length, and single values. */
function combined(tree: Tree, stackOf: (leaf: Tree) => Stack): Stack {
  const leaves: Stack[] = [];
  const rewritten = new Map<Tree, Tree>();
  function rewrite(node: Tree): Tree {
    if (node.kind === "number") return node;
    // The middle of a chained comparison is in the tree twice.
    if (rewritten.has(node)) return rewritten.get(node)!;
    const plain: Tree =
      node.kind === "apply"
        ? { ...node, operands: node.operands.map(rewrite) }
        : { kind: "name", name: String(placeOf(stackOf(node))) };
    rewritten.set(node, plain);
    return plain;
  }
  const placeOf = (leaf: Stack) =>
    leaves.includes(leaf) ? leaves.indexOf(leaf) : leaves.push(leaf) - 1;
  const plain = rewrite(tree);
  const { evaluate } = compileTree(plain, [...leaves.keys()].map(String));

  const stacks = leaves.filter(({ bands }) => bands.length > 1);
  const odd = stacks.find(({ bands }) => bands.length !== stacks[0].bands.length);
  if (odd) {
    const [one, other] = [stacks[0], odd].map(
      ({ owner, bands }) => `${owner} has bands ${listBands(bands)}`,
    );
    throw new Refusal(
      `Stacks are paired band by band, so they must be equally long: ${one}, but ${other}. Select as many of each, as in a[1:12].`,
      PARAMETER,
    );
  }
  const at: Stack["at"] = (index, block) => {
    const values = leaves.map((leaf) => leaf.at(leaf.bands.length > 1 ? index : 0, block));
    return evaluate(Object.fromEntries(values.entries()), block.size);
  };
  return { ...(stacks.at(0) ?? single((block) => at(0, block))), at };
}

/** @param rasters the bands of each raster, by its name in the expression */
export function parseStackExpression(
  text: string,
  rasters: Record<string, readonly BandLabel[]>,
): StackExpression {
  const parser = new Parser(text, Object.keys(rasters), PARAMETER, {
    selectors: true,
    properties: ["x", "y", "area"],
    aggregates: Object.keys(REDUCERS),
  });
  const tree = parser.parse();
  const named = new Map<string, Stack>();

  function stackOf(node: Tree): Stack {
    switch (node.kind) {
      case "name": {
        const { name } = node;
        const at: Stack["at"] = (index, block) => block.band(name, index + 1);
        if (!named.has(name))
          named.set(name, remembering({ bands: rasters[name], owner: name, at }));
        return named.get(name)!;
      }
      case "property":
        return remembering(single((block) => block.property(node.name)));
      case "select":
        return remembering(selected(stackOf(node.operand), node));
      case "aggregate":
        return remembering(reduced(stackOf(node.operand), node.operation));
      default:
        return combined(node, stackOf);
    }
  }
  const { bands, owner, at } = combined(tree, stackOf);
  return {
    names: [...parser.used],
    properties: [...parser.usedProperties],
    unreduced: bands.length > 1 ? { bands, owner } : undefined,
    evaluate: (block) => at(0, block),
    bandsRead(name) {
      const numbers = new Set<number>();
      const none = new Float64Array(0);
      const band: CellBlock["band"] = (owner, number) => {
        if (owner === name) numbers.add(number);
        return none;
      };
      at(0, { size: 0, band, property: () => none });
      return [...numbers];
    },
  };
}
