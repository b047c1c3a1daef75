// Expressions over the rows of a table or layer, which may hold text. They are worked out a whole
// column at a time, so a fault of type is refused whatever the cells hold.
import { Refusal } from "../../common/errors.ts";
import { isText, type Cells, type Texts } from "../cells.ts";
import { aggregate, AGGREGATES, takesText } from "./aggregates.ts";
import { finite, FUNCTIONS, OPERATORS } from "./operations.ts";
import { Parser, type Dialect, type Property, type Tree } from "./parse.ts";
import { compareCodePoints, TEXT_FUNCTIONS, type TextFunction } from "./text-functions.ts";

export interface RowData {
  length: number;
  column(name: string): Cells;
  property(name: Property): Float64Array;
}

export interface RowExpression {
  /** The columns that it uses, spelt as they were given. */
  names: string[];
  /** A value for each row, or for each of the `groups` if it was parsed as `grouped`. */
  evaluate(data: RowData, groups?: readonly Uint32Array[]): Cells;
}

const DIALECT: Dialect = {
  text: true,
  properties: ["area", "length", "x", "y", "row"],
  functions: TEXT_FUNCTIONS,
};
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!=", "in"];

export function parseRowExpression(
  text: string,
  names: readonly string[],
  { parameter, grouped = false }: { parameter: string; grouped?: boolean },
): RowExpression {
  const aggregates = grouped ? AGGREGATES : [];
  const parser = new Parser(text, names, parameter, { ...DIALECT, aggregates });
  const tree = parser.parse();
  const refuse = (problem: string): never => {
    throw new Refusal(`The expression ${text.trim()} cannot be used: ${problem}.`, parameter);
  };
  return {
    names: [...parser.used],
    evaluate(data, groups) {
      const cells = new Evaluator(data, refuse, groups).cells(tree);
      return isText(cells) ? cells.map((cell) => cell || null) : cells;
    },
  };
}

type Call = Tree & { kind: "apply" };

const isNoData = (node: Tree) => node.kind === "number" && Number.isNaN(node.value);

function describe(node: Tree): string {
  if (node.kind === "name") return `the column "${node.name}"`;
  if (node.kind === "text") return `'${node.value}'`;
  if (node.kind === "number") return String(node.value);
  if (node.kind === "property") return `${node.name}()`;
  return "operation" in node ? `the result of ${node.operation}` : "a band";
}

class Evaluator {
  private readonly length: number;
  /** The middle of a chained comparison is in the tree twice. */
  private readonly compared = new Map<Tree, Cells>();

  constructor(
    private readonly data: RowData,
    private readonly refuse: (problem: string) => never,
    private readonly groups?: readonly Uint32Array[],
  ) {
    this.length = groups?.length ?? data.length;
  }

  cells(node: Tree): Cells {
    switch (node.kind) {
      case "number":
        return new Float64Array(this.length).fill(finite(node.value));
      case "text":
        return this.repeated(node.value.normalize() || null);
      case "name":
      case "property":
        if (this.groups) {
          this.refuse(
            `${describe(node)} has a value for each row. Put it inside one of ${AGGREGATES.join(", ")}`,
          );
        }
        return node.kind === "name" ? this.data.column(node.name) : this.data.property(node.name);
      case "aggregate": {
        if (!this.groups)
          this.refuse(
            `${node.operation} stands inside another statistic. Work them out in two runs`,
          );
        const rows = new Evaluator(this.data, this.refuse);
        const cells = takesText(node.operation)
          ? rows.cells(node.operand)
          : rows.numbers(node.operand);
        return aggregate(node.operation, cells, this.groups);
      }
      case "apply":
        return this.call(node);
      case "select":
        return this.refuse("rows have no bands");
    }
  }

  private repeated(text: string | null): Texts {
    return new Array<string | null>(this.length).fill(text);
  }

