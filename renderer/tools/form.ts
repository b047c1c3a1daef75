// The state of one tool's dialog. Fields and editors reach it with `useForm()`.
import { computed, inject, ref, shallowRef, type InjectionKey } from "vue";
import { selectorOf, styleWithBands } from "../../app/common/bands.ts";
import type { Json, Source } from "../../app/contract/data.ts";
import { isSamePath, isTableFile, type Moves } from "../../app/common/paths.ts";
import {
  asList,
  defaultsOf,
  sameJson,
  shownNames,
  shownValues,
  withEntry,
} from "../../app/common/form-values.ts";
import type { Params } from "../../app/contract/param-spec.ts";
import { followedParams, withDeclared } from "../../app/common/layer-readings.ts";
import { withMovedFiles } from "../../app/common/project-edits.ts";
import type { Layer } from "../../app/contract/project.ts";
import type { Glance, ToolCall, ToolSpec } from "../../app/contract/tool.ts";
import { checkParams, problemSentence } from "../../app/common/validate.ts";
import { toolValuesOfLayers } from "../layers/tool-values.ts";
import { useProject } from "../project/store.ts";
import { fillsOf, inputOf } from "../../app/common/param-rules.ts";
import { guessSource, takes } from "./inputs.ts";
import { worded } from "../shell/wording.ts";

export class Form {
  /** Tells it from the form that takes its place when a workflow is changed. */
  readonly key = Symbol();
  readonly values = shallowRef<Params>({});
  /** The parameters whose values the tool has proposed. */
  readonly suggested = shallowRef<string[]>([]);
  /** What the tool's `preview` gives for the present values. */
  readonly preview = shallowRef<Glance>();
  /** Why the last run did not succeed. */
  readonly failure = shallowRef<{ message: string; parameter?: string }>();
  /** The values, as JSON, of the last run that succeeded. */
  readonly lastRun = ref("");
  /** Empty fields are faulted only once the user has tried to run. */
  readonly tried = ref(false);
  /** The parameter that a batch varies, and its values. */
  readonly batch = shallowRef<{ parameter: string; values: Json[] }>();
  /** Goes up when all values are replaced, so that fields drop what was half typed. */
  readonly generation = ref(0);
  /** Settles once it is known which of an earlier run's values the tool had proposed. */
  recalling: Promise<void> = Promise.resolve();
  private touched = new Set<string>();
  /** The values of an earlier run that were proposed, and so hold only for its inputs. */
  private recalled = new Set<string>();
  /** By parameter, what its editor finds wrong beyond what the declaration can tell. */
  private readonly flagged = shallowRef<Params>({});

  constructor(readonly tool: ToolSpec) {
    this.load({});
  }

  readonly inputNames = computed(() =>
    Object.keys(this.tool.params).filter((name) => inputOf(this.tool.params[name])),
  );

  readonly shown = computed(() =>
    shownNames(this.tool.params, this.values.value).filter((name) => !this.isPointless(name)),
  );

  /** What a run is given: never the value of a hidden field. */
  readonly params = computed(() => {
    const entries = Object.entries(shownValues(this.tool.params, this.values.value));
    return Object.fromEntries(entries.filter(([name]) => this.shown.value.includes(name)));
  });

  /** By parameter, the rest of a sentence that starts with its label. */
  readonly problems = computed(() => {
    const entries = Object.entries(checkParams(this.tool.params, this.params.value).problems);
    return Object.fromEntries(entries.filter(([name]) => this.shown.value.includes(name)));
  });

  private readonly unanswered = computed(() =>
    this.shown.value.filter(
      (name) => this.tool.params[name].neededIfShown && !(name in this.params.value),
    ),
  );

  readonly canRun = computed(
    () =>
      this.unanswered.value.length === 0 &&
      Object.keys({ ...this.problems.value, ...this.flagged.value }).length === 0,
  );

  /** Keeps the dialog from running until the parameter is changed. */
  flag(name: string, sentence: string | undefined): void {
    this.flagged.value = withEntry(this.flagged.value, name, sentence);
  }

  /** The sentence to show beside a field. */
  errorOf(name: string): string | undefined {
    if (this.failure.value?.parameter === name) return this.failure.value.message;
    if (name in this.flagged.value) return String(this.flagged.value[name]);
    const problem = this.unanswered.value.includes(name) ? "is needed" : this.problems.value[name];
    const [spec, value] = [this.tool.params[name], this.values.value[name]];
    const isShort =
      spec?.kind === "list" && Array.isArray(value) && value.length < (spec.minLength ?? 0);
    // What is only unfinished is no fault until the user has tried to run it.
    if (!problem || ((value === undefined || isShort) && !this.tried.value)) return undefined;
    return worded(problemSentence(spec.label, problem), this.tool.id);
  }

