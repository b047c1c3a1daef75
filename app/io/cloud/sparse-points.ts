// The points of a photo reconstruction, from Bundler's bundle.out or COLMAP's points3D.txt.
import type { Feedback } from "../../common/feedback.ts";
import { counted } from "../../common/numbers.ts";
import { baseName, extensionOf } from "../../common/paths.ts";
import type { Vector3 } from "../../math/geometry/space.ts";
import { readBytes } from "../system/files.ts";
import { decodeText } from "../text/decode.ts";
import { Words } from "../text/words.ts";

/** Colours run to 65535, as in every cloud. */
export type SparsePoints = Record<"x" | "y" | "z" | "red" | "green" | "blue", Float64Array>;

export const COLMAP_CURE = "Export the model from COLMAP again, as text.";
const BUNDLER_CURE = "Choose a whole Bundler file (.out), or the folder of a COLMAP text model.";
/** A digit and a space for each of its numbers. */
const LEAST_BYTES = { camera: 30, point: 14 };

const storedColour = (byte: number) => 257 * Math.round(Math.min(255, Math.max(0, byte)));

/** Receives the place of a point in a camera's photo, from its centre with v upward. */
type ViewListener = (index: number, point: Vector3, camera: number, u: number, v: number) => void;

/** Call `readCameras` first, and then `readPoints`. */
export class BundlerFile extends Words {
  private cameraCount = 0;
  pointCount = 0;

  constructor(
    path: string,
    private readonly warnings: Feedback,
  ) {
    super(path, BUNDLER_CURE, warnings);
  }

  private next(): number {
    if (this.hasWord()) return this.number();
    throw this.refusal("the file is truncated, since it ends before its last camera or point");
  }

  private vector(): Vector3 {
    return [this.next(), this.next(), this.next()];
  }

  count(what: string): number {
    const count = this.next();
    if (Number.isInteger(count) && count >= 0) return count;
    throw this.refusal(`${count} cannot be a count of ${what}`);
  }

  private get promised(): string {
    return `${counted(this.cameraCount, "camera")} and ${counted(this.pointCount, "point")}`;
  }

  /** Returns five rows for each camera: its lens, three of rotation, and its translation. */
  readCameras(): Vector3[][] {
    this.cameraCount = this.count("cameras");
    this.pointCount = this.count("points");
    if (LEAST_BYTES.camera * this.cameraCount + LEAST_BYTES.point * this.pointCount > this.size) {
      throw this.refusal(`the file is truncated, since it is too short for its ${this.promised}`);
    }
    const readRows = () => Array.from({ length: 5 }, () => this.vector());
    return Array.from({ length: this.cameraCount }, readRows);
  }

  readPoints(onView?: ViewListener): SparsePoints {
    const [x, y, z, red, green, blue] = Array.from(
      { length: 6 },
      () => new Float64Array(this.pointCount),
    );
    for (let i = 0; i < this.pointCount; i++) {
      const point = this.vector();
      [x[i], y[i], z[i]] = point;
      red[i] = storedColour(this.next());
      green[i] = storedColour(this.next());
      blue[i] = storedColour(this.next());
      for (let views = this.count("views"); views > 0; views--) {
        const camera = this.next();
        if (!Number.isInteger(camera) || camera < 0 || camera >= this.cameraCount) {
          throw this.refusal(`a point is seen by camera ${camera}, which the file does not have`);
        }
        const [, u, v] = this.vector();
        onView?.(i, point, camera, u, v);
      }
    }
    if (this.hasWord()) {
      this.warnings.warn(
        `${this.name} goes on after its ${this.promised}, at line ${this.line}. The rest was ignored.`,
      );
    }
    return { x, y, z, red, green, blue };
  }
}

export function readNewId(words: Words, taken: { has(id: number): boolean }): number {
  const id = words.number();
  if (taken.has(id)) throw words.refusal(`the id ${id} is used twice`);
  return id;
}

/** `places` has each point's place in the columns, by its id. */
export function readColmapPoints(file: string, feedback: Feedback) {
  using words = new Words(file, COLMAP_CURE, feedback);
  const places = new Map<number, number>();
  const columns = Array.from({ length: 6 }, (): number[] => []);
  for (; words.hasWord(); words.nextLine()) {
    places.set(readNewId(words, places), places.size);
    for (let i = 0; i < 6; i++)
      columns[i].push(i < 3 ? words.number() : storedColour(words.number()));
    // Its error is of no use, but shows that the colour before it is whole.
    words.word();
  }
  const [x, y, z, red, green, blue] = columns.map((values) => Float64Array.from(values));
  return { places, points: { x, y, z, red, green, blue } };
}

/** Returns undefined if the file is neither a Bundler model nor the points of a COLMAP one. */
export function readSparsePoints(file: string, feedback: Feedback): SparsePoints | undefined {
  if (/^points3D\.txt$/i.test(baseName(file))) return readColmapPoints(file, feedback).points;
  const head = decodeText(readBytes(file, 0, 100), { name: file });
  const startsWithCounts = extensionOf(file) === "out" && /^\d+ +\d+\s*$/.test(head.split("\n")[0]);
  if (!startsWithCounts && !head.includes("# Bundle file")) return undefined;
  using bundler = new BundlerFile(file, feedback);
  bundler.readCameras();
  return bundler.readPoints();
}
