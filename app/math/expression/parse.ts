// Turns the text of an expression into a tree, by recursive descent.
import { Refusal } from "../../common/errors.ts";
import { FUNCTIONS } from "./operations.ts";

export type Tree =
  | { kind: "number"; value: number }
  | { kind: "name"; name: string }
  /** An operator or a function, by its key in `OPERATORS` or `FUNCTIONS`. */
  | { kind: "apply"; operation: string; operands: Tree[] };

interface Token {
  kind: "number" | "word" | "quoted" | "symbol" | "end";
  text: string;
  /** Counted from 1. */
  position: number;
}

/** Both are far beyond what anyone types, and keep the recursion within the stack. */
const MAX_TOKENS = 2000;
const MAX_DEPTH = 100;

const TOKEN =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(?<word>[\p{L}_][\p{L}\p{N}_]*)|"(?<quoted>[^"]+)"|[<>=!]=|&&|\|\||\S/giu;
const SPELLINGS = new Map(Object.entries({ "=": "==", "!": "not", "&&": "and", "||": "or" }));
const KEYWORDS = ["and", "or", "not", "in"];
const COMPARISONS = ["<", "<=", ">", ">=", "==", "!="];
const CONSTANTS = new Map(Object.entries({ pi: Math.PI, nodata: NaN }));

function tokensOf(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: match, groups, index }): Token => {
    const position = index + 1;
    const lower = match.toLowerCase();
    if (groups?.number) return { kind: "number", text: match, position };
    if (groups?.quoted) return { kind: "quoted", text: groups.quoted, position };
    if (groups?.word && !KEYWORDS.includes(lower)) return { kind: "word", text: match, position };
    return { kind: "symbol", text: SPELLINGS.get(lower) ?? lower, position };
  });
  return [...tokens, { kind: "end", text: "", position: text.length + 1 }];
}

const apply = (operation: string, ...operands: Tree[]): Tree => ({
  kind: "apply",
  operation,
  operands,
});

/** Has one method for each level of precedence, from the loosest to the tightest. */
export class Parser {
  /** The names that the expression uses, spelt as the caller spells them. */
  readonly used = new Set<string>();
  private readonly tokens: Token[];
  private next = 0;
  private depth = 0;

  constructor(
    text: string,
    private readonly names: readonly string[],
    private readonly parameter: string,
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
    const base = this.operand();
    if (!this.take("^")) return base;
    const exponent = this.nested(() => this.signed());
    return apply("^", base, exponent);
  }

  private operand(): Tree {
    if (this.take("(")) {
      const inner = this.nested(() => this.or());
      this.require(")");
      return inner;
    }
    const token = this.tokens[this.next];
    if (token.kind === "symbol" || token.kind === "end") this.expected("a number or a name");
    this.next++;
    if (token.kind === "number") return { kind: "number", value: Number(token.text) };
    const isCall = token.kind === "word" && this.tokens[this.next].text === "(";
    return isCall ? this.call(token) : this.name(token);
  }

  private call(token: Token): Tree {
    const name = token.text.toLowerCase();
    if (!Object.hasOwn(FUNCTIONS, name)) {
      const known = Object.keys(FUNCTIONS).join(", ");
      this.refuse(token, `there is no function "${token.text}". The functions are ${known}`);
    }
    const operands = this.list();
    const { takes, orMore } = FUNCTIONS[name];
    if (operands.length < takes || (operands.length > takes && !orMore)) {
      const wanted = `${takes}${orMore ? " or more" : ""} value${takes === 1 ? "" : "s"}`;
      this.refuse(token, `${name} takes ${wanted}, and is given ${operands.length}`);
    }
    return apply(name, ...operands);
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
    const known = this.names.length ? `The names are ${this.names.join(", ")}` : "There are none";
    this.refuse(token, `the name "${token.text}" is unknown. ${known}`);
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