  /** Starts afresh. Given values count as the user's own, unless `loose` and at their defaults. */
  load(params: Params, { loose = true } = {}): void {
    const specs = this.tool.params;
    const known = Object.entries(params).filter(([name, value]) => name in specs && value !== null);
    const own = known.filter(([name, value]) => !loose || !sameJson(value, specs[name].default));
    this.values.value = { ...defaultsOf(specs), ...Object.fromEntries(known) };
    this.touched = new Set(loose ? own.map(([name]) => name) : Object.keys(specs));
    this.suggested.value = [];
    this.flagged.value = {};
    this.recalled.clear();
    this.failure.value = this.batch.value = undefined;
    this.tried.value = false;
    this.generation.value++;
  }

  /** As the user's own choice. `layer` tells which is meant where several share a file. */
  set(name: string, value: Json | undefined, layer?: Layer): void {
    const before = this.values.value[name];
    this.put(name, value);
    this.failure.value = undefined;
    const isOther = !sameJson(asList(before)[0], asList(value)[0]);
    if (!inputOf(this.tool.params[name])) return;
    if (isOther && before !== undefined) this.releaseTiedTo(name);
    const chosen = layer ?? this.layerAt(name, asList(value)[0]);
    const options = isOther || layer ? this.optionsFor(name, chosen) : {};
    for (const [parameter, option] of Object.entries(options)) {
      // What was typed before any input was chosen is meant for this one.
      if (option !== undefined || before !== undefined)
        this.put(parameter, option, option !== undefined);
    }
    this.releaseCrsOfOneFile(name);
  }

  /** A CRS field holds for all its files. One that only some declare reaches the tool through `call`. */
  private releaseCrsOfOneFile(name: string): void {
    const fieldOf = (input: string) =>
      fillsOf(this.tool.params, input).find(([option]) => option === "crs")?.[1];
    const [field, values] = [fieldOf(name), this.values.value];
    if (!field || values[field] === undefined) return;
    const agreeing = this.inputNames.value
      .filter((input) => fieldOf(input) === field)
      .flatMap((input) => asList(values[input]).map((path) => this.layerAt(input, path)))
      .map((layer) => layer?.source.crs === values[field]);
    if (agreeing.includes(true) && agreeing.includes(false)) this.release(field);
  }

  /** Drops the values that held only for the file that an input had. */
  private releaseTiedTo(input: string): void {
    const specs = this.tool.params;
    const tied = Object.keys(specs).filter((name) => specs[name].valuesFrom === input);
    for (const name of [...tied, ...this.recalled]) this.release(name);
  }

  /**
   * A run keeps its values, and not who chose them. Those that the tool proposes for the run's
   * inputs are taken for its proposals. With `hold`, they stay until another input is chosen.
   */
  recall(params: Params, proposed: Params, hold: boolean): void {
    const values = this.values.value;
    const isKept = (name: string) => sameJson(values[name], params[name]);
    const isReleased = !hold || !this.inputNames.value.every(isKept);
    for (const name of Object.keys(proposed)) {
      if (!(name in values) || !isKept(name) || !sameJson(proposed[name], params[name])) continue;
      if (!isReleased) this.recalled.add(name);
      else if (this.touched.delete(name)) this.suggested.value = [...this.suggested.value, name];
    }
  }

  /** The values that go with an input's layer. Those that went with another file are undefined. */
  private optionsFor(name: string, layer: Layer | undefined): Record<string, Json | undefined> {
    const specs = this.tool.params;
    const options: Record<string, Json | undefined> = {};
    const sharing = this.inputNames.value.filter((other) => other !== name && this.pathOf(other));
    const shared = sharing.flatMap((other) => fillsOf(specs, other).map(([, to]) => to));
    for (const [option, parameter] of fillsOf(specs, name)) {
      const value = layer?.source[option] as Json | undefined;
      if (value !== undefined || !shared.includes(parameter)) options[parameter] = value;
    }
    const shown = layer && { ...layer.source, ...toolValuesOfLayers.get(layer.id)?.() };
    const band = layer && (styleWithBands(layer.style)?.band ?? selectorOf(layer.source));
    for (const [parameter, spec] of Object.entries(specs)) {
      if (spec.kind === "band" && spec.of === name) options[parameter] = band;
      if (spec.kind === "dataset" && spec.of === name) options[parameter] = shown?.dataset;
      const isTime = parameter === "time" || parameter === `${name}Time`;
      if (isTime && spec.valuesFrom === name) options[parameter] = shown?.time;
    }
    return options;
  }

