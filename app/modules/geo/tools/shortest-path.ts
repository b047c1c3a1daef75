import { VECTOR_FILLS, vectorParams } from "../../../sdk/common-params.ts";
import type { Point } from "../../../contract/data.ts";
import { stem } from "../../../common/paths.ts";
import { inColour } from "../../../graphics/styles.ts";
import { Refusal } from "../../../common/errors.ts";
import type { Attributes, Feature, Position } from "../../../contract/geometry.ts";
import { p, type Parsed } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { vectorInput } from "../../../sdk/inputs/vector.ts";
import { epsilonOf, isGeographic } from "../../../io/crs/crs.ts";
import { Ruler } from "../../../io/crs/measure.ts";
import { writeVector, type VectorLayer } from "../../../io/vector/index.ts";
import { linesOf } from "../../../math/geometry/geometry.ts";
import { buildNetwork, cheapestPath, type Line } from "../methods/network.ts";
import { inputLayer } from "../survey-points.ts";

const place = (label: string) =>
  p.point({
    label,
    help: "It is moved to the nearest node of the network.",
    of: "lines",
    optional: true,
  });
const node = (label: string) =>
  p.integer({
    label,
    help: "A number from the nodes of an earlier run, in place of a position.",
    min: 0,
    optional: true,
    advanced: true,
  });

const params = {
  lines: vectorInput({
    label: "Network",
    help: "Lines such as channels or paths. All can be followed both ways.",
    geometry: "line",
    needs: { map: "measured" },
    fills: VECTOR_FILLS,
  }),
  start: place("Start"),
  end: place("End"),
  tolerance: p.number({
    label: "Join ends within",
    help: "Closes small gaps between the ends of lines. In a geographic CRS it is in metres.",
    unit: "map units",
    min: 0,
    default: 0,
  }),
  costField: p.field({
    label: "Cost factor",
    help: "A field, above 0, by which each line's length is multiplied.",
    of: "lines",
    numeric: true,
    optional: true,
    advanced: true,
  }),
  junctions: p.choice({
    label: "Lines join",
    help: "Lines that merely cross never join.",
    options: { vertices: "At every shared vertex", ends: "Only at their ends" },
    default: "vertices",
    advanced: true,
  }),
  startNode: node("Start node"),
  endNode: node("End node"),
  ...vectorParams("lines"),
};
type Params = Parsed<typeof params>;

/** No degree of latitude is shorter. */
const METRES_PER_DEGREE = 110_000;

function readLines(layer: VectorLayer, costField?: string): Line[] {
  const field = costField && layer.field(costField, { numeric: true, parameter: "costField" }).name;
  const lines: Line[] = [];
  for (const { geometry, attributes, index } of layer.features()) {
    const factor = field ? Number(attributes[field]) : 1;
    for (const vertices of linesOf(geometry).filter((line) => line.length > 1)) {
      if (!(factor > 0)) {
        throw new Refusal(
          `${layer.name}, feature ${index + 1}: the cost factor "${field}" is ${attributes[field!] ?? "empty"}. Give every line a factor above 0.`,
          "costField",
        );
      }
      lines.push({ vertices, factor });
    }
  }
  if (lines.length > 0) return lines;
  throw new Refusal(`${layer.name} holds no lines. Choose a layer of lines.`, "lines");
}

function findNode(side: "start" | "end", given: Params, nodes: Position[], ruler: Ruler) {
  const [position, number] = [given[side], given[`${side}Node`]];
  if (position && number === undefined) {
    const distances = nodes.map((node) => ruler.distance(position, node));
    const node = distances.reduce(
      (best, distance, i) => (distance < distances[best] ? i : best),
      0,
    );
    if (Number.isFinite(distances[node])) return { node, distance: distances[node] };
    throw new Refusal(
      `The ${side} is not a longitude and a latitude. Give it in the CRS of the lines.`,
      side,
    );
  }
  if (position || number === undefined) {
    throw new Refusal(
      `Give the ${side} either as a position ("${side}") or as a node ("${side}Node").`,
      side,
    );
  }
  if (number < nodes.length) return { node: number, distance: 0 };
  throw new Refusal(
    `There is no node ${number}. Choose one from 0 to ${nodes.length - 1}.`,
    `${side}Node`,
  );
}

