// Turns the text of an expression into a tree, by recursive descent.
import { Refusal } from "../../common/errors.ts";
import { FUNCTIONS } from "./operations.ts";
import { tokensOf, type Token } from "./tokens.ts";

/** What a row or cell knows of itself. */
export type Property = "area" | "length" | "x" | "y" | "row";

/** A band by its number from 1, or by its name or time. With `to`, a range with both ends. */
export interface Selector {
  from: number | string;
  to?: number | string;
}

export type Tree =
  | { kind: "number"; value: number }
  | { kind: "text"; value: string }
  | { kind: "name"; name: string }
  | { kind: "property"; name: Property }
  /** `operand[from]` or `operand[from:to]`. */
  | ({ kind: "select"; operand: Tree } & Selector)
  /** Makes one value of many: of a group's rows, or of a stack's bands. */
  | { kind: "aggregate"; operation: string; operand: Tree }
  /** An operator or a function, by its key in `OPERATORS`, `FUNCTIONS` or the dialect's functions. */
  | { kind: "apply"; operation: string; operands: Tree[] };

export interface Arity {
  takes: number;
  orMore?: boolean;
}

/** What an expression may hold beyond numbers, names, operators and `FUNCTIONS`. */
export interface Dialect {
  /** Text in single quotes is a value. */
  text?: boolean;
  /** Bands may be selected in square brackets. */
  selectors?: boolean;
  properties?: readonly Property[];
  /** Each takes one value. With more, `min` and `max` are the ordinary functions. */
  aggregates?: readonly string[];
  functions?: Record<string, Arity>;
}

/** Both are far beyond what anyone types, and keep the recursion within the stack. */
const MAX_TOKENS = 2000;
const MAX_DEPTH = 100;

const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const CONSTANTS = new Map(Object.entries({ pi: Math.PI, nodata: NaN }));

const apply = (operation: string, ...operands: Tree[]): Tree => ({
  kind: "apply",
  operation,
  operands,
});

/** Has one method for each level of precedence, from the loosest to the tightest. */
export class Parser {
  /** The names that the expression uses, spelt as the caller spells them. */
  readonly used = new Set<string>();
  readonly usedProperties = new Set<Property>();
  private readonly tokens: Token[];
  private next = 0;
  private depth = 0;

  constructor(
    text: string,
    private readonly names: readonly string[],
    private readonly parameter: string,
    private readonly dialect: Dialect = {},
  ) {
    this.tokens = tokensOf(text);
  }

  parse(): Tree {
    if (this.tokens.length > MAX_TOKENS) {
      this.refuse(this.tokens[MAX_TOKENS], "it is too long. Work it out in several steps");
    }
    const tree = this.or();
    if (this.tokens[this.next].kind !== "end") this.expected("an operator such as + or *");
    return tree;
  }

  private or(): Tree {
    return this.leftToRight(["or"], () => this.and());
  }

  private and(): Tree {
    return this.leftToRight(["and"], () => this.not());
  }

  private not(): Tree {
    if (!this.take("not")) return this.comparison();
    const operand = this.nested(() => this.not());
    return apply("not", operand);
  }

  private comparison(): Tree {
    let left = this.sum();
    if (this.take("in")) return apply("in", left, ...this.list());
    if (this.take("not")) {
      this.require("in");
      return apply("not", apply("in", left, ...this.list()));
    }
    let chain: Tree | undefined;
    for (let operator; (operator = this.take(...COMPARISONS));) {
      const right = this.sum();
      const link = apply(operator, left, right);
      // A product is true when every link is, and no-data when any operand is.
      chain = chain ? apply("*", chain, link) : link;
      left = right;
    }
    return chain ?? left;
  }

  private sum(): Tree {
    return this.leftToRight(["+", "-"], () => this.product());
  }

  private product(): Tree {
    return this.leftToRight(["*", "/", "%"], () => this.signed());
  }

  private signed(): Tree {
    const sign = this.take("-", "+");
    if (!sign) return this.power();
    const operand = this.nested(() => this.signed());
    return apply(sign, { kind: "number", value: 0 }, operand);
  }

  private power(): Tree {
    const base = this.selected();
    if (!this.take("^")) return base;
    const exponent = this.nested(() => this.signed());
    return apply("^", base, exponent);
  }

  private selected(): Tree {
    let operand = this.operand();
    while (this.dialect.selectors && this.take("[")) {
      const from = this.band();
      operand = { kind: "select", operand, from, ...(this.take(":") && { to: this.band() }) };
      this.require("]");
    }
    return operand;
  }

