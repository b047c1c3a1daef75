// TELEMAC's SELAFIN: Fortran records, each between two counts of its bytes.
import { Refusal } from "../../common/errors.ts";
import { baseName } from "../../common/paths.ts";
import { requireFile } from "../system/files.ts";
import { decodeText } from "../text/decode.ts";
import type { MeshDataset, StepValues, MeshFile } from "./mesh-file.ts";
import {
  asReals,
  damagedFile,
  facesFromTable,
  readExactly,
  utcTime,
  warnIncomplete,
  type Warnings,
} from "./reading.ts";

const COUNTS_BYTES = 8;
const SECOND_COMPONENTS: Record<string, string | undefined> = { U: "V", X: "Y", QX: "QY" };

class Records {
  private readonly bigEndian: boolean;
  at = 0;

  constructor(private readonly path: string) {
    this.bigEndian = readExactly(path, 0, 4, "its title").readInt32BE() === 80;
  }

  private countAt(at: number, what: string): number {
    const bytes = readExactly(this.path, at, 4, what);
    return this.bigEndian ? bytes.readUInt32BE() : bytes.readUInt32LE();
  }

  nextLength(what: string): number {
    return this.countAt(this.at, what);
  }

  /** Checks both counts, and returns where the content starts. */
  skip(what: string, length = this.nextLength(what)): number {
    const start = this.at + 4;
    if (this.nextLength(what) !== length || this.countAt(start + length, what) !== length)
      throw damagedFile(
        this.path,
        `the record of ${what}, at byte ${this.at}, has the wrong length`,
      );
    this.at += length + COUNTS_BYTES;
    return start;
  }

  bytes(what: string, length: number): Buffer {
    return readExactly(this.path, this.skip(what, length), length, what);
  }

  integers(what: string, count: number): Int32Array {
    const bytes = this.bytes(what, 4 * count);
    if (this.bigEndian) bytes.swap32();
    return new Int32Array(bytes.buffer, 0, count);
  }

  reals(what: string, count: number, size: number): StepValues {
    return asReals(this.bytes(what, count * size), size, this.bigEndian);
  }
}

interface Variable {
  name: string;
  unit: string;
}

function readVariables(path: string, records: Records): Variable[] {
  const [linear, quadratic] = records.integers("the number of variables", 2);
  const text = (bytes: Buffer) =>
    decodeText(Buffer.from(bytes.filter((byte) => byte > 0)), { name: baseName(path) }).trim();
  const variables: Variable[] = [];
  for (let i = 1; i <= linear + quadratic; i++) {
    const bytes = records.bytes(`the name of variable ${i}`, 32);
    variables.push({ name: text(bytes.subarray(0, 16)), unit: text(bytes.subarray(16)) });
  }
  return variables;
}

/** Each dataset, with the variables that are its components. */
function pairVectors(variables: Variable[]): (Variable & { parts: number[] })[] {
  const words = variables.map(({ name }) => /^(?:(.*\S)\s+)?(\S*)$/s.exec(name) ?? []);
  const paired = new Set<number>();
  return variables
    .map(({ name, unit }, first) => {
      const [, rest, last] = words[first];
      const wanted = SECOND_COMPONENTS[last];
      const second = wanted
        ? words.findIndex((each) => each[1] === rest && each[2] === wanted)
        : -1;
      if (second < 0 || paired.has(second)) return { name, unit, parts: [first] };
      paired.add(second);
      const isTaken = variables.some((each) => each.name === rest);
      return { name: isTaken ? `${rest} vector` : (rest ?? name), unit, parts: [first, second] };
    })
    .filter(({ parts }) => !paired.has(parts[0]));
}

export function readSelafin(path: string, feedback: Warnings): MeshFile {
  const records = new Records(path);
  records.skip("its title", 80);
  const variables = readVariables(path, records);
  const settings = records.integers("its settings", 10);
  const referenceTime = settings[9] === 1 ? utcTime(records.integers("its date", 6)) : undefined;
  const [faces, nodes, width] = records.integers("the size of the mesh", 4);
  if (width > 4 || settings[6] > 1) {
    throw new Refusal(
      `${baseName(path)} holds a 3D mesh, and Thalweg reads 2D meshes. Choose the run's 2D results file.`,
    );
  }
  if (faces < 1 || nodes < 3 || width < 3)
    throw damagedFile(path, `it states ${faces} faces of ${width} corners, and ${nodes} nodes`);
  const table = records.integers("the faces", faces * width);
  records.skip("the boundary numbers");
  // The title has a tag for double precision, but not every program sets it.
  const size = records.nextLength("the x coordinates") === 8 * nodes ? 8 : 4;
  const coordinates = (axis: string, origin: number) => {
    const values = new Float64Array(records.reals(`the ${axis} coordinates`, nodes, size));
    for (let node = 0; node < nodes; node++) values[node] += origin;
    return values;
  };
  const geometry = {
    x: coordinates("x", settings[2]),
    y: coordinates("y", settings[3]),
    ...facesFromTable(path, table, { width, first: 1, nodes }),
  };

  const start = records.at;
  const timeBytes = size + COUNTS_BYTES;
  const variableBytes = nodes * size + COUNTS_BYTES;
  const stepBytes = timeBytes + variables.length * variableBytes;
  const remaining = requireFile(path).size - start;
  const times = Array.from({ length: Math.floor(remaining / stepBytes) }, (_, step) => {
    records.at = start + step * stepBytes;
    return records.reals(`the time of step ${step + 1}`, 1, size)[0];
  });
  if (remaining % stepBytes > 8) warnIncomplete(path, times.length, feedback);

  const datasets = pairVectors(variables).map(({ name, unit, parts }): MeshDataset => ({
    name,
    location: "node",
    kind: parts.length > 1 ? "vector" : "scalar",
    unit,
    times,
    read: (step) => ({
      components: parts.map((variable) => {
        records.at = start + step * stepBytes + timeBytes + variable * variableBytes;
        return records.reals(`${name} in step ${step + 1}`, nodes, size);
      }),
    }),
  }));
  return { format: "selafin", geometry, crs: null, referenceTime, datasets };
}
