// Names that are too long for an axis, cut so that they can still be told apart.
import { textWidth } from "./axes.ts";

/** Keeps the letters that fit, of which the share `head` comes from the start. */
function cut(name: string, pixels: number, head: number): string {
  if (textWidth(name) <= pixels) return name;
  const letters = [...name];
  const keeping = (count: number) => {
    const first = Math.round(count * head);
    const [start, end] = [letters.slice(0, first), letters.slice(letters.length - count + first)];
    return `${start.join("").trimEnd()}…${end.join("").trimStart()}`;
  };
  // No letter is narrower than four pixels.
  let count = Math.min(letters.length - 1, Math.floor(pixels / 4));
  while (count > 1 && textWidth(keeping(count)) > pixels) count--;
  return keeping(count);
}

/** Only whole words and numbers go, since "…2-13" for "12-13" would mislead. */
function withoutCommonStart(names: string[]): string[] {
  const words = names.map((name) => name.split(/(?<=[^\p{L}\p{N}])/u));
  const count = words[0].findIndex((word, i) => words.some((other) => other[i] !== word));
  return count > 0 ? words.map((own) => `…${own.slice(count).join("")}`) : names;
}

/** They lose their ends, or else what they share, their middles or their starts: whichever leaves the most of them different. */
export function shortNames(names: string[], pixels: number): string[] {
  if (names.every((name) => textWidth(name) <= pixels)) return names;
  const cutAll = (all: string[], head: number) => all.map((name) => cut(name, pixels, head));
  const ways = [
    cutAll(names, 1),
    cutAll(withoutCommonStart(names), 1),
    ...[0.5, 0.25, 0].map((head) => cutAll(names, head)),
  ];
  return ways.reduce((best, way) => (new Set(way).size > new Set(best).size ? way : best));
}