  private band(): number | string {
    const { kind, text } = this.tokens[this.next];
    if (kind !== "number" && kind !== "text") {
      this.expected("a band's number, or its name or time in single quotes,");
    }
    this.next++;
    return kind === "number" ? Number(text) : text;
  }

  private operand(): Tree {
    if (this.take("(")) {
      const inner = this.nested(() => this.or());
      this.require(")");
      return inner;
    }
    const token = this.tokens[this.next];
    if (token.kind === "symbol" && token.text === "'") {
      this.refuse(token, "the text that starts here has no closing quote");
    }
    if (token.kind === "symbol" || token.kind === "end") this.expected("a number or a name");
    this.next++;
    if (token.kind === "number") return { kind: "number", value: Number(token.text) };
    if (token.kind === "text") {
      if (this.dialect.text) return { kind: "text", value: token.text };
      this.refuse(token, "text cannot be used here. Put a name in double quotes");
    }
    const after = this.tokens[this.next];
    const isCall = token.kind === "word" && after.kind === "symbol" && after.text === "(";
    return isCall ? this.call(token) : this.name(token);
  }

  private call(token: Token): Tree {
    const name = token.text.toLowerCase();
    const property = this.property(name);
    if (property) {
      this.require("(");
      this.require(")");
      return property;
    }
    const { aggregates = [], properties = [] } = this.dialect;
    const functions: Record<string, Arity> = {
      ...Object.fromEntries(aggregates.map((each) => [each, { takes: 1 }])),
      ...FUNCTIONS,
      ...this.dialect.functions,
    };
    if (!Object.hasOwn(functions, name)) {
      const known = [...Object.keys(functions), ...properties].join(", ");
      this.refuse(token, `there is no function "${token.text}". The functions are ${known}`);
    }
    const operands = this.list();
    if (operands.length === 1 && aggregates.includes(name)) {
      return { kind: "aggregate", operation: name, operand: operands[0] };
    }
    const { takes, orMore } = functions[name];
    if (operands.length < takes || (operands.length > takes && !orMore)) {
      const wanted = `${takes}${orMore ? " or more" : ""} value${takes === 1 ? "" : "s"}`;
      this.refuse(token, `${name} takes ${wanted}, and is given ${operands.length}`);
    }
    return apply(name, ...operands);
  }

  private property(word: string): Tree | undefined {
    const name = this.dialect.properties?.find((each) => each === word);
    if (name) this.usedProperties.add(name);
    return name && { kind: "property", name };
  }

  private name(token: Token): Tree {
    const lower = token.text.toLowerCase();
    const name =
      this.names.find((known) => known === token.text) ??
      this.names.find((known) => known.toLowerCase() === lower);
    if (name !== undefined) {
      this.used.add(name);
      return { kind: "name", name };
    }
    const value = CONSTANTS.get(lower);
    if (value !== undefined) return { kind: "number", value };
    const property = this.property(lower);
    if (property) return property;
    const known = this.names.length ? `The names are ${this.names.join(", ")}` : "There are none";
    const hint = this.dialect.text ? `. If it is text, write '${token.text}'` : "";
    this.refuse(token, `the name "${token.text}" is unknown. ${known}${hint}`);
  }

  private list(): Tree[] {
    this.require("(");
    const items: Tree[] = [];
    do items.push(this.nested(() => this.or()));
    while (this.take(","));
    this.require(")");
    return items;
  }

  private leftToRight(operators: string[], operand: () => Tree): Tree {
    let tree = operand();
    for (let operator; (operator = this.take(...operators));) {
      tree = apply(operator, tree, operand());
    }
    return tree;
  }

  private nested(parse: () => Tree): Tree {
    if (++this.depth > MAX_DEPTH) {
      this.refuse(this.tokens[this.next], "it is nested too deeply. Work it out in several steps");
    }
    const tree = parse();
    this.depth--;
    return tree;
  }

  private take(...symbols: string[]): string | undefined {
    const { kind, text } = this.tokens[this.next];
    if (kind !== "symbol" || !symbols.includes(text)) return undefined;
    this.next++;
    return text;
  }

  private require(symbol: string): void {
    if (!this.take(symbol)) this.expected(`"${symbol}"`);
  }

  private expected(what: string): never {
    const token = this.tokens[this.next];
    const found = token.kind === "end" ? "it ends" : `it has "${token.text}"`;
    this.refuse(token, `${found} where ${what} should be`);
  }

  private refuse({ position }: Token, problem: string): never {
    throw new Refusal(
      `The expression cannot be read at position ${position}: ${problem}.`,
      this.parameter,
    );
  }
}
