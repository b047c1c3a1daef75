// Vector layers as a model takes them: numbered, clipped, and with their attributes checked.
import type { Crs } from "../../../contract/data.ts";
import { Refusal } from "../../../common/errors.ts";
import type {
  Attributes,
  Field,
  Geometry,
  GeometryKind,
  LayerFeature,
} from "../../../contract/geometry.ts";
import { p, type Param } from "../../../sdk/params.ts";
import { joinParts, linesOf, partsOfKind, pointsOf } from "../../../math/geometry/geometry.ts";
import { opened, sourceOf, type InputOptions, type Placed } from "../../../sdk/inputs/input.ts";
import { openVectorInput, vectorInput, type VectorInput } from "../../../sdk/inputs/vector.ts";
import {
  NUMBER,
  type Attribute,
  type AttributeSet,
  type FieldChoices,
  type ValuesOf,
} from "./attributes.ts";
import type { Outline } from "./outline.ts";

export interface LayerSpec<Set extends AttributeSet = AttributeSet> {
  label: string;
  help: string;
  kinds: readonly GeometryKind[];
  attributes: Set;
}

export interface Shape<Set extends AttributeSet = AttributeSet> {
  /** Its field `nr`, or else its position. */
  nr: number;
  /** In the file, from 1. */
  position: number;
  geometry: Geometry;
  values: ValuesOf<Set>;
  /** All its columns, as they are in the file. */
  attributes?: Attributes;
}

export interface LayerRequest {
  parameter: string;
  /** The fields that the user chose, for all layers of the tool. */
  fields?: FieldChoices;
  clipTo?: Outline;
}

type LayerOptions = Partial<InputOptions>;

function inputOptions<const Options extends LayerOptions>(
  name: string,
  { label, help, kinds, attributes }: LayerSpec,
  options: Options,
) {
  return {
    label,
    help,
    geometry: kinds.length === 1 ? kinds[0] : undefined,
    fills: { layer: `${name}Layer` },
    editor: Object.keys(attributes).length > 0 ? "layer-fields" : undefined,
    ...options,
  };
}

function withLayerChoice<Name extends string, Input extends Param>(name: Name, input: Input) {
  const layer = p.text({
    label: `${input.label}: layer in the file`,
    help: "For a file with several layers. By default the first.",
    optional: true,
    advanced: true,
  });
  return { [name]: input, [`${name}Layer`]: layer } as Record<Name, Input> &
    Record<`${Name}Layer`, typeof layer>;
}

/** The parameter of a layer, and the one that picks it from a file with several. */
export function layerParams<const Name extends string, const Options extends LayerOptions>(
  name: Name,
  spec: LayerSpec,
  options: Options,
) {
  return withLayerChoice(name, vectorInput(inputOptions(name, spec, options)));
}

/** Opens a layer on the map of a model, and refuses one that misses the model. */
export type ModelLayer = (model: Placed) => Promise<VectorInput>;

/** As `layerParams`, for a layer on an existing model, whose map is known only once its ini is read. */
export function modelLayerParams<const Name extends string, const Options extends LayerOptions>(
  name: Name,
  spec: LayerSpec,
  options: Options,
) {
  const needs = { covers: true } as const;
  const declared = inputOptions(name, spec, { ...options, needs });
  const input = opened(p.path(["vector"], declared), (path, scope): ModelLayer => {
    const source = sourceOf("vector", path, declared, scope);
    return (model) =>
      openVectorInput(source, { ...needs, with: model, parameter: name }, scope.context);
  });
  return withLayerChoice(name, input);
}

function keptPart(geometry: Geometry, kind: GeometryKind, outline?: Outline): Geometry | null {
  if (kind === "polygon") return outline ? outline.clipPolygons(geometry) : geometry;
  if (kind === "point") {
    const coordinates = pointsOf(geometry).filter((point) => outline?.holds(point) ?? true);
    return coordinates.length > 0 ? { type: "MultiPoint", coordinates } : null;
  }
  const coordinates = linesOf(geometry)
    .flatMap((line) => outline?.clipLine(line) ?? [line])
    .filter((line) => line.length > 1);
  return coordinates.length > 0 ? { type: "MultiLineString", coordinates } : null;
}

