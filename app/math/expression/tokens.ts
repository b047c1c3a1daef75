// The tokenizer of expressions.

export interface Token {
  /** `quoted` is a name in double quotes, and `text` a value in single ones. */
  kind: "number" | "word" | "quoted" | "text" | "symbol" | "end";
  text: string;
  /** Counted from 1. */
  position: number;
}

const TOKEN =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(?<word>[\p{L}_][\p{L}\p{N}_]*)|"(?<quoted>[^"]+)"|'(?<literal>(?:[^']|'')*)'|[<>=!]=|&&|\|\||\S/giu;
const SPELLINGS = new Map(Object.entries({ "=": "==", "!": "not", "&&": "and", "||": "or" }));
const KEYWORDS = ["and", "or", "not", "in"];

export function tokensOf(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map(({ 0: match, groups, index }): Token => {
    const position = index + 1;
    const lower = match.toLowerCase();
    if (groups?.number) return { kind: "number", text: match, position };
    if (groups?.quoted) return { kind: "quoted", text: groups.quoted, position };
    if (groups?.literal !== undefined) {
      return { kind: "text", text: groups.literal.replaceAll("''", "'"), position };
    }
    if (groups?.word && !KEYWORDS.includes(lower)) return { kind: "word", text: match, position };
    return { kind: "symbol", text: SPELLINGS.get(lower) ?? lower, position };
  });
  return [...tokens, { kind: "end", text: "", position: text.length + 1 }];
}
