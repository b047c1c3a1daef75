// How meshes are styled where nobody has chosen, and what their legends say.
import { meshTimeText, secondsWithin, stepsOf } from "../../common/mesh-times.ts";
import { formatNumber, withUnit } from "../../common/numbers.ts";
import { PART } from "../../common/view-shapes.ts";
import type { SourceInfo } from "../../contract/services/map.ts";
import { ARROW_SPEED, CHANGE_IN } from "../../contract/services/mesh.ts";
import type { MeshDatasetInfo, MeshQuestion } from "../../contract/services/mesh.ts";
import type { ColourScale, MeshStyle, ValueStatistics } from "../../contract/style.ts";
import { defaultRamp } from "../scales.ts";
import { entryKey, type LegendSection, type Look, type StyledLayer, type Styling } from "./look.ts";
import { ARROW, EDGE, keySpeedOf } from "./mesh-marks.ts";

/** In pixels of the live map. */
export const ARROW_SPACING = 30;

const ROLE_LABELS = { depth: "Depth", level: "Water level", bed: "Bed level", velocity: "Speed" };

export const datasetLabel = ({ name, role }: MeshDatasetInfo) => (role ? ROLE_LABELS[role] : name);

/** By its name in any letter case, or else by its role. */
export function findDataset({ mesh }: SourceInfo, wanted = ""): MeshDatasetInfo | undefined {
  const { datasets = [] } = mesh ?? {};
  return (
    datasets.find(({ name }) => name === wanted) ??
    datasets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    datasets.find(({ role }) => role === wanted)
  );
}

export const datasetWithRole = ({ mesh }: SourceInfo, wanted: MeshDatasetInfo["role"]) =>
  mesh?.datasets.find(({ role }) => role === wanted);

/** Each role is followed by the file's own name for it. */
export function datasetOptions({ mesh }: SourceInfo): { value: string; label: string }[] {
  return (mesh?.datasets ?? []).map((dataset) => {
    const [{ name, derived }, label] = [dataset, datasetLabel(dataset)];
    const isPlain = !derived && label.toLowerCase() === name.toLowerCase();
    return { value: name, label: isPlain ? label : `${label} (${derived ? "derived" : name})` };
  });
}

/** The change of style that shows another dataset, to which the old colours and unit do not apply. */
export const toDataset = (dataset: string): Partial<MeshStyle> => ({
  dataset,
  ...{ change: undefined, wetOnly: undefined, scale: undefined, unit: undefined },
});

function styleOf({ style: own, source }: StyledLayer, info: SourceInfo): MeshStyle {
  const style: MeshStyle = own?.kind === "mesh" ? own : { kind: "mesh" };
  const chosen = findDataset(info, style.dataset ?? source.dataset);
  const usual = datasetWithRole(info, "depth") ?? datasetWithRole(info, "bed");
  const { name } = chosen ?? usual ?? info.mesh!.datasets[0] ?? { name: "" };
  return { ...style, ...(style.dataset && !chosen && toDataset(name)), dataset: name };
}

const colouredBy = ({ dataset, change }: MeshStyle) => (change ? CHANGE_IN : "") + dataset!;

/** What a look shows, with all defaults filled in. */
export function meshShown({ info, style, shown, time = shown.source.time }: Look<MeshStyle>) {
  const dataset = findDataset(info, style.dataset);
  const mesh = info.mesh!;
  const change = style.change ?? false;
  const wetOnly = style.wetOnly ?? (!change && dataset?.wetOnly === true);
  const label = dataset ? datasetLabel(dataset) : "";
  const changes = dataset !== undefined && dataset.times.length > 1;
  const arrows = style.arrows !== false && datasetWithRole(info, "velocity") !== undefined;
  const question: MeshQuestion = { ...shown, dataset: style.dataset!, change, wetOnly };
  return {
    question,
    dataset,
    label: change ? CHANGE_IN + (dataset?.role ? label.toLowerCase() : label) : label,
    unit: style.unit ?? dataset?.unit ?? "",
    changes,
    time: secondsWithin(changes ? dataset.times : stepsOf(mesh), mesh, time),
    arrows,
    edges: style.edges !== false,
  };
}

function defaultScale(style: MeshStyle, info: SourceInfo, of: ValueStatistics): ColourScale {
  const { role, vector, name = "" } = findDataset(info, style.dataset) ?? {};
  if (style.change || /^evolution|(bed|bottom) change/i.test(name)) {
    return { type: "ramp", ramp: "red-blue", symmetric: true, percentiles: [0.5, 99.5] };
  }
  if (role === "depth") return { type: "ramp", ramp: "blues", min: 0 };
  if (vector) return { type: "ramp", ramp: "viridis", min: 0 };
  if (role === "bed") return { type: "ramp", ramp: "terrain" };
  return role === "level" ? { type: "ramp", ramp: "viridis" } : defaultRamp(of);
}

function legendOf(look: Look<MeshStyle>): LegendSection[] {
  const { info, scale, style, statistics } = look;
  const { dataset, label, unit, time, changes, arrows, question } = meshShown(look);
  if (!dataset) return [{ caption: "It has no datasets.", rows: [{ label: "Edges", mark: EDGE }] }];
  const when = meshTimeText(info.mesh!, time);
  const isTimed = changes || (question.wetOnly && stepsOf(info.mesh!).length > 0);
  const caption = withUnit(label, unit) + (isTimed ? ` at ${when}` : "");
  const rows = scale.entries.map((entry) => ({
    label: entry.label,
    key: entryKey(scale, entry),
    mark: { kind: PART.speck, colour: entry.colour, size: 12 },
  }));
  const isEmpty = statistics.get(colouredBy(style))!.count === 0;
  const colours = isEmpty
    ? { caption: `${label} is dry, or has no value, everywhere.`, rows: [] }
    : { caption, bar: scale.bar, rows };
  const speed = keySpeedOf(look);
  if (!arrows || speed === 0) return [colours];
  const velocity = datasetWithRole(info, "velocity")!;
  const key = velocity.unit
    ? `${formatNumber(speed)} ${velocity.unit}`
    : `Speed ${formatNumber(speed)}`;
  const row = { label: isTimed || velocity.times.length < 2 ? key : `${key} at ${when}` };
  return [colours, { caption: "", rows: [{ ...row, key: "arrows", mark: ARROW }] }];
}

export const meshStyling: Styling<MeshStyle> = {
  styleOf,
  variablesOf: (style) => [colouredBy(style), ...(style.arrows === false ? [] : [ARROW_SPEED])],
  colouredBy,
  defaultScale: (_layer, style, info, statistics) => defaultScale(style, info, statistics!),
  legendOf,
};
