// A network of lines, and the path of least cost through it (Dijkstra 1959).
import Flatbush from "flatbush";
import FlatQueue from "flatqueue";
import type { Position } from "../../../contract/geometry.ts";

export interface Line {
  vertices: Position[];
  /** Its cost for each unit of length. */
  factor: number;
}

export interface NetworkOptions {
  /** Whether lines also join at inner vertices that they share. */
  junctions: "vertices" | "ends";
  /** Line ends this close are joined. It is a length, as `distance` gives it. */
  tolerance: number;
  /** Coordinates this close are equal. */
  epsilon: number;
  distance(a: Position, b: Position): number;
  /** The most map units that a length can span near a position. By default the length itself. */
  reach?(length: number, near: Position): number;
}

interface Edge {
  from: number;
  to: number;
  vertices: Position[];
  length: number;
  cost: number;
}

export interface Network {
  /** Numbered as they first appear, line by line and from first vertex to last. */
  nodes: Position[];
  edges: Edge[];
}

/** For each position, the first earlier unmoved one that is in reach and accepted, or else itself. */
function snap(
  positions: Position[],
  reachOf: (position: Position) => number,
  accept: (a: Position, b: Position) => boolean = () => true,
): Int32Array {
  const index = new Flatbush(positions.length);
  for (const [x, y] of positions) index.add(x, y);
  index.finish();
  const targets = new Int32Array(positions.length).fill(-1);
  positions.forEach((position, i) => {
    if (targets[i] >= 0) return;
    targets[i] = i;
    const [x, y] = position;
    const reach = reachOf(position);
    for (const other of index.search(x - reach, y - reach, x + reach, y + reach)) {
      if (targets[other] < 0 && accept(position, positions[other])) targets[other] = i;
    }
  });
  return targets;
}

function withEndsJoined(lines: Line[], options: NetworkOptions): Position[][] {
  const { tolerance, epsilon, distance, reach = (length) => length } = options;
  const ends = lines.flatMap(({ vertices }) => [vertices[0], vertices[vertices.length - 1]]);
  const targets = snap(
    ends,
    (end) => reach(tolerance, end) + epsilon,
    (a, b) => distance(a, b) <= tolerance + epsilon,
  );
  return lines.map(({ vertices }, i) =>
    vertices.with(0, ends[targets[2 * i]]).with(-1, ends[targets[2 * i + 1]]),
  );
}

/** There must be a line, and each must have two vertices. Lines that merely cross do not join. */
export function buildNetwork(lines: Line[], options: NetworkOptions): Network {
  const joined = withEndsJoined(lines, options);
  const places = snap(joined.flat(), () => options.epsilon);
  const occurrences = new Uint32Array(places.length);
  for (const place of places) occurrences[place]++;

  const network: Network = { nodes: [], edges: [] };
  const numbers = new Int32Array(places.length).fill(-1);
  let counted = 0;
  joined.forEach((vertices, line) => {
    let [from, start, length] = [-1, 0, 0];
    vertices.forEach((vertex, i) => {
      const place = places[counted++];
      if (i > 0) length += options.distance(vertices[i - 1], vertex);
      const isEnd = i === 0 || i === vertices.length - 1;
      if (!isEnd && (options.junctions === "ends" || occurrences[place] < 2)) return;
      if (numbers[place] < 0) numbers[place] = network.nodes.push(vertex) - 1;
      const [to, cost] = [numbers[place], length * lines[line].factor];
      if (i > 0)
        network.edges.push({ from, to, vertices: vertices.slice(start, i + 1), length, cost });
      [from, start, length] = [to, i, 0];
    });
  });
  return network;
}

export interface Path {
  /** From start to end. */
  vertices: Position[];
  length: number;
  cost: number;
}

/** Undefined if the two nodes are not connected. Every edge runs both ways. */
export function cheapestPath(
  { nodes, edges }: Network,
  start: number,
  end: number,
): Path | undefined {
  const edgesAt = nodes.map((): Edge[] => []);
  for (const edge of edges) for (const node of [edge.from, edge.to]) edgesAt[node].push(edge);
  const otherEnd = (edge: Edge, node: number) => (edge.from === node ? edge.to : edge.from);

  // Searching from the end leaves each node with the edge that leads on towards it.
  const costs = new Float64Array(nodes.length).fill(Infinity);
  const onward = new Array<Edge>(nodes.length);
  const settled = new Uint8Array(nodes.length);
  const queue = new FlatQueue<number>();
  costs[end] = 0;
  for (let node: number | undefined = end; node !== start; node = queue.pop()) {
    if (node === undefined) return undefined;
    if (settled[node]) continue;
    settled[node] = 1;
    for (const edge of edgesAt[node]) {
      const next = otherEnd(edge, node);
      if (costs[node] + edge.cost >= costs[next]) continue;
      costs[next] = costs[node] + edge.cost;
      onward[next] = edge;
      queue.push(next, costs[next]);
    }
  }

  const path: Path = { vertices: [nodes[start]], length: 0, cost: costs[start] };
  for (let node = start; node !== end; node = otherEnd(onward[node], node)) {
    const { from, vertices, length } = onward[node];
    for (const vertex of (from === node ? vertices : vertices.toReversed()).slice(1))
      path.vertices.push(vertex);
    path.length += length;
  }
  return path;
}
