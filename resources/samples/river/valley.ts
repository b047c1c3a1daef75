// A made-up valley with a meandering river, whose bends move outwards and downstream over time.
// Positions are in metres east and north of the valley's south-west corner.
import type { Point } from "../../../app/contract/data.ts";
import { Random } from "../../../app/math/statistics/random.ts";

export const [WIDTH, HEIGHT] = [1700, 1100];
export const HALF_WIDTH = 23;
/** The river shapes the ground up to this far from its centre line. */
export const REACH = 84;

const STEP = 4;
const WAVELENGTH = 1040;
const VALLEY_SLOPE = 0.0012;

export interface Station {
  x: number;
  y: number;
  heading: number;
  /** Positive in a bend to the left, and about 1 in the tightest. */
  bend: number;
}

export const smoothStep = (from: number, to: number, value: number) => {
  const share = Math.max(0, Math.min(1, (value - from) / (to - from)));
  return share * share * (3 - 2 * share);
};

export const bump = (distance: number, width: number) => Math.exp(-((distance / width) ** 2));

const random = new Random(7);
const LATTICE = Float64Array.from({ length: 64 * 64 }, () => 2 * random.uniform() - 1);

const latticeAt = (i: number, j: number) => LATTICE[(j & 63) * 64 + (i & 63)];
const mix = (from: number, to: number, share: number) => from + share * (to - from);

/** Smooth noise from -1 to 1, with hills about `size` metres across. */
export function noise(x: number, y: number, size: number): number {
  // The lattice is turned, so that its rows do not show as lines across the map.
  const u = (0.8 * x + 0.6 * y) / size + size;
  const v = (0.8 * y - 0.6 * x) / size;
  const i = Math.floor(u);
  const j = Math.floor(v);
  const across = smoothStep(0, 1, u - i);
  const south = mix(latticeAt(i, j), latticeAt(i + 1, j), across);
  const north = mix(latticeAt(i, j + 1), latticeAt(i + 1, j + 1), across);
  return mix(south, north, smoothStep(0, 1, v - j));
}

/** A sine-generated curve (Langbein and Leopold 1966), skewed, with bends of changing size. */
function headingAt(distance: number): number {
  const phase = (2 * Math.PI * distance) / WAVELENGTH + 0.4 * Math.sin(distance / 420);
  const swing = 1.5 + 0.22 * Math.sin(distance / 330 + 3.3);
  return swing * Math.sin(phase) + 0.07 * Math.cos(3 * phase);
}

function centreLine(): Station[] {
  const stations: Station[] = [];
  for (let [x, y] = [-200, 390]; x < WIDTH + 200;) {
    const distance = stations.length * STEP;
    const heading = headingAt(distance);
    stations.push({ x, y, heading, bend: (95 * (headingAt(distance + STEP) - heading)) / STEP });
    x += STEP * Math.cos(heading);
    y += STEP * Math.sin(heading);
  }
  return stations;
}

export const STATIONS = centreLine();

const stationAt = (place: number) =>
  STATIONS[Math.max(0, Math.min(STATIONS.length - 1, Math.floor(place)))];

function bendAt(along: number): number {
  const place = along / STEP;
  return mix(stationAt(place).bend, stationAt(place + 1).bend, place - Math.floor(place));
}

export const RIVER_LENGTH = STATIONS.length * STEP;

/** The position so far along the centre line, and so far to its left. */
export function placeOf(along: number, left: number): Point {
  const { x, y, heading } = stationAt(along / STEP);
  const [ahead, cos, sin] = [along % STEP, Math.cos(heading), Math.sin(heading)];
  return [x + ahead * cos - left * sin, y + ahead * sin + left * cos];
}

/** For the centre of each cell, from the north-west: the inverse of `placeOf`, near the river. */
export function riverCoordinates(cellSize: number, [movedEast, movedNorth] = [0, 0]) {
  const [columns, rows] = [WIDTH / cellSize, HEIGHT / cellSize];
  const [along, left] = [0, 1].map(() => new Float64Array(columns * rows).fill(Infinity));
  const nearest = along.slice();
  const span = (centre: number, count: number) => [
    Math.max(0, Math.floor((centre - REACH) / cellSize)),
    Math.min(count, Math.ceil((centre + REACH) / cellSize)),
  ];
  STATIONS.forEach((station, index) => {
    const { heading } = station;
    const [x, y] = [station.x + movedEast, station.y + movedNorth];
    const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
    const [[west, east], [north, south]] = [span(x, columns), span(HEIGHT - y, rows)];
    for (let row = north; row < south; row++) {
      for (let column = west, i = row * columns + west; column < east; column++, i++) {
        const dx = (column + 0.5) * cellSize - x;
        const dy = HEIGHT - (row + 0.5) * cellSize - y;
        const squared = dx * dx + dy * dy;
        if (squared >= nearest[i] || squared > REACH * REACH) continue;
        nearest[i] = squared;
        along[i] = index * STEP + dx * cos + dy * sin;
        left[i] = dy * cos - dx * sin;
      }
    }
  });
  return { along, left };
}

/** The floodplain, with an old cut-off bend, between two terraces. */
export function groundAt(x: number, y: number): number {
  const rough = noise(x, y, 37);
  const side = Math.abs(y - HEIGHT / 2) + 55 * noise(x, y, 260) + 16 * noise(x, y, 70) + 5 * rough;
  const terraces =
    2.2 * smoothStep(345, 372, side) +
    2.6 * smoothStep(440, 490, side) +
    smoothStep(430, 640, side) * (3 + 0.8 * noise(x, y, 90));
  const fromOxbow = Math.sqrt((x - 890) ** 2 + 0.8 * (y - 760) ** 2) - 85 + 3 * rough;
  const oxbow = -1.5 * bump(fromOxbow, 15) * smoothStep(690, 790, y);
  const ripples = 0.25 * noise(x, y, 130) + 0.08 * rough + 0.03 * noise(x, y, 11);
  return 412 - VALLEY_SLOPE * x + terraces + oxbow + ripples;
}

/** What the river adds to the ground. `age` is 0 at the first survey and 1 at the second. */
export function channelAt(along: number, left: number, age: number): number {
  if (!(Math.abs(left) < REACH)) return 0;
  // Banks wear fastest a little downstream of the tightest part of a bend.
  const across = left + age * 13 * bendAt(along - 45);
  const bend = bendAt(along - 20 - 15 * age);
  const inward = across * Math.tanh(3 * bend);
  // The outer bank is a cliff, and the inner one a long bar.
  const bank = 7 + 15 * smoothStep(0, 14, inward);
  const wet = 1 - smoothStep(HALF_WIDTH - bank, HALF_WIDTH + bank / 2, Math.abs(across));
  const pool = 1 + 0.25 * Math.abs(bend) - 0.3 * bend * Math.tanh(across / 14);
  const bars = 0.4 * noise(along / 2.5 - 14 * age, across, 17);
  const scrolls =
    0.2 *
    Math.sin(Math.abs(left) / 2.1 + 1.5 * noise(along, 0, 150)) *
    smoothStep(0, 22, left * bend) *
    (1 - smoothStep(55, REACH, Math.abs(left)));
  return wet * (bars - 2.9 * pool - 0.12 * age) + (1 - wet) * scrolls;
}
