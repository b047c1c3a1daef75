import { proposeFrom } from "../../../sdk/inputs/table.ts";
import { Refusal } from "../../../common/errors.ts";
import { silent, type Feedback } from "../../../common/feedback.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { listNames, quoted, writeCsv } from "../../../io/table/index.ts";
import { summarise } from "../../../math/statistics/statistics.ts";
import { changeChart, MAX_PANELS, nabpChart } from "../display/profile-charts.ts";
import {
  profileParams,
  proposeColumns,
  readProfiles,
  type ProfileTable,
} from "../formats/profile-inputs.ts";
import { changeBetween, pairByLabels, type Pair } from "../methods/profiles.ts";

const pairParams = {
  beforeLabel: p.text({
    label: "Names from before end in",
    help: 'As in "Weir before", or "Weir 2021".',
    default: "before",
  }),
  afterLabel: p.text({
    label: "Names from after end in",
    help: "The rest of the name is the location, by which profiles are paired.",
    default: "after",
  }),
  pairs: p.list(
    p.list(p.text({ label: "Sample" }), { label: "Pair", places: ["before", "after"] }),
    {
      label: "Pairs",
      help: "The names of the profiles to compare, where their endings do not tell.",
      optional: true,
      advanced: true,
    },
  ),
};

function findPairs(
  { profiles, data }: ProfileTable,
  params: Parsed<typeof pairParams>,
  feedback: Feedback,
): Pair[] {
  const { label } = data.table;
  const known = `Its samples are ${listNames(profiles.map(({ name }) => name))}.`;
  if (params.pairs?.length) {
    const byName = new Map(profiles.map((profile) => [profile.name, profile]));
    return params.pairs.map((names) => {
      const [before, after] = names.map((name) => {
        const profile = byName.get(name.trim().normalize());
        if (profile) return profile;
        throw new Refusal(`${label} has no sample ${quoted(name)}. ${known}`, "pairs");
      });
      return { location: before.name, before, after };
    });
  }
  const pairs = pairByLabels(profiles, params.beforeLabel.trim(), params.afterLabel.trim());
  if (pairs.length === 0) {
    throw new Refusal(
      `${label} has no pair of names that end in ${quoted(params.beforeLabel)} and ${quoted(params.afterLabel)}. ` +
        `${known} Change the endings of the names from before ("beforeLabel") and after ("afterLabel"), or list the pairs.`,
      "beforeLabel",
    );
  }
  const paired = new Set(pairs.flatMap(({ before, after }) => [before, after]));
  const single = profiles.filter((profile) => !paired.has(profile)).map(({ name }) => name);
  if (single.length > 0) feedback.warn(`There is no partner for ${listNames(single)}.`);
  return pairs;
}

export const profileChange = defineTool({
  id: "riverbed.profile-change",
  title: "Change between profiles",
  summary:
    "Gives the mean difference between depth profiles from before and after an event (nABP).",
  help: `The normalised area between profiles (nABP) is the mean of the profile from before minus that of the profile from after, over the depths that both cover. It is positive where the quantity has fallen: for the degree of clogging, where a flushing or restoration has opened the bed.

The area has a sign, so profiles that cross cancel out. The chart of each pair shows where they do.`,
  tags: ["nabp", "before", "after", "flushing", "restoration", "clogging"],
  params: { ...profileParams, ...pairParams },
  values: {
    meanNabp: { label: "Mean nABP", headline: true },
    pairs: { label: "Pairs", headline: true },
  },
  outputs: { change: { label: "Change by location", kind: "table", show: true, inspect: true } },

  run(params, context) {
    const read = readProfiles(params, context);
    const { quantity } = read;
    const pairs = findPairs(read, params, context);
    const changes = pairs.map(({ before, after }) => changeBetween(before, after));
    const apart = pairs
      .filter((_, i) => Number.isNaN(changes[i].nabp))
      .map(({ location }) => location);
    if (apart.length > 0)
      context.warn(`The depths of the profiles do not overlap at ${listNames(apart)}.`);

    const change = writeCsv(
      context.output("change.csv"),
      [
        "location",
        "before",
        "after",
        "depth_top",
        "depth_bottom",
        "mean_before",
        "mean_after",
        "nabp",
      ],
      pairs.map(({ location, before, after }, i) => {
        const { top, bottom, meanBefore, meanAfter, nabp } = changes[i];
        return [location, before.name, after.name, top, bottom, meanBefore, meanAfter, nabp];
      }),
    );
    return {
      values: { pairs: pairs.length, meanNabp: summarise(changes.map(({ nabp }) => nabp)).mean },
      units: { meanNabp: quantity.unit },
      outputs: { change },
      charts: [
        nabpChart(pairs, changes, quantity),
        ...pairs.slice(0, MAX_PANELS).map((pair, i) => changeChart(pair, changes[i], quantity)),
      ],
    };
  },

  suggest: (params, open) =>
    proposeFrom(open("table"), (input) => proposeColumns(input, params).proposal),

  async inspect(params, { row }, open) {
    const table = (await open("table"))!;
    const read = readProfiles({ ...params, table }, silent);
    const pair = findPairs(read, params, silent)[row ?? -1];
    return pair
      ? { charts: [changeChart(pair, changeBetween(pair.before, pair.after), read.quantity)] }
      : {};
  },
});
