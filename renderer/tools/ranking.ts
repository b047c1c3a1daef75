// Which data a dialog proposes for its inputs, from the tool's declaration and the project's history.
import { inputOf, isRequired } from "../../app/common/param-rules.ts";
import type { InputSpec, ParamSpec, Role } from "../../app/contract/param-spec.ts";
import type { ToolSpec } from "../../app/contract/tool.ts";
import type { Candidate } from "./candidates.ts";
import { takes } from "./inputs.ts";
import { orderInSeries, roleInWords, wordsOf, yearIn } from "./name-words.ts";

/** What each sign that data is meant for an input counts. They add up. */
const SCORES = {
  selected: 9,
  /** The selected layer was made from it. */
  source: 4,
  named: 3,
  /** It is named so, and came from the same run as the selected layer. */
  sibling: 5,
  /** A selected result that could serve, though nothing says that it is what the input means. */
  possible: 2,
  /** No other layer could serve. */
  sole: 1,
};

interface Slot {
  name: string;
  spec: ParamSpec;
  input: InputSpec;
  role?: Role;
  /** It asks for no more than a kind of data, as "Raster" does. */
  isGeneric: boolean;
  /** The words that tell it from the tool's other inputs of its kind. */
  words: string[];
}

export interface Situation {
  tool: Pick<ToolSpec, "id" | "params">;
  candidates: Candidate[];
  /** The id of the selected layer. */
  selected?: string;
  /** The paths that the dialog holds already, by input. */
  held?: Record<string, string | undefined>;
  /** A next step has filled the dialog, and may have left its first input empty on purpose. */
  isNextStep?: boolean;
}

const HEIGHTS: (Role | undefined)[] = ["heights", "terrain", "canopy"];

function slotsOf({ params }: Situation["tool"]): Slot[] {
  const slots = Object.entries(params).flatMap(([name, spec]) => {
    // A formula names its inputs in a record.
    const input = inputOf(spec.kind === "record" && isRequired(spec) ? spec.value : spec);
    if (!input || spec.advanced) return [];
    const words = wordsOf(name, spec.label);
    const isRaster = input.accepts[0] === "raster";
    const needsHeights = (spec.needs ?? (input as ParamSpec).needs)?.heights;
    const implied = roleInWords(words) ?? (needsHeights && "heights");
    const role = input.role ?? (isRaster ? implied : undefined);
    return [{ name, spec, input, role, words, isGeneric: !role && words.length === 0 }];
  });
  return slots.map((slot) => {
    const rivals = slots.filter(
      ({ name, input, spec }) =>
        name !== slot.name && input.accepts[0] === slot.input.accepts[0] && spec.kind !== "either",
    );
    const words = slot.words.filter((word) => !rivals.some((rival) => rival.words.includes(word)));
    // "Terrain model" is told by its role, and is not every "model".
    const isByRole = slot.role && rivals.every(({ role }) => role !== slot.role);
    const own = isByRole ? [slot.role!] : words;
    return { ...slot, words: own.filter((word) => word !== "heights") };
  });
}

const sourcesOf = ({ made }: Candidate, all: Candidate[]) =>
  made ? all.filter(({ uses }) => uses.some(({ run }) => run === made.run)) : [];

/** Whether it is a result of a known sort. One called just "raster" is what its source was. */
function natureOf(candidate: Candidate, all: Candidate[]): { role?: Role; isKnown: boolean } {
  const { made, uses, name, kind } = candidate;
  const given = made?.role ?? uses.find(({ role }) => role)?.role;
  if (given || kind !== "raster") return { role: given, isKnown: made !== undefined };
  const role =
    roleInWords(wordsOf(made?.output ?? name)) ??
    roleInWords(wordsOf(...uses.map(({ label }) => label)));
  if (role || !made || ![kind, "output"].includes(made.output)) {
    return { role, isKnown: made !== undefined };
  }
  const source = sourcesOf(candidate, all).find((each) => each.kind === kind && each !== candidate);
  return source ? natureOf(source, all) : { isKnown: false };
}

