import { Refusal } from "../../../common/errors.ts";
import { step, type Feedback } from "../../../common/feedback.ts";
import { counted } from "../../../common/numbers.ts";
import { writeCsv } from "../../../io/table/index.ts";
import { pickCells } from "../../../math/cells.ts";
import { sumOf } from "../../../math/statistics/statistics.ts";
import { requireRowMemory } from "../../../sdk/inputs/row-memory.ts";
import { rowsInput, type RowColumn } from "../../../sdk/inputs/rows.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { avoidingNames, pickColumns, pickRows, sideBySide } from "../rows/columns.ts";
import { describeUnmatched, largestOverlap, leftOver } from "../rows/matches.ts";
import { matchByKey, matchByPlace, type Matches } from "../rows/matches.ts";
import { columnsParam, inputParam, OTHER_FIELD, otherReadingParams } from "../rows/params.ts";
import { readingParams, requireUseOfDistance } from "../rows/params.ts";
import { PREDICATES } from "../rows/places.ts";
import { readRows, ROW_VALUES, saveRows } from "../rows/result.ts";

const params = {
  input: inputParam("The rows that get more columns."),
  other: rowsInput({
    ...OTHER_FIELD,
    label: "Other layer or table",
    help: "The one whose columns are added.",
  }),
  key: columnsParam(
    "input",
    "Key columns",
    "Rows match where these are equal. Give these or a relation.",
  ),
  otherKey: columnsParam(
    "other",
    "Key columns of the other",
    "By default those of the same names.",
  ),
  predicate: p.choice({
    label: "Or by place",
    help: "How a row must lie to a feature of the other layer.",
    options: { ...PREDICATES, nearest: "Is nearest to it" },
    optional: true,
  }),
  distance: p.number({
    label: "Within a distance",
    help: "For a layer in degrees, in metres.",
    unit: "map units",
    min: 0,
    optional: true,
    when: { predicate: ["intersects", "nearest"] },
  }),
  columns: columnsParam("other", "Columns to add", "By default all but the keys."),
  keep: p.choice({
    label: "Rows to keep",
    help: "A row with no match gets empty cells.",
    options: { all: "All", matched: "Only those with a match" },
    default: "all",
  }),
  multiple: p.choice({
    label: "With several matches",
    help: "What becomes of a row that matches more than one.",
    options: {
      refuse: "Stop and say so",
      first: "Take the first",
      all: "Repeat the row for each",
      largest: "Take the largest overlap",
    },
    default: "refuse",
  }),
  ...readingParams,
  ...otherReadingParams,
};
type Given = Parsed<typeof params>;

function findMatches(given: Given, feedback: Feedback): Matches {
  const { input, other, predicate, distance } = given;
  const [key, otherKey] = [given.key, given.otherKey].map((names) =>
    names?.length ? names : undefined,
  );
  const either = key ?? otherKey;
  requireUseOfDistance(distance, predicate);
  if (predicate && !either) return matchByPlace(input, other, { predicate, distance }, feedback);
  if (predicate || !either) {
    throw new Refusal(
      'Give either key columns ("key") or a relation by place ("predicate").',
      "key",
    );
  }
  if (given.multiple === "largest") {
    throw new Refusal(
      "The largest overlap needs a join by place. Choose another rule.",
      "multiple",
    );
  }
  return matchByKey(input, other, either, otherKey);
}

