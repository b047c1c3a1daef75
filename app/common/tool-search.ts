// The search of the toolbox, the command palette and `thalweg tools`. It knows English, and
// learns the words of the field from the tools' titles, tags and summaries.
import type { ToolSpec } from "../contract/tool.ts";

/** They are left out, so "cut and fill" is "cut fill" and "make a DTM" is "DTM". */
const FILLERS = new Set(
  "a an and by create do for from generate how i in make my of on or the to with".split(" "),
);

/** In this order. They need not give a real word, only the same one for a word's forms. */
const STEM_RULES: [RegExp, string][] = [
  [/(?<=..)ies$/, "y"],
  [/(?<=..[^su])s$/, ""],
  [/(?<=..[iy])z(?=e|ing|ation)/, "s"],
  [/^center/, "centre"],
  [/(?<=..[lb])or(?=$|hood)/, "our"],
  [/(?<=...)ification$/, "ify"],
  [/(?<=...is)ation$/, ""],
  [/(?<=...(at|ct))ion$/, ""],
  [/(?<=..)([dgnpt])\1(ing|ed)$/, "$1"],
  [/(?<=....)(ing|ed)$/, ""],
  [/(?<=...)e$/, ""],
];

const stem = (word: string) =>
  STEM_RULES.reduce((text, [ending, by]) => text.replace(ending, by), word);

interface Phrase {
  words: string[];
  stems: string[];
  /** Without spaces, so that "hill shade" is "hillshade". */
  joined: string;
}

function phrase(text: string): Phrase {
  const plain = text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const all = plain.match(/[\p{L}\p{N}]+/gu) ?? [];
  const telling = all.filter((word) => !FILLERS.has(word));
  const words = telling.length > 0 ? telling : all;
  return { words, stems: words.map(stem), joined: stem(words.join("")) };
}

interface Field extends Phrase {
  weight: number;
}

interface Fields {
  title: Field;
  tags: Field[];
  all: Field[];
}

const knownFields = new WeakMap<ToolSpec, Fields>();

function fieldsOf(tool: ToolSpec): Fields {
  if (!knownFields.has(tool)) {
    const field = (text: string, weight: number) => ({ ...phrase(text), weight });
    // Only a tool's first tag outweighs a word in another's title.
    const title = field(tool.title, 0.9);
    const tags = (tool.tags ?? []).map((tag, i) => field(tag, 0.8 + 0.15 / (1 + i)));
    const all = [title, ...tags, field(tool.id, 0.7), field(tool.summary, 0.4)];
    knownFields.set(tool, { title, tags, all });
  }
  return knownFields.get(tool)!;
}

/** Whether one letter that is added, dropped, changed or swapped with the next makes them equal. */
function isOneSlipApart(a: string, b: string): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const restsAgree = (skipA: number, skipB: number) => a.slice(i + skipA) === b.slice(i + skipB);
  const isSwap = a[i] === b[i + 1] && a[i + 1] === b[i] && restsAgree(2, 2);
  return isSwap || restsAgree(1, 1) || restsAgree(1, 0) || restsAgree(0, 1);
}

/** How well a field has the query's word at `index`, from 0 to 1. */
type WordMatch = (query: Phrase, index: number, field: Phrase) => number;

/** The start of a word counts too, since the list follows the typing. */
const asTyped: WordMatch = ({ words, stems }, index, field) => {
  if (field.stems.includes(stems[index])) return 1;
  const start = words[index].replace(/(?<=....)s$/, ""); // as in "stats"
  return field.words.some((word) => word.startsWith(start)) ? 0.4 : 0;
};

/** Short words are mostly abbreviations, in which one letter makes another method. */
const withSlip: WordMatch = (query, index, field) => {
  const typed = query.words[index];
  const isNear = (word: string) =>
    Math.max(typed.length, word.length) > 4 && word[0] === typed[0] && isOneSlipApart(typed, word);
  return asTyped(query, index, field) || Number(field.words.some(isNear));
};

/** Whole numbers part the kinds of match, and the fraction orders those of one kind. */
function score({ title, tags, all }: Fields, query: Phrase, match: WordMatch): number {
  const isWhole = (field: Field) =>
    field.joined === query.joined || field.stems.join() === query.stems.join();
  if (isWhole(title)) return 4;
  const tag = tags.find(isWhole);
  const isInTitle = ` ${title.stems.join(" ")} `.includes(` ${query.stems.join(" ")} `);
  if (tag) return (isInTitle ? 3 : 2) + tag.weight;
  if (isInTitle) return 2 + title.weight;

  const best = (quality: (field: Field) => number) =>
    Math.max(...all.map((field) => field.weight * quality(field)));
  const byWord = query.words.map((_, i) => best((field) => match(query, i, field)));
  if (byWord.includes(0)) return 0;
  // Words that stand together say more than scattered ones, and the more so in a short field.
  const together = best((field) => {
    const least = Math.min(...query.words.map((_, i) => match(query, i, field)));
    return least * Math.min(1, query.words.length / field.words.length);
  });
  return byWord.reduce((sum, each) => sum + each) / byWord.length + together / 2;
}

function ranked(tools: ToolSpec[], text: string, match: WordMatch): ToolSpec[] {
  const query = phrase(text);
  if (query.words.length === 0) return [];
  return tools
    .map((tool) => ({ tool, points: tool.id === text ? 5 : score(fieldsOf(tool), query, match) }))
    .filter(({ points }) => points > 0)
    .sort((a, b) => b.points - a.points)
    .map(({ tool }) => tool);
}

/**
 * The tools that have every word, the best first, and equals in the order given.
 * Only where nothing matches is a slip of the keys forgiven.
 */
export function searchTools(tools: ToolSpec[], query: string): ToolSpec[] {
  const text = query.trim().toLowerCase();
  if (text === "") return tools;
  const found = ranked(tools, text, asTyped);
  // The last word may be the start of a filler, as the "o" of "DEM of difference" is.
  const [, before, last] = /^(.+)\s(\S+)$/.exec(text) ?? [];
  if (last && !FILLERS.has(last) && [...FILLERS].some((word) => word.startsWith(last)))
    return [...new Set([...found, ...ranked(tools, before, asTyped)])];
  return found.length > 0 ? found : ranked(tools, text, withSlip);
}
