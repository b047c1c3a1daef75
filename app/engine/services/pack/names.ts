// Names that Windows, macOS and Linux can all unpack.

const FORBIDDEN = /[<>:"/\\|?*\p{Cc}]|[ .]$/gu;
const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))/i;
/** Linux allows 255 bytes, and the endings need some. */
const MAX_STEM_BYTES = 220;

const legal = (name: string) => name.replace(FORBIDDEN, "_").replace(DEVICE, "$&_");
export const isLegalName = (name: string) => legal(name) === name;

/** Two names that agree in this are one file on Windows or macOS. */
export const foldedName = (name: string) => name.normalize().toLowerCase();

/** `mark` shows that it was cut. */
export function legalStem(stem: string, maxLength: number, mark = ""): string {
  const fits = (text: string) =>
    text.length <= maxLength && Buffer.byteLength(text) <= MAX_STEM_BYTES;
  if (fits(stem)) return legal(stem);
  const letters = [...stem];
  while (letters.length > 1 && !fits(letters.join("") + mark)) letters.pop();
  return legal(letters.join("") + mark);
}

export interface Named {
  name: string;
  isFolder: boolean;
}

/** A file and its companions, which must keep one stem. */
interface Family<Item> {
  stem: string;
  members: { item: Item; ending: string }[];
}

function familiesOf<Item extends Named>(items: Item[]): Family<Item>[] {
  const families = new Map<string, Family<Item>>();
  const seen = new Map<string, number>();
  for (const item of items) {
    const ending = item.isFolder ? "" : /(?<=.)(\.[\w-]{1,8})*$/s.exec(item.name)![0];
    const stem = item.name.slice(0, item.name.length - ending.length);
    const spelling = `${stem}/${foldedName(ending)}`;
    seen.set(spelling, (seen.get(spelling) ?? 0) + 1);
    const key = `${stem}/${item.isFolder}/${seen.get(spelling)}`;
    if (!families.has(key)) families.set(key, { stem, members: [] });
    families.get(key)!.members.push({ item, ending });
  }
  return [...families.values()];
}

/**
 * Names the content of one folder. Of two that clash, the earlier keeps its name.
 * @param maxLength of a name without its endings
 */
export function nameAll<Item extends Named>(
  items: Item[],
  maxLength: (item: Item) => number,
  reserved: string[] = [],
): Map<Item, string> {
  const taken = new Set(reserved.map(foldedName));
  const names = new Map<Item, string>();
  const families = familiesOf(items);
  for (const [index, { stem, members }] of families.entries()) {
    // Tiles that are cut to the same start keep their order, which decides where they overlap.
    const mark = `~${String(index + 1).padStart(String(families.length).length, "0")}`;
    const wanted = legalStem(stem, maxLength(members[0].item), mark);
    let free = wanted;
    for (let n = 2; members.some(({ ending }) => taken.has(foldedName(free + ending))); n++)
      free = `${wanted}-${n}`;
    for (const { item, ending } of members) {
      names.set(item, free + ending);
      taken.add(foldedName(free + ending));
    }
  }
  return names;
}