  private numbers(node: Tree): Float64Array {
    const cells = this.cells(node);
    if (!isText(cells)) return cells;
    return this.refuse(
      `${describe(node)} is text, where a number is needed. Convert it with number(), or join texts with concat()`,
    );
  }

  private texts(node: Tree): Texts {
    const cells = isNoData(node) ? this.repeated(null) : this.cells(node);
    if (isText(cells)) return cells;
    return this.refuse(
      `${describe(node)} is a number, where text is needed. Convert it with text()`,
    );
  }

  private run(operation: string, operands: Float64Array[]): Float64Array {
    const out = new Float64Array(this.length);
    (OPERATORS[operation] ?? FUNCTIONS[operation].run)(out, operands, 0);
    return out;
  }

  private call(node: Call): Cells {
    const { operation, operands } = node;
    if (Object.hasOwn(TEXT_FUNCTIONS, operation))
      return this.textFunction(TEXT_FUNCTIONS[operation], operands);
    if (COMPARISONS.includes(operation)) return this.compare(node);
    if (operation === "isnodata") {
      const cells = this.cells(operands[0]);
      return isText(cells)
        ? Float64Array.from(cells, (text) => +(text === null))
        : this.run(operation, [cells]);
    }
    if (operation === "fill") {
      const { texts, numbers } = this.alike(operands);
      return texts ? texts[0].map((text, i) => text ?? texts[1][i]) : this.run(operation, numbers);
    }
    if (operation === "if") {
      const condition = this.numbers(operands[0]);
      const { texts, numbers } = this.alike(operands.slice(1));
      if (!texts) return this.run(operation, [condition, ...numbers]);
      return Array.from(condition, (holds, i) =>
        Number.isNaN(holds) ? null : texts[holds ? 0 : 1][i],
      );
    }
    return this.run(
      operation,
      operands.map((operand) => this.numbers(operand)),
    );
  }

  /** Operands that must all be text or all be numbers. `nodata` is either. */
  private alike(nodes: Tree[], all = nodes.map((node) => this.cells(node))) {
    const text = nodes.find((_, i) => isText(all[i]));
    if (!text) return { numbers: all as Float64Array[] };
    const number = nodes.find((node, i) => !isText(all[i]) && !isNoData(node));
    if (number) {
      this.refuse(
        `${describe(text)} is text, and ${describe(number)} is a number. Convert one with number() or text(), or write text in single quotes`,
      );
    }
    return { texts: all.map((cells) => (isText(cells) ? cells : this.repeated(null))) };
  }

  private compare({ operation, operands }: Call): Float64Array {
    const all = operands.map((node) => this.compared.get(node) ?? this.cells(node));
    this.compared.set(operands[1], all[1]);
    const { texts, numbers } = this.alike(operands, all);
    if (!texts) return this.run(operation, numbers);
    const [left, ...others] = texts;
    const orders = others.map((right) =>
      new Float64Array(this.length).map((_, i) => {
        const [a, b] = [left[i], right[i]];
        return a === null || b === null ? NaN : compareCodePoints(b, a);
      }),
    );
    return this.run(operation, [new Float64Array(this.length), ...orders]);
  }

  private textFunction({ operands: kinds, gives, run }: TextFunction, nodes: Tree[]): Cells {
    const operands = nodes.map((node, i) => {
      // An empty text that is written out is meant, as in replace(name, ' ', '').
      if (node.kind === "text" && node.value === "" && i > 0 && kinds[i] !== "number")
        return this.repeated("");
      const kind = kinds[i] ?? kinds.at(-1);
      return kind === "any"
        ? this.cells(node)
        : kind === "text"
          ? this.texts(node)
          : this.numbers(node);
    });
    const results = Array.from({ length: this.length }, (_, row) => {
      const values = operands.map((cells) => cells[row]);
      return values.includes(null) || values.includes(NaN) ? null : run(...(values as never[]));
    });
    if (gives === "text") return results.map((text) => (text as string | null) || null);
    return Float64Array.from(results, (value) => Number(value ?? NaN));
  }
}
