// Places a workflow's inputs and steps in a narrow panel: inputs at the left, steps down the right.
import type { Point } from "../../app/contract/data.ts";

/** A step, with the names of the inputs and of the earlier steps that feed it. */
export interface LinkedStep {
  name: string;
  inputs: string[];
  after: string[];
}

export interface Box {
  name: string;
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Arrow {
  from: Box;
  to: Box;
  /** The corners of its line, or with `curved` the four points of a Bézier curve. */
  points: Point[];
  curved: boolean;
}

const INPUT = { height: 18, pitch: 21, share: 0.36 };
const STEP = { height: 40, gap: 18 };
const BETWEEN_COLUMNS = 30;
const LANES = { first: 12, pitch: 6, widest: 42 };

/** Gives each arrow that passes other steps a lane that is free all along it. Short ones lie inside. */
function assignLanes(spans: [from: number, to: number][]) {
  const placed: { from: number; to: number; lane: number }[] = [];
  for (const [from, to] of spans.toSorted((a, b) => a[1] - a[0] - (b[1] - b[0]))) {
    const beside = placed.filter((other) => other.from < to && from < other.to);
    const taken = new Set(beside.map(({ lane }) => lane));
    let lane = 0;
    while (taken.has(lane)) lane++;
    placed.push({ from, to, lane });
  }
  return placed;
}

function inputArrow(from: Box, to: Box): Arrow {
  const [start, end] = [from.y + from.height / 2, to.y + to.height / 2];
  const [left, right] = [from.x + from.width, to.x];
  const points: Point[] = [
    [left, start],
    [left + 0.4 * (right - left), start],
    [left + 0.1 * (right - left), end],
    [right, end],
  ];
  return { from, to, points, curved: true };
}

/** Straight down to the next step, or else round the right side, `offset` from the boxes. */
function stepArrow(from: Box, to: Box, offset?: number): Arrow {
  const [middle, right] = [from.x + from.width / 2, from.x + from.width];
  const [start, end] = [from.y + 0.7 * from.height, to.y + 0.3 * to.height];
  const points: Point[] =
    offset === undefined
      ? [
          [middle, from.y + from.height],
          [middle, to.y],
        ]
      : [
          [right, start],
          [right + offset, start],
          [right + offset, end],
          [right, end],
        ];
  return { from, to, points, curved: false };
}

/**
 * An input stands beside the first step that it feeds. No arrow runs through a box.
 * @param linked in an order in which they can run
 */
export function layOutDiagram(linked: LinkedStep[], width: number) {
  const spans = linked.flatMap(({ after }, to) =>
    after.map((name): [number, number] => [linked.findIndex((step) => step.name === name), to]),
  );
  const passing = assignLanes(spans.filter(([from, to]) => to - from > 1));
  const lastLane = Math.max(0, ...passing.map(({ lane }) => lane));
  const pitch = Math.min(LANES.pitch, (LANES.widest - LANES.first) / lastLane);
  const offsetOf = (lane: number) => LANES.first + lane * pitch;

  const inputWidth = INPUT.share * width;
  const left = linked.some(({ inputs }) => inputs.length > 0) ? inputWidth + BETWEEN_COLUMNS : 0;
  const right = width - (passing.length > 0 ? offsetOf(lastLane) + 2 : 0);
  const inputs = new Map<string, Box>();
  const steps: Box[] = [];
  let top = 0;
  for (const step of linked) {
    const fresh = step.inputs.filter((name) => !inputs.has(name));
    const stack = (fresh.length - 1) * INPUT.pitch + INPUT.height;
    const band = Math.max(STEP.height, stack);
    fresh.forEach((name, i) => {
      const y = top + (band - stack) / 2 + i * INPUT.pitch;
      inputs.set(name, { name, x: 0, y, width: inputWidth, height: INPUT.height });
    });
    const y = top + (band - STEP.height) / 2;
    steps.push({ name: step.name, x: left, y, width: right - left, height: STEP.height });
    top += band + STEP.gap;
  }

  const arrows = [
    ...linked.flatMap((step, i) =>
      step.inputs.map((name) => inputArrow(inputs.get(name)!, steps[i])),
    ),
    ...spans
      .filter(([from, to]) => to - from === 1)
      .map(([from, to]) => stepArrow(steps[from], steps[to])),
    ...passing.map(({ from, to, lane }) => stepArrow(steps[from], steps[to], offsetOf(lane))),
  ];
  return { height: Math.max(0, top - STEP.gap), inputs: [...inputs.values()], steps, arrows };
}
