// The parameters that the three tools share, and what their dialog needs to edit an ini.
import { toJson } from "../../../contract/json.ts";
import { p, type Parsed } from "../../../contract/params.ts";
import type { Glance } from "../../../contract/tool.ts";
import { iniForm } from "../ini/form.ts";
import { readIni, type Ini, type Reading } from "../ini/ini.ts";
import { STARTING_VALUES, type IniSettings } from "../ini/keys.ts";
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
  }),
};

type ModelParams = Parsed<typeof modelParams>;

function settingsOf({ set, compatibility }: ModelParams): IniSettings {
  return compatibility ? { ...set, compatibility } : set;
}

export function openModel(params: ModelParams, feedback: Reading): Ini {
  return readIni(params.ini, settingsOf(params), feedback);
}

export const modelAssists = {
  /** An ini with no keys is a new model. */
  suggest({ ini }: Partial<ModelParams>) {
    return ini && readIni(ini).texts.size === 0 ? { set: STARTING_VALUES } : {};
  },

  preview(params: ModelParams): Glance {
    return { data: toJson(iniForm(params.ini, settingsOf(params))) };
  },
};

export const MODEL_CITATIONS = [
  "Van Oost, Govers & Desmet (2000): soil erosion by water and tillage in a changing landscape (WaTEM).",
  "Van Rompaey et al. (2001): mean annual sediment yield by a distributed approach (SEDEM).",
];
