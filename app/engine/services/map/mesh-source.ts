// A mesh on the map. Its values are those that the mesh tools sample.
import { LRUCache } from "lru-cache";
import { secondsWithin, stepsOf } from "../../../common/mesh-times.ts";
import { baseName } from "../../../common/paths.ts";
import type { Crs, Extent, Point, Source } from "../../../contract/data.ts";
import type { Hit, LayerStatistics, Moment } from "../../../contract/services/map.ts";
import type { SourceInfo, Variable } from "../../../contract/services/map.ts";
import { ARROW_SPEED, CHANGE_IN } from "../../../contract/services/mesh.ts";
import type { MeshInfo, MeshPicture, MeshPictureRequest } from "../../../contract/services/mesh.ts";
import type { MeshQuestion, MeshSection } from "../../../contract/services/mesh.ts";
import { crsName, unitOf } from "../../../io/crs/crs.ts";
import { movePoint, transformerBetween } from "../../../io/crs/places.ts";
import { openMesh } from "../../../io/mesh/index.ts";
import type { MeshDataset } from "../../../io/mesh/mesh-file.ts";
import { MeshModel } from "../../../io/mesh/model.ts";
import { ROLES } from "../../../io/mesh/roles.ts";
import { Sampler, type Sampling } from "../../../io/mesh/sampler.ts";
import { nodePlaces, triangleMiddles, type StillDataset } from "../../../io/mesh/still.ts";
import { faceCount } from "../../../math/mesh/geometry.ts";
import type { Places } from "../../../math/mesh/locator.ts";
import { unitOfDataset } from "../../../sdk/meshes/values.ts";
import { layerStatistics, type MapSource } from "./map-source.ts";
import { MeshView } from "./mesh-view.ts";
import { advance } from "./pace.ts";
import { distancesAlong, dividedLine } from "./profile.ts";

/** A colour range is found from so many triangles, at so many steps spread over the whole run. */
const SAMPLED_TRIANGLES = 10_000;
const SAMPLED_STEPS = 16;
/** Two maps side by side, and a figure. */
const MAX_VIEWS = 3;
/** Of the geometry, its index and a few steps; and of a view's pixels. */
const BYTES_PER_FACE = 100;
const BYTES_PER_PIXEL = 20;

/** Without a dataset, it has no value anywhere. */
interface Quantity extends Sampling {
  dataset?: MeshDataset;
  change?: boolean;
}

const orNull = (value: number) => (Number.isNaN(value) ? null : value);

/** At most so many of the indices below `count`, with the first and the last. */
function spread(count: number, most: number): number[] {
  const length = Math.min(count, most);
  return Array.from({ length }, (_, i) => Math.round((i * (count - 1)) / (length - 1 || 1)));
}

function describe(model: MeshModel): MeshInfo {
  const withRoles = ROLES.flatMap((role) => model.roles[role] ?? []);
  const datasets = [...new Set([...withRoles, ...model.datasets])].map((dataset) => ({
    name: dataset.name,
    role: model.roleOf(dataset),
    derived: model.isDerived(dataset),
    vector: dataset.kind === "vector",
    unit: unitOfDataset(dataset) ?? "",
    times: dataset.times,
    wetOnly: new Sampler(model, dataset).wetOnly,
  }));
  return { referenceTime: model.file.referenceTime, datasets };
}

export class MeshSource implements MapSource {
  readonly info: SourceInfo;
  readonly #model: MeshModel;
  readonly #views = new LRUCache<string, MeshView>({ max: MAX_VIEWS });
  readonly #statistics = new Map<Variable, Promise<LayerStatistics>>();

  static async open({ path, results, crs }: Source): Promise<MeshSource> {
    const warnings: string[] = [];
    const file = await openMesh(path, { results }, { warn: (text) => void warnings.push(text) });
    return new MeshSource(new MeshModel(file, baseName(path), { crs }), warnings);
  }