function findPath(given: Params) {
  const layer = given.lines;
  const { crs, name } = layer;
  const ruler = new Ruler(crs);
  const inDegrees = (metres: number, [, latitude]: Position) =>
    metres / (METRES_PER_DEGREE * Math.cos((latitude * Math.PI) / 180));
  const network = buildNetwork(readLines(layer, given.costField), {
    ...given,
    epsilon: epsilonOf(crs),
    distance: (a, b) => ruler.distance(a, b),
    reach: isGeographic(crs) ? inDegrees : undefined,
  });
  const { nodes } = network;
  const [start, end] = [
    findNode("start", given, nodes, ruler),
    findNode("end", given, nodes, ruler),
  ];
  if (start.node === end.node) {
    throw new Refusal(
      `The start and the end are the same node (${end.node}). Choose places further apart.`,
      "end",
    );
  }
  const path = cheapestPath(network, start.node, end.node);
  if (path) return { name, crs, unit: ruler.lengthUnit, nodes, start, end, path };
  throw new Refusal(
    `The start (node ${start.node}) and the end (node ${end.node}) are not connected in ${name}. ` +
      "If there are small gaps between its lines, raise the tolerance within which ends are joined.",
    "tolerance",
  );
}

const pointFeature = (coordinates: Position, attributes: Attributes): Feature => ({
  geometry: { type: "Point", coordinates },
  attributes,
});
export const shortestPath = defineTool({
  id: "geo.shortest-path",
  title: "Shortest path",
  summary: "Finds the shortest or cheapest way between two places along a network of lines.",
  help: `The nodes of the network are the ends of its lines, and the vertices that lines share. The start and the end are moved to the nearest node, and the distance that they were moved is reported but is no part of the path's length.

With a cost factor, the path is that of the least sum of length times factor. Lengths are measured on the map, without heights.`,
  tags: ["route", "network", "dijkstra", "least cost", "channel", "create_shortest_path"],
  citations: ["Dijkstra (1959): a note on two problems in connexion with graphs."],
  params,
  values: {
    length: { label: "Length", headline: true },
    cost: { label: "Cost" },
    startNode: { label: "Start node" },
    endNode: { label: "End node" },
    startDistance: { label: "From the start to its node" },
    endDistance: { label: "From the end to its node" },
    nodes: { label: "Nodes in the network" },
  },
  outputs: {
    ends: {
      label: "Start and end",
      kind: "vector",
      style: { ...inColour("#5e3c99"), size: 11, labelField: "place" },
      show: true,
    },
    path: {
      label: "Shortest path",
      kind: "vector",
      style: { ...inColour("#e66101"), size: 5 },
      show: true,
    },
    nodes: {
      label: "Nodes",
      kind: "vector",
      style: { ...inColour("#555555"), size: 5, labelField: "node" },
    },
  },

  preview(given) {
    const { crs, unit, path } = findPath(given);
    const line = path.vertices.map(([x, y]): Point => [x, y]);
    return {
      figures: [{ label: "Length", value: path.length, unit }],
      sketch: { crs, lines: [line], points: [line[0], line[line.length - 1]] },
    };
  },

  run(given, context) {
    const { name, crs, unit, nodes, start, end, path } = findPath(given);
    const { length, cost, vertices } = path;
    const write = (file: string, type: "real" | "integer" | "text", features: Feature[]) => {
      const fields = Object.keys(features[0].attributes).map((name) => ({ name, type }));
      return writeVector(context.output(`${file}.gpkg`), { crs, fields }, features);
    };
    return {
      values: {
        length,
        cost,
        nodes: nodes.length,
        startNode: start.node,
        endNode: end.node,
        startDistance: start.distance,
        endDistance: end.distance,
      },
      units: { length: unit, startDistance: unit, endDistance: unit },
      outputs: {
        path: write("path", "real", [
          { geometry: { type: "LineString", coordinates: vertices }, attributes: { length, cost } },
        ]),
        nodes: write(
          "nodes",
          "integer",
          nodes.map((position, node) => pointFeature(position, { node })),
        ),
        ends: write("ends", "text", [
          pointFeature(nodes[start.node], { place: "Start" }),
          pointFeature(nodes[end.node], { place: "End" }),
        ]),
      },
      context: [
        inputLayer(stem(name), given.lines.source, "below", { ...inColour("#999999"), size: 1 }),
      ],
    };
  },
});