/** Of two layers whose names differ in their year or their number, one is "before" and the other "after". */
function timeWords(candidate: Candidate, all: Candidate[]): string[] {
  const orders = all.flatMap(
    ({ kind, name, made }) =>
      // Results are numbered by their runs, which says nothing of their surveys.
      (kind === candidate.kind && !made && orderInSeries(candidate.name, name)) || [],
  );
  if (orders.length === 1) return [orders[0] < 0 ? "before" : "after"];
  const own = yearIn(candidate.name);
  if (!own) return [];
  const years = all.flatMap(({ kind, name }) => (kind === candidate.kind && yearIn(name)) || []);
  const [first, last] = [Math.min(...years), Math.max(...years)];
  return first === last ? [] : own === first ? ["before"] : own === last ? ["after"] : [];
}

function describe(candidate: Candidate, all: Candidate[]) {
  const { made, layer, uses, name } = candidate;
  const { role, isKnown } = natureOf(candidate, all);
  const isNamedByUser = !made || (layer && name !== made.run.outputs[made.output].label);
  const words = [
    ...wordsOf(isNamedByUser ? name : ""),
    ...wordsOf(...uses.flatMap((use) => [use.name, use.label])),
    ...timeWords(candidate, all),
    // An aligned survey has as good a claim to be the later one as the file that it was made from.
    ...wordsOf(made?.run.outputs[made.output].label ?? "").filter((word) => word === "after"),
  ].filter((word) => !roleInWords([word]));
  const id = wordsOf(made?.output ?? "");
  return { candidate, role, isKnown, id, words: role ? [...words, role] : words };
}
type Described = ReturnType<typeof describe>;

/** A raster or a layer of points, for an input that is meant for a cloud. */
const isStandIn = ({ input }: Slot, { kind }: Candidate) =>
  input.accepts[0] === "cloud" && kind !== "cloud";

function canServe(slot: Slot, { candidate, role, isKnown }: Described): boolean {
  const { input } = slot;
  if (!takes(input, candidate)) return false;
  const geometry = isStandIn(slot, candidate) ? "point" : input.geometry;
  if (geometry && ![undefined, "mixed", geometry].includes(candidate.geometry)) return false;
  if (isStandIn(slot, candidate) && isKnown && !HEIGHTS.includes(role)) return false;
  if (!slot.role) return !(HEIGHTS.includes(role) && slot.spec.needs?.bounded);
  // What a result holds is known. A user's own file may hold anything.
  if (!role) return !isKnown;
  const areHeights = HEIGHTS.includes(role) && HEIGHTS.includes(slot.role);
  return role === slot.role || (areHeights && [role, slot.role].includes("heights"));
}

/** An output's id counts only as a whole: `landUse` is not `landCover`. */
function matches(slot: Slot, { id, words }: Described): number {
  const all = id.every((word) => slot.words.includes(word)) ? [...id, ...words] : words;
  return new Set(slot.words.filter((word) => all.includes(word))).size;
}

/**
 * The data to propose, by input. An input is left out where nothing fits well or several fit
 * equally, and where it keeps what it holds.
 */
