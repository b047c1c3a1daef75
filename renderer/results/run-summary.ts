// A run in a few words, for lists.
import type { Json } from "../../app/contract/data.ts";
import { baseName, isSamePath } from "../../app/common/paths.ts";
import { describeValue } from "../../app/common/describe.ts";
import { formatFigure } from "../../app/common/numbers.ts";
import { asList, sameJson } from "../../app/common/form-values.ts";
import type { ParamSpec } from "../../app/contract/param-spec.ts";
import type { Run } from "../../app/contract/project.ts";
import type { ShownLayer } from "../layers/shown-layer.ts";
import { useLayers } from "../layers/store.ts";
import { useProject } from "../project/store.ts";
import { useApplication } from "../shell/application.ts";
import { inputOf } from "../../app/common/param-rules.ts";
import { withRealUnits } from "../tools/real-units.ts";

export const specsOf = (run: Run) => useApplication().toolOf(run)?.params ?? {};

/** An input goes by the name of its layer, or a folder by the run that made it. */
export function valueInWords(spec: ParamSpec | undefined, value: Json): string {
  const { layers, runs } = useProject().project;
  const nameOf = (path: string) => layers.find(({ source }) => isSamePath(source.path, path))?.name;
  function folderOf(path: string): string | undefined {
    const maker = runs.find(({ outputs }) =>
      Object.values(outputs).some((each) => each.kind === "folder" && isSamePath(each.path, path)),
    );
    return maker && `Results of “${maker.title}”`;
  }
  return describeValue(spec, value, (path) => nameOf(path) ?? folderOf(path) ?? baseName(path));
}

/** What a batch varies, the inputs, and then what differs from the defaults. */
export function settingsOf(run: Run): string {
  const specs = specsOf(run);
  const rank = (name: string) => (name === run.batch?.parameter ? 0 : inputOf(specs[name]) ? 1 : 2);
  const isInput = ({ layer }: ShownLayer) =>
    run.inputs.some(({ path }) => isSamePath(path, layer.source.path));
  const isOutput = ({ layer }: ShownLayer) => layer.origin?.run === run.id;
  const { all } = useLayers();
  const info = (all.find(isInput) ?? all.find(isOutput))?.info;
  return Object.entries(run.params)
    .filter(([name, value]) => rank(name) === 0 || !sameJson(value, specs[name]?.default))
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([name, value]) => {
      const words = valueInWords(specs[name], value);
      return inputOf(specs[name]) && typeof asList(value)[0] === "string"
        ? words
        : `${specs[name]?.label ?? name}: ${withRealUnits(words, info)}`;
    })
    .join(" · ");
}

export function answerOf({ figures }: Run): string {
  const headlines = figures.filter(({ headline }) => headline);
  return headlines.map((figure) => `${figure.label} ${formatFigure(figure)}`).join(" · ");
}

const clock = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function timeOf({ startedAt }: Run): string {
  const date = new Date(startedAt);
  return Number.isNaN(date.getTime()) ? startedAt : clock.format(date);
}
