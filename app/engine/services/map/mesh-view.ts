// Where the pixels and arrows of one view lie in a mesh. They are found once, and serve every step.
import type { Point } from "../../../contract/data.ts";
import type { MeshPictureRequest } from "../../../contract/services/mesh.ts";
import { ARROW_SPACING } from "../../../graphics/map/mesh-styling.ts";
import { movePoint, transformerBetween } from "../../../io/crs/places.ts";
import { isGeographic } from "../../../io/crs/crs.ts";
import type { MeshModel } from "../../../io/mesh/model.ts";
import { toCell, toMap, wholeOf, type Grid } from "../../../math/grid/grid.ts";
import type { Places } from "../../../math/mesh/locator.ts";

export type MeshFrame = Pick<MeshPictureRequest, "crs" | "extent" | "columns" | "rows" | "dots">;

/** Edges are drawn where the faces in view have at least so many pixels each, on average. */
const LEAST_FACE_PIXELS = 150;
/** PROJ places the corners of squares of so many cells, and the rest is interpolated. */
const LATTICE = 16;

export class MeshView {
  readonly pixels: Places;
  readonly #model: MeshModel;
  readonly #grid: Grid;
  readonly #dots: number;
  #edges?: Float32Array;
  #arrows?: { places: Places; cells: Point[]; east: Point[]; north: Point[] };

  constructor(model: MeshModel, { crs, extent, columns, rows, dots }: MeshFrame) {
    const [west, south, east, north] = extent;
    const [width, height] = [(east - west) / columns, (north - south) / rows];
    this.#model = model;
    this.#dots = dots;
    this.#grid = { crs, columns, rows, transform: [west, width, 0, north, 0, -height] };
    this.pixels = transformerBetween(crs, model.crs)
      ? this.#reprojectedPixels()
      : model.locator.scanner(this.#grid)(wholeOf(this.#grid));
  }

  #inMesh(column: number, row: number): Point {
    return movePoint(toMap(this.#grid.transform, column, row), this.#grid.crs, this.#model.crs);
  }

  #inView(point: Point): Point {
    return toCell(this.#grid.transform, ...movePoint(point, this.#model.crs, this.#grid.crs));
  }

  #reprojectedPixels(): Places {
    const { columns, rows } = this.#grid;
    const [across, down] = [columns, rows].map((cells) => Math.ceil(cells / LATTICE) + 1);
    const corners = Array.from({ length: across * down }, (_, i) =>
      this.#inMesh((i % across) * LATTICE, Math.floor(i / across) * LATTICE),
    );
    const [x, y] = [0, 1].map((axis) => {
      const known = Float64Array.from(corners, (corner) => corner[axis]);
      const all = new Float64Array(columns * rows);
      for (let row = 0; row < rows; row++) {
        const v = ((row % LATTICE) + 0.5) / LATTICE;
        for (let column = 0; column < columns; column++) {
          const at = Math.floor(row / LATTICE) * across + Math.floor(column / LATTICE);
          const left = known[at] + v * (known[at + across] - known[at]);
          const right = known[at + 1] + v * (known[at + across + 1] - known[at + 1]);
          const u = ((column % LATTICE) + 0.5) / LATTICE;
          all[row * columns + column] = left + u * (right - left);
        }
      }
      return all;
    });
    return this.#model.locator.places(x, y);
  }

  /** None while they are too small for their edges to be told apart. */
  #visibleFaces(): Set<number> {
    const { triangle, mesh } = this.pixels;
    const leastCells = LEAST_FACE_PIXELS * this.#dots ** 2;
    const faces = new Set<number>();
    let covered = 0;
    for (let i = 0; i < triangle.length && faces.size * leastCells <= triangle.length; i++) {
      if (triangle[i] < 0) continue;
      covered++;
      if (triangle[i] !== triangle[i - 1]) faces.add(mesh.faces[triangle[i]]);
    }
    return faces.size * leastCells <= covered ? faces : new Set();
  }

  get edges(): Float32Array {
    if (this.#edges) return this.#edges;
    const { x, y, starts, corners } = this.#model.file.geometry;
    const drawn = new Set<number>();
    const ends: number[] = [];
    for (const face of this.#visibleFaces()) {
      const ring = corners.subarray(starts[face], starts[face + 1]);
      ring.forEach((to, i) => {
        const from = ring.at(i - 1)!;
        const key = Math.min(from, to) * x.length + Math.max(from, to);
        if (drawn.has(key)) return;
        drawn.add(key);
        ends.push(...this.#inView([x[from], y[from]]), ...this.#inView([x[to], y[to]]));
      });
    }
    return (this.#edges = Float32Array.from(ends));
  }

  /** They are fixed to the map's coordinates, so that they stay in place when it is panned. */
  #placeArrows() {
    const { columns, rows, transform } = this.#grid;
    const spacing = ARROW_SPACING * this.#dots;
    const origin = toCell(transform, 0, 0);
    const [left, top] = origin.map((at) => (((at + spacing / 2) % spacing) + spacing) % spacing);
    const cells: Point[] = [];
    for (let row = top; row < rows; row += spacing) {
      for (let column = left; column < columns; column += spacing) cells.push([column, row]);
    }
    const points = cells.map((cell) => this.#inMesh(...cell));
    const { crs, locator } = this.#model;
    const inDegrees = crs !== null && isGeographic(crs);
    const step = inDegrees ? 1e-5 : 1;
    // The mesh's own axes may be turned against the map's.
    const along = (east: number, north: number) =>
      points.map(([x, y]): Point => {
        const stretch = inDegrees ? 1 / Math.cos((y * Math.PI) / 180) : 1;
        const from = this.#inView([x, y]);
        const to = this.#inView([x + east * stretch, y + north]);
        return [to[0] - from[0], to[1] - from[1]];
      });
    const places = locator.places(
      points.map(([x]) => x),
      points.map(([, y]) => y),
    );
    return { places, cells, east: along(step, 0), north: along(0, step) };
  }

  /** As `MeshPicture` has them. */
  arrows(velocityAt: (places: Places, component: "x" | "y") => Float64Array): Float32Array {
    const { places, cells, east, north } = (this.#arrows ??= this.#placeArrows());
    const [u, v] = [velocityAt(places, "x"), velocityAt(places, "y")];
    const arrows = cells.flatMap((cell, i) => {
      const [right, down] = [0, 1].map((axis) => u[i] * east[i][axis] + v[i] * north[i][axis]);
      const scale = Math.hypot(u[i], v[i]) / Math.hypot(right, down);
      return Number.isFinite(scale) ? [...cell, right * scale, down * scale] : [];
    });
    return Float32Array.from(arrows);
  }
}
