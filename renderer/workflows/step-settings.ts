// A step's settings as a dialog shows them, and the way back from the dialog to the step.
import { sameJson } from "../../app/common/form-values.ts";
import type { Params, ParamSpec, ParamSpecs } from "../../app/contract/param-spec.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";

/** A fed parameter may have any value when the step runs, so nothing is hidden on its account. */
function withoutConditionsOn(fed: string[], spec: ParamSpec): ParamSpec {
  const conditions = Object.entries(spec.when ?? {});
  const kept = conditions.filter(([name]) => !fed.includes(name));
  const whenGiven = spec.whenGiven && fed.includes(spec.whenGiven) ? undefined : spec.whenGiven;
  const isSame = kept.length === conditions.length && whenGiven === spec.whenGiven;
  const own = isSame
    ? spec
    : { ...spec, when: Object.fromEntries(kept), whenGiven, neededIfShown: false };
  if (own.kind === "list") return { ...own, item: withoutConditionsOn(fed, own.item) };
  if (own.kind !== "object") return own;
  const outer = fed.filter((name) => !(name in own.fields));
  const fields = Object.entries(own.fields).map(([name, field]) => [
    name,
    withoutConditionsOn(outer, field),
  ]);
  return { ...own, fields: Object.fromEntries(fields) };
}

/**
 * The tool as a step's dialog has it. It proposes and previews nothing, since its data is not yet known.
 * @param fed by parameter, the words that say what feeds it
 */
export function stepSpec(tool: ToolSpec, fed: Record<string, string>): ToolSpec {
  const params: ParamSpecs = {};
  for (const [name, spec] of Object.entries(tool.params)) {
    const { label, advanced, section } = spec;
    params[name] =
      name in fed
        ? {
            kind: "text",
            editor: "workflow-link",
            placeholder: fed[name],
            optional: true,
            label,
            advanced,
            section,
          }
        : withoutConditionsOn(Object.keys(fed), spec);
  }
  return { ...tool, params, assists: [] };
}

/** Takes over only what was changed in the dialog, so links and untouched defaults stay as they are. */
export function withChanges(params: Params, opened: Params, now: Params): Params {
  const changed = Object.keys({ ...opened, ...now }).filter(
    (name) => !sameJson(opened[name], now[name]),
  );
  const entries = Object.entries({
    ...params,
    ...Object.fromEntries(changed.map((name) => [name, now[name]])),
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
