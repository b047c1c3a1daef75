// Results of a 2dm in HDF5.
import type { Hdf5 } from "./hdf5.ts";
import { column, damagedFile, warnIncomplete, type Warnings } from "./reading.ts";
import { secondsPerUnit, type ResultArrays } from "./results.ts";

/** Links can lead in a circle. */
const DEEPEST = 8;

function readGroup(file: Hdf5, groups: string[], feedback: Warnings): ResultArrays {
  const place = groups.join("/");
  const { TimeUnits = "", DatasetUnits = "", Reftime } = file.attributes(place);
  const [rows, length, columns = 1] = file.shape(`${place}/Values`);
  if (length === undefined) throw damagedFile(file.path, `${place}/Values has the wrong size`);
  const [flagRows = rows, flagCount = 0] = file.has(`${place}/Active`)
    ? file.shape(`${place}/Active`)
    : [];
  const stated = file.numbers(`${place}/Times`);
  const steps = Math.min(rows, flagRows, stated.length);
  if (steps < Math.max(rows, stated.length)) warnIncomplete(file.path, steps, feedback);
  const seconds = secondsPerUnit(file.path, String(TimeUnits));
  const isInFolder = groups.length >= 3 && groups.at(-2)!.toLowerCase() !== "temporal";
  return {
    name: groups.slice(isInFolder ? -2 : -1).join("/"),
    kind: columns > 1 ? "vector" : "scalar",
    unit: String(DatasetUnits),
    length,
    flagCount,
    times: Array.from(stated.subarray(0, steps), (time) => time * seconds),
    julianDay: typeof Reftime === "number" ? Reftime : undefined,
    read: (step) =>
      file.whileOpen(() => {
        const values = file.numbers(`${place}/Values`, step);
        return {
          components:
            columns > 1 ? [column(values, columns, 0), column(values, columns, 1)] : [values],
          flags: flagCount > 0 ? file.numbers(`${place}/Active`, step) : undefined,
        };
      }),
  };
}

export function readXmdf(file: Hdf5, feedback: Warnings): ResultArrays[] {
  const search = (groups: string[]): ResultArrays[] => {
    const names = file.children(groups.join("/"));
    const isDataset = ["Times", "Values"].every(
      (name) => names.includes(name) && file.holdsNumbers([...groups, name].join("/")),
    );
    if (isDataset) return [readGroup(file, groups, feedback)];
    return groups.length < DEEPEST ? names.flatMap((name) => search([...groups, name])) : [];
  };
  return file.whileOpen(() => search([]));
}
