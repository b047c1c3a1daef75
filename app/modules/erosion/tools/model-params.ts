// The parameters that the three tools share, and what their dialog needs to edit an ini.
import { toJson } from "../../../common/json.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import type { Glance } from "../../../contract/tool.ts";
import { iniForm } from "../ini/form.ts";
import { readIni, type Ini, type Reading } from "../ini/ini.ts";
import { STARTING_VALUES } from "../ini/keys.ts";
import { COMPATIBILITIES } from "../ini/switch-keys.ts";

const iniValue = p.either(
  [p.text({ label: "Text" }), p.number({ label: "Number" }), p.boolean({ label: "Switch" })],
  { label: "Value" },
);

export const modelParams = {
  ini: p.file({
    label: "Model (ini file)",
    help: "An ini of WaTEM/SEDEM 3, 4 or 5, or one that Thalweg wrote.",
    extensions: ["ini"],
    needs: { map: "metres", heights: "metres" },
  }),
  compatibility: p.choice({
    label: "Model version",
    help: "The two can differ by 15 % or more. Left empty, the ini decides, or else the corrected model runs.",
    options: COMPATIBILITIES,
    optional: true,
  }),
  set: p.record(iniValue, {
    label: "Settings",
    help: "Changes hold for this run. The ini file changes only when you save it.",
    keyLabel: "Key of the ini",
    default: {},
    editor: "erosion-ini",
    valuesFrom: "ini",
  }),
};

type ModelParams = Parsed<typeof modelParams>;

export function openModel({ ini, set, compatibility }: ModelParams, feedback: Reading): Ini {
  return readIni(ini, compatibility ? { ...set, compatibility } : set, feedback);
}

/** It writes what the tools that read a run need. */
const NEW_MODEL = {
  ...STARTING_VALUES,
  "p factor map filename": "1",
  "write sediment export": true,
  "write water erosion": true,
  "write routing table": true,
};

export const modelAssists = {
  /** An ini with no keys is a new model, which has no figures of WaTEM/SEDEM to be compared with. */
  suggest({ ini }: Partial<ModelParams>) {
    const isNew = ini && readIni(ini).texts.size === 0;
    return isNew ? { set: NEW_MODEL, compatibility: "none" as const } : {};
  },

  preview(params: ModelParams): Glance {
    return { data: toJson(iniForm(params.ini, params.set, params.compatibility)) };
  },
};

export const MODEL_CITATIONS = [
  "Van Oost, Govers & Desmet (2000): soil erosion by water and tillage in a changing landscape (WaTEM).",
  "Van Rompaey et al. (2001): mean annual sediment yield by a distributed approach (SEDEM).",
];