export class Layer<Set extends AttributeSet = AttributeSet> {
  /** The file's name, for messages. */
  readonly name: string;
  readonly crs: Crs | null;
  readonly fields: Field[];
  /** Those of which something is left after clipping. Only their attributes are judged. */
  readonly shapes: Shape<Set>[] = [];
  private readonly sources: { name: string; field: string; attribute: Attribute }[];

  constructor(
    source: VectorInput,
    private readonly spec: LayerSpec<Set>,
    private readonly request: LayerRequest,
  ) {
    this.name = source.name;
    this.crs = source.crs;
    this.fields = source.fields;
    const byLowerName = new Map(source.fields.map(({ name }) => [name.toLowerCase(), name]));
    this.sources = Object.entries(spec.attributes).flatMap(([name, attribute]) => {
      const chosen = request.fields?.[request.parameter]?.[name];
      const field = chosen
        ? source.field(chosen).name
        : [name, ...attribute.aliases].map((each) => byLowerName.get(each)).find(Boolean);
      return field ? { name, field, attribute } : [];
    });
    for (const feature of source.features()) this.add(feature);
  }

  /** The field from which an attribute is read, if there is one. */
  fieldOf(attribute: keyof Set): Field | undefined {
    const source = this.sources.find(({ name }) => name === attribute);
    return this.fields.find(({ name }) => name === source?.field);
  }

  /** The columns that a result keeps. It has its own "nr", which would only repeat the layer's. */
  get keptFields(): Field[] {
    const number = this.fieldOf("nr");
    return this.fields.filter((field) => field !== number || field.name.toLowerCase() !== "nr");
  }

  /** @param problem goes on from the feature's name, and says what to do */
  refusal({ position }: Pick<Shape, "position">, problem: string): Refusal {
    const { parameter } = this.request;
    return new Refusal(
      `In ${this.name} ("${parameter}"), feature ${position} ${problem}`,
      parameter,
    );
  }

  /** The value of an attribute that has no default. */
  required<Name extends keyof Set & string>(shape: Shape<Set>, name: Name) {
    const value = shape.values[name];
    if (value !== undefined) return value;
    const { label, expects } = this.spec.attributes[name];
    throw this.refusal(
      shape,
      `has no "${name}" (${label}). Give it ${expects} in a field of that name, or choose the field that holds it.`,
    );
  }

  private add({ geometry: whole, attributes, index }: LayerFeature): void {
    if (!whole) return;
    const position = index + 1;
    const { kinds } = this.spec;
    const parts = kinds.map((kind) => partsOfKind(whole, kind));
    if (parts.every((part) => part === null)) {
      const wanted = kinds.map((kind) => `${kind}s`).join(" or ");
      throw this.refusal({ position }, `is a ${whole.type}. Choose a layer of ${wanted}.`);
    }
    const geometry = joinParts(
      parts.flatMap((part, i) => (part && keptPart(part, kinds[i], this.request.clipTo)) ?? []),
    );
    if (!geometry) return;

    const values: Record<string, unknown> = {};
    for (const { name, field, attribute } of this.sources) {
      const text = String(attributes[field] ?? "").trim();
      if (text === "") continue;
      values[name] = attribute.parse(text.toLowerCase());
      if (values[name] !== undefined) continue;
      throw this.refusal(
        { position },
        `has "${text}" in the field "${field}", which must be ${attribute.expects}. Correct it, or choose another field.`,
      );
    }
    const nr = (values.nr as number | undefined) ?? position;
    this.shapes.push({ nr, position, geometry, values: values as ValuesOf<Set>, attributes });
  }
}

/** For a layer whose features are told apart by their numbers. */
export const NUMBERED = { nr: NUMBER };
