// The river network of a model: its segments, what flows into what, and its two maps.
import { counted } from "../../../common/numbers.ts";
import { Refusal } from "../../../common/errors.ts";
import { linesOf } from "../../../math/geometry/geometry.ts";
import { fillDepressions } from "../../../math/grid/drainage.ts";
import { paintDirections } from "../layers/shapes.ts";
import { mouthsOf, orientRivers, SUSPECT_RISE_M } from "./river-direction.ts";
import {
  cutAtJunctions,
  firstCell,
  isStub,
  lastCell,
  riverLine,
  type RiverLine,
} from "./river-lines.ts";
import type { LayerOf, Site } from "./site.ts";

const MAX_SEGMENTS = 32_767;
const LISTED = 20;

export interface Segment extends RiverLine {
  number: number;
  /** 1 for a source, else one more than the highest that flows in. */
  rank: number;
  shreve: number;
  /** The segments that it flows into, which share its load equally. */
  next: Segment[];
  /** By the number of each segment upstream, the part of its load that arrives here. */
  upstream: Map<number, number>;
  /** In the map of numbers. */
  cells: number;
}

export interface RiverNetwork {
  /** By number. */
  segments: Segment[];
  /** The segment's number on each river cell, and 0 on all others. */
  numbers: Int16Array;
  directions: Uint8Array;
}

const listOf = (numbers: number[]) =>
  numbers.slice(0, LISTED).join(", ") + (numbers.length > LISTED ? ", …" : "");

function orientedLines(site: Site, layer: LayerOf<"rivers">, dtm: Float32Array) {
  const { grid, params, feedback } = site;
  const mayTurn = params.riverDirection === "downhill";
  const drawn = layer.shapes.flatMap(({ geometry, position }) =>
    linesOf(geometry).map((line) => riverLine(grid, line, position)),
  );
  const heights = fillDepressions(grid, new Float64Array(dtm));
  const oriented = orientRivers(cutAtJunctions(grid, drawn, mayTurn), heights, mayTurn);
  const uphill = [...new Set(oriented.uphill.map(({ feature }) => feature))].sort((a, b) => a - b);
  if (uphill.length > 0) {
    const cure = mayTurn
      ? "They lead to the lowest end of their network: check that they are joined to the right lines."
      : 'Reverse the lines, or let the rivers flow downhill ("riverDirection").';
    feedback.warn(
      `In ${layer.name}, ${counted(uphill.length, "river runs", "rivers run")} uphill by over ${SUSPECT_RISE_M} m (feature ${listOf(uphill)}). ${cure}`,
    );
  }
  return oriented;
}

/** Of the segments that a loop holds up, those that lead back into one. */
function inLoops(stuck: Segment[]): Segment[] {
  const left = new Set(stuck);
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const segment of left)
      if (!segment.next.some((next) => left.has(next))) left.delete(segment);
  }
  return [...left];
}

/** Links the segments, and passes rank, magnitude (Shreve 1966) and shares down from the sources. */
function connect(segments: Segment[], name: string): void {
  const starting = new Map<number, Segment[]>();
  for (const segment of segments) {
    starting.set(firstCell(segment), [...(starting.get(firstCell(segment)) ?? []), segment]);
  }
  const awaited = new Map(segments.map((segment) => [segment, 0]));
  for (const segment of segments) {
    segment.next = starting.get(lastCell(segment)) ?? [];
    for (const next of segment.next) awaited.set(next, awaited.get(next)! + 1);
  }

  const ready = segments.filter((segment) => awaited.get(segment) === 0);
  for (const segment of ready) {
    segment.shreve ||= 1;
    const share = 1 / segment.next.length;
    for (const next of segment.next) {
      next.rank = Math.max(next.rank, segment.rank + 1);
      next.shreve += segment.shreve;
      next.upstream.set(segment.number, (next.upstream.get(segment.number) ?? 0) + share);
      for (const [number, part] of segment.upstream) {
        next.upstream.set(number, (next.upstream.get(number) ?? 0) + part * share);
      }
      awaited.set(next, awaited.get(next)! - 1);
      if (awaited.get(next) === 0) ready.push(next);
    }
  }
  if (ready.length === segments.length) return;
  const loop = inLoops(segments.filter((segment) => awaited.get(segment)! > 0));
  const [x, y] = loop[0].line[0].map(Math.round);
  throw new Refusal(
    `The rivers of ${name} flow in a loop, through the segments ${listOf(loop.map(({ number }) => number))}, near ${x}, ${y}. ` +
      'Reverse or remove one of its lines, or let the rivers flow downhill ("riverDirection").',
    "rivers",
  );
}

function paint(site: Site, segments: Segment[]): RiverNetwork {
  const numbers = new Int16Array(site.length);
  const directions = new Uint8Array(site.length);
  for (const segment of segments.toSorted((a, b) => a.rank - b.rank)) {
    paintDirections(directions, segment.walk);
    // A junction belongs to the segment that leaves it.
    for (const cell of segment.walk.slice(0, -1)) numbers[cell] = segment.number;
    numbers[lastCell(segment)] ||= segment.number;
  }
  for (const cell of segments.flatMap(({ walk }) => walk)) {
    if (!site.domain[cell]) numbers[cell] = directions[cell] = 0;
  }
  for (const segment of segments) {
    segment.cells = new Set(segment.walk.filter((cell) => numbers[cell] === segment.number)).size;
  }
  return { segments, numbers, directions };
}

/** Undefined if no cell is river. */
export function buildRivers(site: Site, layer: LayerOf<"rivers"> | undefined, dtm: Float32Array) {
  const { lines = [], reversedLines = 0 } = layer ? orientedLines(site, layer, dtm) : {};
  if (lines.length > MAX_SEGMENTS) {
    throw new Refusal(
      `${layer!.name} makes ${lines.length} segments, and a model can have ${MAX_SEGMENTS}. Leave out the smallest streams, or join the lines between junctions.`,
      "rivers",
    );
  }
  const segments = lines.flatMap((river, i): Segment[] =>
    isStub(river)
      ? []
      : [{ ...river, number: i + 1, rank: 1, shreve: 0, next: [], upstream: new Map(), cells: 0 }],
  );
  if (layer) connect(segments, layer.name);
  const network = paint(site, segments);
  const mouths = mouthsOf(segments).length;
  if (mouths > 1 && !site.params.outlets) {
    site.feedback.warn(
      `The rivers of ${layer!.name} have ${mouths} mouths, so the model's outlet receives only part of the load. ` +
        'The sediment that reaches all rivers is still counted. Join the lines, or mark each mouth ("outlets").',
    );
  }
  if (segments.some(({ cells }) => cells > 0)) return { ...network, reversedLines, mouths };
  site.feedback.warn(
    "The model has no river cell, so river routing is off and no sediment reaches a river. " +
      'Add rivers: "Delineate a catchment" finds them from the terrain.',
  );
  return undefined;
}
