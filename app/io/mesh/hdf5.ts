// HDF5 through h5wasm, which reads only the requested part of a file from disk.
import nodePath from "node:path";
import type * as H5 from "h5wasm/node";
import { Refusal } from "../../common/errors.ts";
import { baseName } from "../../common/paths.ts";
import { GdalNotLoaded } from "../gdal.ts";
import { requireFile } from "../system/files.ts";
import type { StepValues } from "./mesh-file.ts";
import { damagedFile, LARGEST_ARRAY_BYTES } from "./reading.ts";

export type Attributes = Record<string, string | number | undefined>;

/** More than deflate can achieve, so a larger array has a damaged size. */
const GREATEST_COMPRESSION = 2000;

let library: Promise<typeof H5> | undefined;

async function loadLibrary(): Promise<typeof H5> {
  const h5 = await import("h5wasm/node");
  // Otherwise a read that fails prints its error, and returns whatever was in memory.
  (await h5.ready).activate_throwing_error_handler();
  return h5;
}

export const openHdf5 = async (path: string): Promise<Hdf5> =>
  new Hdf5(path, await (library ??= loadLibrary()));

function firstValue(value: unknown): string | number | undefined {
  if (typeof value === "string") return value.replace(/\0.*/s, "").trim();
  if (typeof value === "number" || typeof value === "bigint") return Number(value);
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  return isList ? firstValue((value as unknown[])[0]) : undefined;
}

/** Places in the file are paths from its root, which is "". */
export class Hdf5 {
  private file?: H5.File;

  constructor(
    readonly path: string,
    private readonly h5: typeof H5,
  ) {}

  /**
   * Keeps the file open during an action, and no longer. HDF5 takes two open files of the same
   * inode for one, and Windows' file numbers are too long to reach it unrounded.
   */
  whileOpen<T>(action: (file: H5.File) => T, place = ""): T {
    const isOutermost = !this.file;
    if (isOutermost) requireFile(this.path);
    try {
      // h5wasm cuts a path to 255 characters between forward slashes, which Windows accepts too.
      this.file ??= new this.h5.File(
        nodePath.resolve(this.path).replaceAll(nodePath.sep, "/"),
        "r",
      );
      if (this.file.file_id < 0) throw new Error("not opened");
      return action(this.file);
    } catch (error) {
      if (error instanceof Refusal || error instanceof GdalNotLoaded) throw error;
      throw damagedFile(this.path, `${place || "its HDF5 structure"} cannot be read`);
    } finally {
      if (isOutermost) this.close();
    }
  }

  private close(): void {
    const { file } = this;
    this.file = undefined;
    try {
      file?.close();
    } catch {
      // Nothing was written, and the read has reported whatever is wrong with the file.
    }
  }

  private entity<T>(place: string, action: (entity: H5.Entity | null) => T): T {
    return this.whileOpen((file) => action(place ? file.get(place) : file), place);
  }

  private array<T>(place: string, action: (array: H5.Dataset) => T): T {
    return this.entity(place, (entity) => {
      if (entity instanceof this.h5.Dataset) return action(entity);
      throw damagedFile(this.path, `it lacks the array ${place}`);
    });
  }

  /** The names in a group. Anything else has none. */
  children(place: string): string[] {
    return this.entity(place, (entity) => (entity instanceof this.h5.Group ? entity.keys() : []));
  }

  has(place: string): boolean {
    const names = place.split("/").filter(Boolean);
    return names.every((name, depth) =>
      this.children(names.slice(0, depth).join("/")).includes(name),
    );
  }

  /** Empty for a group, and for a single value. */
  shape(place: string): number[] {
    return this.entity(place, (entity) =>
      entity instanceof this.h5.Dataset ? (entity.shape ?? []) : [],
    );
  }

  holdsNumbers(place: string): boolean {
    return this.entity(
      place,
      (entity) => entity instanceof this.h5.Dataset && entity.metadata.type <= 1,
    );
  }

  /** Numbers and texts only. Of a list, the first. */
  attributes(place: string): Attributes {
    return this.entity(place, (entity) => {
      if (!entity || !("attrs" in entity)) return {};
      // HDF5's classes of type: integer, float, time, string, and then those that are composed.
      const plain = Object.entries(entity.attrs).filter(([, { metadata }]) => metadata.type <= 3);
      return Object.fromEntries(plain.map(([name, { value }]) => [name, firstValue(value)]));
    });
  }

  /** The name of the NetCDF dimension along each axis, where one is attached. */
  dimensions(place: string): (string | undefined)[] {
    return this.array(place, (array) =>
      (array.shape ?? []).map((_, axis) => array.get_attached_scales(axis)[0]?.split("/").at(-1)),
    );
  }

  private values(array: H5.Dataset, row?: number) {
    const shape = array.shape ?? [];
    if (row !== undefined && !(row < shape[0]))
      throw damagedFile(this.path, `${array.path} lacks step ${row + 1}`);
    const bytes = shape
      .slice(row === undefined ? 0 : 1)
      .reduce((a, b) => a * b, array.metadata.size);
    if (bytes > GREATEST_COMPRESSION * requireFile(this.path).size)
      throw damagedFile(this.path, `${array.path} has an impossible size`);
    if (bytes > LARGEST_ARRAY_BYTES) {
      throw new Refusal(
        `${baseName(this.path)} is too large: ${array.path} takes over 1 GB. Write the results for a part of the model.`,
      );
    }
    if (bytes === 0) return new Float64Array();
    return row === undefined ? array.value : array.slice([[row, row + 1]]);
  }

  /** A whole array, or one row along its first axis. */
  numbers(place: string, row?: number): StepValues {
    return this.array(place, (array) => {
      const values = this.values(array, row);
      if (values instanceof Float32Array || values instanceof Float64Array) return values;
      if (values instanceof BigInt64Array || values instanceof BigUint64Array)
        return Float64Array.from(values as Iterable<bigint>, Number);
      if (ArrayBuffer.isView(values)) return new Float64Array(values);
      throw damagedFile(this.path, `${place} holds no numbers`);
    });
  }

  /** An array that must have so many rows, and at least so many columns. */
  table(
    place: string,
    least: number,
    rows?: number,
  ): { values: StepValues; columns: number; rows: number } {
    const [length, columns = 1, ...more] = this.shape(place);
    if (length === undefined || more.length > 0 || columns < least || length !== (rows ?? length))
      throw damagedFile(this.path, `${place} has the wrong size`);
    return { values: this.numbers(place), columns, rows: length };
  }

  /** A list of texts, or one field of a compound table. */
  texts(place: string, field?: string): string[] {
    return this.array(place, (array) => {
      const members = array.metadata.compound_type?.members;
      const index = members?.findIndex(({ name }) => name === field) ?? 0;
      const rows = this.values(array);
      return (Array.isArray(rows) ? rows : [rows]).map((row) =>
        String(firstValue(Array.isArray(row) ? row[index] : row) ?? ""),
      );
    });
  }
}
