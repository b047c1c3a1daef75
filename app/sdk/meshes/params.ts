// The parameters with which a tool reads a mesh, and says which of its values it wants.
import { DEFAULT_MIN_DEPTH } from "../../io/mesh/sampler.ts";
import { p } from "../params.ts";

export const resultsParam = p.list(
  p.file({ label: "Results file", extensions: ["dat", "xmdf", "h5"] }),
  {
    label: "Results of a 2dm",
    help: "Its DAT or XMDF files. Other formats hold their results themselves.",
    single: true,
    optional: true,
    advanced: true,
  },
);

export function rolesParam(of: string) {
  const role = (label: string) => p.dataset({ label, of, optional: true });
  return p.object(
    {
      depth: role("Water depth"),
      level: role("Water level"),
      bed: role("Bed level"),
      velocity: role("Velocity"),
    },
    {
      label: "Roles",
      help: "Which datasets hold these, where their names do not tell.",
      optional: true,
      advanced: true,
      valuesFrom: of,
    },
  );
}

export const timeParam = (of: string, label = "Time", usual = "last") =>
  p.either(
    [
      p.number({ label: "Seconds", unit: "s" }),
      p.text({ label: "Date", placeholder: "2021-07-14 16:30" }),
    ],
    {
      label,
      help: `Seconds of the run, or a date in UTC. By default the ${usual} step.`,
      optional: true,
      valuesFrom: of,
    },
  );

export const minDepthParam = p.number({
  label: "Least wet depth",
  help: "A place is dry unless the water is deeper than this, in the model's own unit.",
  min: 0,
  default: DEFAULT_MIN_DEPTH,
  advanced: true,
});

export const STATISTICS = {
  value: "The value at one time",
  difference: "The change since the start",
  max: "The greatest value",
  min: "The least value",
  mean: "The mean of the steps",
  "time-of-max": "The time of the greatest value",
} as const;

export const valueParams = (of: string) => ({
  dataset: p.dataset({
    label: "Dataset",
    help: "Its name in the file, or depth, level, bed or velocity.",
    of,
  }),
  statistic: p.choice({
    label: "Take",
    help: "For erosion and deposition, take the change of the bed.",
    options: STATISTICS,
    default: "value",
  }),
  time: timeParam(of),
  startTime: { ...timeParam(of, "Start time", "first"), advanced: true },
  component: p.choice({
    label: "Component",
    help: "Of a vector, such as the velocity.",
    options: { magnitude: "Magnitude", x: "Along x (east)", y: "Along y (north)" },
    default: "magnitude",
    advanced: true,
  }),
  wetOnly: p.boolean({
    label: "Only where it is wet",
    help: "By default on for depth, level and velocity, and off for other datasets.",
    optional: true,
    advanced: true,
  }),
  minDepth: minDepthParam,
});