/** The two rows behind each row of the result. -1 is none. */
function pairRows({ input, other, keep, multiple }: Given, { lists, keyOf, noun }: Matches) {
  const largest = multiple === "largest" && largestOverlap(input, other);
  if (multiple === "all") {
    const pairs = sumOf(lists.map(({ length }) => length));
    requireRowMemory(
      { numbers: pairs * (input.names.length + other.names.length) },
      `A result of ${counted(pairs, "row")}`,
      'Check the keys, or choose another rule under “With several matches” ("multiple").',
    );
  }
  const rows: number[] = [];
  const otherRows: number[] = [];
  lists.forEach((list, row) => {
    if (list.length > 1 && multiple === "refuse") {
      const key = noun === "key" ? `"${keyOf("input", row)}"` : keyOf("input", row);
      throw new Refusal(
        `The ${noun} ${key} of ${input.name} has several matches (${list.length}) in ${other.name}. ` +
          'Remove those that are too many, or choose a rule under “With several matches” ("multiple").',
        "multiple",
      );
    }
    const count = list.length === 0 ? +(keep === "all") : multiple === "all" ? list.length : 1;
    for (let i = 0; i < count; i++) {
      rows.push(row);
      otherRows.push(largest && list.length > 1 ? largest(row, list) : (list[i] ?? -1));
    }
  });
  return { rows, otherRows };
}

export const join = defineTool({
  id: "geo.join",
  title: "Join",
  summary: "Adds the columns of another layer or table, by a key or by place.",
  help: `To join by key, choose the columns that must be equal, such as a crop code or a sample's name. Keys compare as they were typed, so 0701 is not 701 and letter case counts. Only where one is a layer's field of numbers do both compare as numbers. An empty key matches nothing.

To join by place, choose a relation in their stead. The nearest feature also gives the column "distance".

An added column whose name is taken gets _2. The keys that found no partner, on either side, are listed in a table of their own: look at it before you use the result.`,
  tags: [
    "lookup",
    "vlookup",
    "attributes",
    "spatial join",
    "nearest",
    "left join",
    "link",
    "join attributes by location",
    "join by field",
    "table join",
  ],
  params,
  values: {
    matched: { label: "Rows with a match", headline: true },
    unmatched: { label: "Rows with no match", headline: true },
    unused: { label: "Rows of the other that matched none" },
    ...ROW_VALUES,
  },
  outputs: {
    output: { label: "Joined", kind: "vector", show: true, leads: true },
    unmatched: { label: "Keys with no match", kind: "table" },
  },
  tableMenu: { label: "Join another table or layer", input: "input" },

  run(given, context) {
    const { input, other, format } = given;
    const chosen = given.columns?.map((name) => other.find(name, "columns")) ?? [];
    const matches = findMatches(given, step(context, 0.2, 0.7, "Matching"));
    const added = other.read(
      other.names.filter((name) =>
        chosen.length > 0 ? chosen.includes(name) : !matches.spent.includes(name),
      ),
    );
    const left = leftOver(matches, added.length);
    const [unmatched, unused] = [left.input, left.other].map((keys) => sumOf([...keys.values()]));
    const matched = matches.lists.length - unmatched;
    if (unmatched > 0) {
      const message =
        `There is no match in ${other.name} for ${matched > 0 ? counted(unmatched, "row") : "any row"} of ${input.name}: ` +
        describeUnmatched(matches, [...left.input.keys()], added.length);
      if (matched === 0) throw new Refusal(message, given.predicate ? "other" : "key");
      context.warn(message);
    }

    const { rows, otherRows } = pairRows(given, matches);
    const result = pickRows(readRows(input, format), rows);
    const distance: RowColumn[] = matches.distances
      ? [{ name: "distance", type: "real", cells: pickCells(matches.distances, rows) }]
      : [];
    const others = avoidingNames(
      pickColumns(added.columns, otherRows),
      distance.map(({ name }) => name),
    );
    result.columns = sideBySide(result.columns, [...others, ...distance]);
    const saved = saveRows(result, input, { format, done: "joined" }, context);
    const table = writeCsv(
      context.output("unmatched.csv"),
      ["side", "key", "rows"],
      Object.entries(left).flatMap(([side, keys]) => [...keys].map((entry) => [side, ...entry])),
    );
    return {
      ...saved,
      values: { ...saved.values, matched, unmatched, unused },
      outputs: { ...saved.outputs, unmatched: table },
    };
  },
});
