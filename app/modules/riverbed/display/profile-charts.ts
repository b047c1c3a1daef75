import type { Chart, Series } from "../../../contract/chart.ts";
import { chartTheme } from "../../../graphics/charts/colours.ts";
import { formatNumber } from "../../../common/numbers.ts";
import type { ColourScale } from "../../../contract/style.ts";
import type { Quantity } from "../formats/profile-inputs.ts";
import { valueAt, type Change, type Pair, type Profile } from "../methods/profiles.ts";
import { positionsByName } from "../formats/samples.ts";

export const DEGREE_SCALE: ColourScale = { type: "ramp", ramp: "browns", min: 0, max: 1 };

export const MAX_PANELS = 24;
const MAX_LINES = 24;
const MAX_BARS = 200;
const MARKERS = ["circle", "square", "triangle", "diamond"] as const;
const [FALLEN, RISEN] = ["#2a8fd0", "#a6561b"];

export type ValueScale = "auto" | "linear" | "log";

export function isLogarithmic(profiles: Profile[], { kind }: Quantity, scale: ValueScale = "auto") {
  if (scale !== "auto") return scale === "log";
  return (
    kind === "conductivity" && profiles.every(({ values }) => values.every((value) => value > 0))
  );
}

function depthAxes({ label, unit, depthUnit, kind }: Quantity, log: boolean) {
  const range = kind === "degree" && !log ? { min: 0, max: 1 } : {};
  return {
    x: { label, unit, log, top: true, ...range },
    y: { label: "Depth", unit: depthUnit, reverse: true },
  };
}

interface NameParts {
  site: string;
  position: string;
  campaign: string;
}

/** `A-us before` is site A, position us, campaign before. `Ref before` is a site too. */
function splitNames(names: string[]): (NameParts | undefined)[] {
  const parts = names.map((name) => {
    const [, site, position = "", campaign] = /^([^\s-]+)(?:-(\S+))?\s+(\S+)$/.exec(name) ?? [];
    return site ? { site, position, campaign } : undefined;
  });
  const campaigns = new Set(["before", "after"]);
  for (const part of parts) if (part?.position) campaigns.add(part.campaign.toLowerCase());
  return parts.map((part) =>
    part && campaigns.has(part.campaign.toLowerCase()) ? part : undefined,
  );
}

/** A panel for each site. A click on a marker selects the profile's row in `linkedOutput`. */
export function depthCharts(
  profiles: Profile[],
  quantity: Quantity,
  { log, linkedOutput }: { log: boolean; linkedOutput?: string },
): Chart[] {
  const { palette } = chartTheme(false);
  const parts = splitNames(profiles.map(({ name }) => name));
  const sites = [...positionsByName(parts.map((part) => part?.site ?? ""))];
  const positions = [...new Set(parts.flatMap((part) => part?.position ?? []))];
  const campaigns = [...new Set(parts.flatMap((part) => part?.campaign.toLowerCase() ?? []))];

  const lineOf = (row: number): Series[] => {
    const { name, depths: y, values: x } = profiles[row];
    const part = parts[row];
    const colour = part && palette[positions.indexOf(part.position) % palette.length];
    const campaign = part ? campaigns.indexOf(part.campaign.toLowerCase()) : 0;
    const shape = MARKERS[campaign % MARKERS.length];
    return [
      { type: "points", name, colour, x, y, shape, rows: x.map(() => row) },
      { type: "line", name, colour, x, y, dashed: campaign % 2 === 1 },
    ];
  };
  return sites.slice(0, MAX_PANELS).map(([site, rows]) => ({
    title: site ? `${quantity.label} at ${site}` : `${quantity.label} by depth`,
    caption:
      rows.length > MAX_LINES
        ? `The first ${MAX_LINES} of ${formatNumber(rows.length)} profiles. Click a row of the table to see any other.`
        : undefined,
    ...depthAxes(quantity, log),
    series: rows.slice(0, MAX_LINES).flatMap(lineOf),
    linkedOutput,
  }));
}

export function profileChart(profile: Profile, quantity: Quantity, log: boolean): Chart {
  return {
    title: profile.name,
    ...depthAxes(quantity, log),
    series: [
      { type: "line", name: "Measured", x: profile.values, y: profile.depths, markers: true },
    ],
  };
}

/** The depths at which either profile bends, and those at which they cross. */
function turningDepths({ before, after }: Pair, { top, bottom }: Change): number[] {
  const gap = (depth: number) => valueAt(before, depth) - valueAt(after, depth);
  const bends = [...new Set([...before.depths, ...after.depths])]
    .filter((depth) => depth >= top && depth <= bottom)
    .sort((a, b) => a - b);
  return bends.flatMap((depth, i) => {
    const [above, here] = [i > 0 ? gap(bends[i - 1]) : 0, gap(depth)];
    if (above * here >= 0) return [depth];
    return [bends[i - 1] + ((depth - bends[i - 1]) * above) / (above - here), depth];
  });
}

/** Its axis is linear, so that the shaded area is the one that is measured. */
export function changeChart(pair: Pair, change: Change, quantity: Quantity): Chart {
  const x = turningDepths(pair, change);
  const [before, after] = [pair.before, pair.after].map((profile) =>
    x.map((depth) => valueAt(profile, depth)),
  );
  const shade = (name: string, colour: string, edge: typeof Math.min): Series => ({
    type: "band",
    horizontal: true,
    name,
    colour,
    x,
    low: before.map((value, i) => edge(value, after[i])),
    high: before,
  });
  const line = (name: string, { values, depths }: Profile, dashed: boolean): Series => ({
    type: "line",
    name,
    colour: "#1f272c",
    x: values,
    y: depths,
    markers: true,
    dashed,
  });
  return {
    title: `${pair.location}: nABP ${formatNumber(change.nabp)}`,
    ...depthAxes(quantity, false),
    series: [
      line("Before", pair.before, false),
      line("After", pair.after, true),
      shade("Fallen", FALLEN, Math.min),
      shade("Risen", RISEN, Math.max),
    ],
  };
}

export function nabpChart(pairs: Pair[], changes: Change[], { kind, unit }: Quantity): Chart {
  const values = changes.slice(0, MAX_BARS).map(({ nabp }) => nabp);
  const meaning = kind === "degree" ? "the bed has opened" : "the value has fallen";
  const cut = pairs.length > MAX_BARS ? ` These are the first ${MAX_BARS} locations.` : "";
  return {
    title: "Change by location",
    caption: `Above 0, ${meaning}.${cut}`,
    x: { label: "", categories: pairs.slice(0, MAX_BARS).map(({ location }) => location) },
    y: { label: "nABP", unit },
    series: [
      { type: "bars", values, colours: values.map((value) => (value < 0 ? RISEN : FALLEN)) },
    ],
  };
}