  constructor(model: MeshModel, warnings: string[]) {
    const { crs } = (this.#model = model);
    this.info = {
      crs,
      crsName: crs === null ? undefined : crsName(crs),
      unit: unitOf(crs),
      extent: model.locator.extent,
      count: faceCount(model.file.geometry),
      mesh: describe(model),
      warnings: [...new Set(warnings)],
    };
  }

  get bytes(): number {
    const views = [...this.#views.values()];
    const pixels = views.reduce((sum, view) => sum + view.pixels.triangle.length, 0);
    return BYTES_PER_FACE * this.info.count! + BYTES_PER_PIXEL * pixels;
  }

  prepare = async () => 1;

  extent(crs: Crs | null): Extent | null {
    const transformer = transformerBetween(this.#model.crs, crs);
    return transformer ? transformer.extent(this.info.extent!) : this.info.extent;
  }

  #find(name: string): MeshDataset | undefined {
    const { datasets, roles } = this.#model;
    const all = [...datasets, ...Object.values(roles)];
    return all.find((dataset) => dataset?.name === name);
  }

  #asked({ dataset, change, wetOnly }: MeshQuestion): Quantity {
    return { dataset: this.#find(dataset), change, wetOnly };
  }

  #quantityOf(variable: Variable): Quantity {
    if (variable === ARROW_SPEED) return { dataset: this.#model.roles.velocity };
    const dataset = this.#find(String(variable));
    if (dataset) return { dataset };
    const changing = this.#find(String(variable).slice(CHANGE_IN.length));
    return { dataset: changing, change: true, wetOnly: false };
  }

  /** Gives the values at these places for any time. They are NaN outside the dataset's run. */
  #reader({ dataset, change, ...how }: Quantity, places: Places) {
    const sampler = dataset && new Sampler(this.#model, dataset, how);
    const at = (time: number) =>
      sampler?.covers(time)
        ? sampler.at(places, time)
        : new Float64Array(places.triangle.length).fill(NaN);
    if (!change) return at;
    const first = at(dataset?.times[0] ?? 0);
    return (time: number) => at(time).map((value, i) => value - first[i]);
  }

  /** Other questions are answered between the steps. */
  async #readSteps(quantity: Quantity, places: Places, times: number[]): Promise<Float64Array[]> {
    const read = this.#reader(quantity, places);
    const steps: Float64Array[] = [];
    function* work() {
      for (const time of times) yield steps.push(read(time));
    }
    await advance(work());
    return steps;
  }

  #locate(points: Point[], crs: Crs | null): Places {
    const own = points.map((point) => movePoint(point, crs, this.#model.crs));
    return this.#model.locator.places(
      own.map(([x]) => x),
      own.map(([, y]) => y),
    );
  }

  async #sampleStatistics(quantity: Quantity): Promise<LayerStatistics> {
    const { locator } = this.#model;
    const triangle = Int32Array.from(spread(locator.faces.length, SAMPLED_TRIANGLES));
    const third = new Float64Array(triangle.length).fill(1 / 3);
    const centres = { mesh: locator, triangle, w1: third, w2: third };
    const { times = [] } = quantity.dataset ?? {};
    const sampled = spread(times.length, SAMPLED_STEPS).map((step) => times[step]);
    const steps = await this.#readSteps(quantity, centres, sampled);
    const values = new Float64Array(steps.length * triangle.length);
    steps.forEach((step, i) => values.set(step, i * triangle.length));
    return { ...layerStatistics(values), sampled: true };
  }

