// Leica's PTX: one scan after another, each with its size, its pose and a line for every pulse.
import type { Feedback } from "../../common/feedback.ts";
import { Words } from "../text/words.ts";
import { RGB } from "./attributes.ts";
import { RowSpool } from "./spool.ts";

const CURE = "Export the scan again, as PTX, LAS or LAZ.";
/** PTX has intensities from 0 to 1, and colours of 8 bits. LAS has 16 bits for both. */
const INTENSITY_SCALE = 65_535;
const COLOUR_SCALE = 257;

function readLine(words: Words, count: number): number[] {
  if (!words.hasWord()) throw words.refusal("the file is truncated inside the header of a scan");
  const numbers = Array.from({ length: count }, () => words.number());
  if (words.hasWordInLine()) throw words.refusal("this is not the header of a PTX scan");
  return numbers;
}

/** `matrix` takes a row vector from the scanner's frame to the survey's. */
function readHeader(words: Words): { pulses: number; matrix: number[] } {
  const [columns, rows] = [...readLine(words, 1), ...readLine(words, 1)];
  if (![columns, rows].every((count) => Number.isInteger(count) && count >= 0)) {
    throw words.refusal(`a scan cannot have ${columns} × ${rows} pulses`);
  }
  // The scanner's position and axes, which the matrix repeats.
  for (let line = 0; line < 4; line++) readLine(words, 3);
  const matrix = [0, 1, 2, 3].flatMap(() => readLine(words, 4));
  if ([3, 7, 11].some((k) => Math.abs(matrix[k]) > 1e-6))
    throw words.refusal("the scan's matrix has its shift in the last column, and not the last row");
  return { pulses: columns * rows, matrix };
}

/** The spool holds x, y, z and `others`. Scans are numbered from 1 in `point_source_id`. */
export function readPtx(path: string, feedback: Feedback): { spool: RowSpool; others: string[] } {
  using words = new Words(path, CURE, feedback);
  const spool = new RowSpool();
  const row = new Float64Array(8);
  let hasColour = false;
  for (let scan = 1; scan === 1 || words.hasWord(); scan++) {
    const { pulses, matrix } = readHeader(words);
    row[4] = scan;
    for (let pulse = 0; pulse < pulses; pulse++) {
      if (!words.hasWord()) {
        throw words.refusal(`scan ${scan} is truncated after ${pulse} of its ${pulses} pulses`);
      }
      const [x, y, z] = [words.number(), words.number(), words.number()];
      row[3] = Math.round(INTENSITY_SCALE * words.number());
      const isColoured = words.hasWordInLine();
      for (let k = 5; k < 8; k++) row[k] = isColoured ? COLOUR_SCALE * words.number() : 0;
      // Some writers add normals.
      words.nextLine();
      const hasReturn = x !== 0 || y !== 0 || z !== 0;
      if (!hasReturn) continue;
      for (let k = 0; k < 3; k++)
        row[k] = x * matrix[k] + y * matrix[4 + k] + z * matrix[8 + k] + matrix[12 + k];
      hasColour ||= isColoured;
      spool.addRow(row);
    }
  }
  return { spool, others: ["intensity", "point_source_id", ...(hasColour ? RGB : [])] };
}