  /** Takes the tool's proposals for the fields that the user has left alone. */
  applySuggestions(proposed: Params): void {
    let values = this.values.value;
    for (const name of this.suggested.value) {
      values = withEntry(values, name, this.tool.params[name].default);
    }
    const free = Object.keys(proposed).filter(
      (name) => name in this.tool.params && !this.touched.has(name) && proposed[name] !== null,
    );
    for (const name of free) values = withEntry(values, name, proposed[name]);
    this.suggested.value = free;
    this.values.value = values;
  }

  /** Takes back a choice, so that the tool may propose a value again. */
  release(name: string): void {
    this.put(name, undefined, false);
  }

  followMoves(moves: Moves): void {
    this.values.value = withMovedFiles(this.values.value, moves);
    this.batch.value = withMovedFiles(this.batch.value, moves);
  }

  /** The values that came from a layer follow it, as when another CRS is declared. */
  followLayers(before: Layer[], now: Layer[]): void {
    this.values.value = followedParams(before, now, this.tool.params, this.values.value);
  }

  /** What to ask of the tool, with the CRSs that are declared for the project's layers. */
  call(params = this.params.value): ToolCall {
    const { id, params: specs, workflow } = this.tool;
    return withDeclared(useProject().project.layers, specs, { tool: id, params, workflow });
  }

  /** The first, where an input takes several. */
  pathOf(name: string): string | undefined {
    const [path] = asList(this.values.value[name]);
    return typeof path === "string" ? path : undefined;
  }

  /** The project's layer for a path that the input `name` holds. */
  layerAt(name: string, path: Json | undefined): Layer | undefined {
    if (typeof path !== "string") return undefined;
    const spec = inputOf(this.tool.params[name]);
    const layers = useProject().project.layers.filter(
      ({ source }) =>
        typeof path === "string" && isSamePath(source.path, path) && spec && takes(spec, source),
    );
    const agrees = ({ source }: Layer) =>
      fillsOf(this.tool.params, name).every(([option, to]) =>
        sameJson(source[option], this.values.value[to]),
      );
    return layers.find(agrees) ?? layers[0];
  }

  /** An input as the tool will read it. */
  sourceOf(name: string): Source | undefined {
    const [spec, path] = [inputOf(this.tool.params[name]), this.pathOf(name)];
    if (!spec || !path) return undefined;
    const kind = this.layerAt(name, path)?.source.kind;
    const source = kind && spec.accepts.includes(kind) ? { kind, path } : guessSource(spec, path);
    const options = fillsOf(this.tool.params, name)
      .filter(([, to]) => to in this.params.value && !(to in this.problems.value))
      .map(([option, to]) => [option, this.params.value[to]]);
    const crs = this.call().declared?.[path];
    return source && { ...source, ...(crs && { crs }), ...Object.fromEntries(options) };
  }

  private put(name: string, value: Json | undefined, own = true): void {
    const next = own ? value : this.tool.params[name].default;
    this.values.value = withEntry(this.values.value, name, next);
    this.suggested.value = this.suggested.value.filter((other) => other !== name);
    this.flag(name, undefined);
    this.recalled.delete(name);
    if (own) this.touched.add(name);
    else this.touched.delete(name);
  }

  /** The options for reading a table, while no input is one, and the like for a file's layers. */
  private isPointless(name: string): boolean {
    const spec = this.tool.params[name];
    const layerOf = this.inputNames.value.find((input) => name === `${input}Layer`);
    if (layerOf) return !/\.(gpkg|gpx|pbf|km[lz])$/i.test(this.pathOf(layerOf) ?? "");
    const isForTables = spec.editor === "table-options" || /^[xy]Column$/.test(name);
    if (!isForTables || !spec.optional) return false;
    const paths = this.inputNames.value.flatMap((input) => asList(this.values.value[input]));
    const isOtherData = (path: Json) =>
      /\.(gpkg|shp|geojson|json|km[lz]|gpx|pbf|nc|vrt|tiff?|la[sz]|ply|rst|sdat)$/i.test(
        String(path),
      );
    const own = "of" in spec && spec.of ? this.pathOf(spec.of) : undefined;
    return (
      own !== undefined && isOtherData(own) && !paths.some((path) => isTableFile(String(path)))
    );
  }
}

export const FORM: InjectionKey<Form> = Symbol("form");

export function useForm(): Form {
  return inject(FORM)!;
}