export function proposeInputs(situation: Situation): Record<string, Candidate> {
  const { tool, candidates, held = {} } = situation;
  const slots = slotsOf(tool);
  const described = candidates.map((each) => describe(each, candidates));
  const chosen = candidates.find(({ layer }) => layer && layer.id === situation.selected);
  const isHeld = ({ path }: Candidate) => Object.values(held).includes(path);
  const isOwnResult = ({ made }: Candidate) => made?.run.tool === tool.id;
  const hasServed = ({ uses }: Candidate) => uses.some(({ run }) => run.tool === tool.id);
  const selected = chosen && !isHeld(chosen) && !isOwnResult(chosen) ? chosen : undefined;
  const sources = selected ? sourcesOf(selected, candidates) : [];

  /** Those that can serve, and are not rather meant for another input. */
  function servingFor(slot: Slot): Described[] {
    const serving = described.filter(
      (each) =>
        canServe(slot, each) &&
        !isOwnResult(each.candidate) &&
        !slots.some((other) => matches(other, each) > matches(slot, each) && canServe(other, each)),
    );
    const proper = serving.filter(
      ({ candidate }) =>
        !isStandIn(slot, candidate) ||
        candidate.uses.some(({ name, kind }) => name === slot.name && kind === "cloud"),
    );
    return proper.some(({ candidate }) => candidate.layer || candidate.uses.length > 0)
      ? proper
      : serving;
  }

  function scoreOf(slot: Slot, each: Described, isSole: boolean): number {
    const { candidate } = each;
    const { spec, isGeneric } = slot;
    const isNamed = matches(slot, each) > 0;
    const isMeant = isNamed || isGeneric;
    // A number may take the place of such an input, or a tool makes just what it needs.
    const isParticular = spec.kind === "either" || (spec.madeBy && candidate.made);
    if (isParticular && !isNamed) return 0;

    let bySelection = 0;
    if (candidate === selected) {
      bySelection = isMeant || slot.role || !candidate.made ? SCORES.selected : SCORES.possible;
    } else if (isMeant && sources.includes(candidate) && each.role !== "unplaced")
      bySelection = SCORES.source;

    const isNeeded = isRequired(spec) || (slot === slots[0] && !situation.isNextStep);
    // In a dialog of several steps a change could go unseen.
    if (spec.section && (!isNeeded || held[slot.name])) return 0;
    if (!isNeeded) {
      // A shape that is just what the input declares, unless the user has done without it before.
      const isDeclared = slot.input.geometry && slot.role && each.role === slot.role;
      const isDeclined = !hasServed(candidate) && candidates.some(hasServed);
      if (isDeclared && !isDeclined && !held[slot.name]) return SCORES.named + bySelection;
      return candidate === selected && isMeant && slot.input.geometry && !spec.editor ? 1 : 0;
    }
    if (held[slot.name] && bySelection < SCORES.source) return 0;

    const isSibling = candidate.made && candidate.made.run === selected?.made?.run;
    const isUnclaimed = isGeneric || (!candidate.made && candidate.uses.length === 0);
    const isUsable = !isStandIn(slot, candidate) || candidate.uses.length > 0;
    return (
      bySelection +
      (isNamed ? SCORES.named + (isSibling ? SCORES.sibling : 0) : 0) +
      (isSole && isUnclaimed && isUsable && isRequired(spec) ? SCORES.sole : 0)
    );
  }

  const best = slots.flatMap((slot) => {
    const serving = servingFor(slot);
    const layers = serving.filter(({ candidate }) => candidate.layer);
    const scored = serving
      .filter(({ candidate }) => !isHeld(candidate) || candidate.path === held[slot.name])
      .map((each) => ({
        candidate: each.candidate,
        score: scoreOf(slot, each, layers.length === 1 && layers[0] === each),
      }));
    const score = Math.max(0, ...scored.map((each) => each.score));
    const top = scored.filter((each) => each.score === score).map((each) => each.candidate);
    // A layer goes before what is not on the map, of which the latest comes first.
    const isTied = top.filter(({ layer }) => layer).length > 1;
    return score > 0 && !isTied ? [{ name: slot.name, candidate: top[0], score }] : [];
  });

  const proposed: Record<string, Candidate> = {};
  for (const { name, candidate } of best.toSorted((a, b) => b.score - a.score)) {
    const isFree = !isHeld(candidate) && !Object.values(proposed).includes(candidate);
    if (isFree) proposed[name] = candidate;
  }
  return proposed;
}