  statistics(_crs: Crs | null, of: Variable): Promise<LayerStatistics> {
    const key = of === ARROW_SPEED ? (this.#model.roles.velocity?.name ?? of) : of;
    if (!this.#statistics.has(key)) {
      const found = this.#sampleStatistics(this.#quantityOf(key));
      this.#statistics.set(key, found);
      found.catch(() => this.#statistics.delete(key));
    }
    return this.#statistics.get(key)!;
  }

  /** The variable that is shown, and then the datasets that have a role. */
  identify(crs: Crs | null, onMap: Point, _tolerance: number, moment: Moment = {}): Hit[] {
    const places = this.#locate([onMap], crs);
    if (places.triangle[0] < 0) return [];
    const mesh = this.info.mesh!;
    const withRoles = mesh.datasets.filter(({ role }) => role).map(({ name }) => name);
    const variables = [...new Set([...(moment.variable ? [moment.variable] : []), ...withRoles])];
    const { times = [] } = this.#quantityOf(variables[0] ?? "").dataset ?? {};
    const time = secondsWithin(times.length > 1 ? times : stepsOf(mesh), mesh, moment.time);
    const values = variables.map((variable): Hit["values"][number] => [
      variable,
      orNull(this.#reader(this.#quantityOf(variable), places)(time)[0]),
    ]);
    return [{ point: movePoint(onMap, crs, this.#model.crs), values }];
  }

  /** The whole mesh at one time, for another program to draw. */
  still(question: MeshQuestion, time: number) {
    const { locator: mesh, roles } = this.#model;
    const places = { node: nodePlaces(mesh), face: triangleMiddles(mesh) };
    const read = (quantity: Quantity, location: MeshDataset["location"]) =>
      this.#reader(quantity, places[location])(time);
    const stillOf = (...parts: Quantity[]): StillDataset | undefined => {
      const location = parts[0].dataset?.location;
      if (!location) return undefined;
      // A triangle at the water's edge needs the values at its dry corners too.
      const components = parts.map((part) => read({ ...part, wetOnly: false }, location));
      const active = Uint8Array.from(read(parts[0], "face"), (at) => Number(!Number.isNaN(at)));
      return { location, components, active };
    };
    const flow = { dataset: roles.velocity, wetOnly: true };
    return {
      mesh,
      bed: roles.bed?.location === "node" ? read({ dataset: roles.bed }, "node") : undefined,
      shown: stillOf(this.#asked(question)),
      velocity: stillOf({ ...flow, component: "x" }, { ...flow, component: "y" }),
    };
  }

  picture(request: MeshPictureRequest): MeshPicture {
    const { crs, extent, columns, rows, dots, time } = request;
    const key = JSON.stringify([crs, extent, columns, rows, dots]);
    const view = this.#views.get(key) ?? new MeshView(this.#model, request);
    this.#views.set(key, view);
    const { velocity } = this.#model.roles;
    const velocityAt = (places: Places, component: "x" | "y") =>
      this.#reader({ dataset: velocity, component, wetOnly: true }, places)(time);
    const none = new Float32Array();
    return {
      values: new Float32Array(this.#reader(this.#asked(request), view.pixels)(time)),
      arrows: request.arrows && velocity ? view.arrows(velocityAt) : none,
      edges: request.edges ? view.edges : none,
    };
  }

  async series(question: MeshQuestion, point: Point): Promise<(number | null)[]> {
    const quantity = this.#asked(question);
    const places = this.#locate([point], question.crs);
    const steps = await this.#readSteps(quantity, places, quantity.dataset?.times ?? []);
    return steps.map(([value]) => orNull(value));
  }

  section(request: MeshQuestion & { time: number; line: Point[] }): MeshSection {
    const { crs, line, time } = request;
    const stations = dividedLine(line, line, 0);
    const places = this.#locate(stations, crs);
    const read = (quantity: Quantity) => Array.from(this.#reader(quantity, places)(time), orNull);
    const { bed, level } = this.#model.roles;
    const { distances, unit } = distancesAlong(crs, stations);
    return {
      distances,
      unit: crs === null ? this.info.unit : unit,
      bed: bed && read({ dataset: bed }),
      level: level && read({ dataset: level }),
      values: read(this.#asked(request)),
    };
  }

  close(): void {
    this.#views.clear();
  }
}
