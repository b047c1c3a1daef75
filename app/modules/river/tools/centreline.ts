import { Refusal } from "../../../common/errors.ts";
import { silent } from "../../../common/feedback.ts";
import { formatNumber } from "../../../common/numbers.ts";
import { stem } from "../../../common/paths.ts";
import type { Point } from "../../../contract/data.ts";
import { unitOf } from "../../../io/crs/crs.ts";
import { VectorWriter } from "../../../io/vector/index.ts";
import { bandParam } from "../../../sdk/common-params.ts";
import { layerInput } from "../../../sdk/inputs/layer.ts";
import { p } from "../../../sdk/params.ts";
import { defineTool } from "../../../sdk/tool.ts";
import { largestPart, readChannel } from "../channel-input.ts";
import { traceCentreline, type ChannelLine } from "../channel-line.ts";
import { shapeCharts } from "../display/line-charts.ts";
import { RIVER_LINE_STYLE, trackOf } from "../line-input.ts";
import { shapeAt } from "../methods/centreline.ts";
import { findEnds } from "../methods/channel-ends.ts";
import { distanceBetween } from "../methods/channel-outline.ts";

const MOST_STATIONS = 200_000;

const realFields = (...names: string[]) => names.map((name) => ({ name, type: "real" as const }));
const orEmpty = (value: number) => (Number.isFinite(value) ? value : null);

const sinuosityOf = ({ line }: ChannelLine) =>
  line.length / distanceBetween(line.pointAt(0), line.pointAt(line.length));

export const centreline = defineTool({
  id: "river.centreline",
  title: "Centreline",
  summary:
    "Finds the line midway between the banks, with the channel's width and curvature along it.",
  help: `Start a river study here: the other river tools measure along this line. The channel is its outline as polygons, or a raster of water depths. Islands count as channel, so they do not bend the line.

The dialog proposes the two ends. An outline does not show which way the water flows, so look at the arrows on the result. If they point upstream, press "Turn the line round". To set an end yourself, click the middle of the place where the outline cuts across the river. For a shorter reach, clip the channel first.

A station is a distance along the line from its upstream end. Width is measured square to the line, and the wet width leaves out islands. Curvature is 1 / radius, and is positive where the river turns left. Stations within one mean width of an end have none of these. Sinuosity is the length over the straight distance between the ends.`,
  tags: [
    "centerline",
    "channel axis",
    "skeleton",
    "medial axis",
    "sinuosity",
    "meander",
    "curvature",
    "width",
    "chainage",
    "planform",
  ],
  citations: ["Golly and Turowski (2017): a centreline from the Voronoi diagram of the two banks."],
  params: {
    channel: layerInput({
      label: "Channel",
      help: "The wet area or the bankfull outline as polygons, or a raster of water depths.",
      geometry: "polygon",
      only: "polygon",
      needs: { map: "projected", bounded: true },
      band: "band",
    }),
    start: p.point({
      label: "Upstream end",
      help: "The middle of the channel where the water enters. Stations count from here.",
      of: "channel",
      valuesFrom: "channel",
    }),
    end: p.point({
      label: "Downstream end",
      help: "The middle of the channel where the water leaves.",
      of: "channel",
      valuesFrom: "channel",
    }),
    spacing: p.number({
      label: "Spacing of stations",
      help: "Width and curvature are measured this far apart. By default the mean width.",
      unit: "map units",
      above: 0,
      optional: true,
    }),
    threshold: p.number({
      label: "Wet above",
      help: "In a raster, cells above this value are the channel.",
      default: 0,
      advanced: true,
    }),
    smoothing: p.number({
      label: "Smoothing",
      help: "Irons out wiggles of about this length. By default a quarter of the mean width, and 0 for none.",
      unit: "map units",
      min: 0,
      optional: true,
      advanced: true,
    }),
    band: bandParam("channel"),
  },
  values: {
    length: { label: "Length", headline: true },
    meanWidth: { label: "Mean width", headline: true },
    sinuosity: { label: "Sinuosity", headline: true, decimals: 3 },
    area: { label: "Area, with islands" },
    islands: { label: "Islands" },
    stations: { label: "Stations" },
  },
  outputs: {
    line: {
      label: "Centreline",
      kind: "vector",
      role: "centreline",
      show: true,
      style: RIVER_LINE_STYLE,
    },
    stations: { label: "Width and curvature", kind: "vector", show: true },
  },

  async suggest({ start, end, threshold = 0 }, open) {
    const input = start && end ? undefined : await open("channel");
    const ends = input && findEnds(largestPart(readChannel(input, threshold, silent)));
    if (!ends) return {};
    // An end that the user has set tells which of the two is the other.
    const misfit = ([from, to]: Point[]) =>
      (start ? distanceBetween(start, from) : 0) + (end ? distanceBetween(end, to) : 0);
    if (misfit([ends[1], ends[0]]) < misfit(ends)) ends.reverse();
    const [from, to] = ends.map((point) => point.map((value) => Number(value.toFixed(3))) as Point);
    return { start: from, end: to };
  },

  preview(params) {
    const { crs } = params.channel;
    const traced = traceCentreline(
      readChannel(params.channel, params.threshold, silent),
      params,
      silent,
    );
    const { x, y } = trackOf(traced.line, crs);
    const points = x.map((east, i): Point => [east, y[i]]);
    const unit = unitOf(crs);
    return {
      figures: [
        { label: "Length", value: traced.line.length, unit },
        { label: "Mean width", value: traced.meanWidth, unit },
      ],
      sketch: { crs, lines: [points], points: [points[0], points[points.length - 1]] },
    };
  },

  run(params, context) {
    const { channel, start, end, threshold } = params;
    const { name, crs } = channel;
    const unit = unitOf(crs);
    context.progress(0, "Following the banks");
    const traced = traceCentreline(readChannel(channel, threshold, context), params, context);
    const { line, outline, meanWidth, corridorWidth: width } = traced;
    const spacing = params.spacing ?? meanWidth;
    if (line.length / spacing > MOST_STATIONS) {
      throw new Refusal(
        `A spacing of ${spacing} ${unit} makes more than ${formatNumber(MOST_STATIONS)} stations on this line. Choose a wider one.`,
        "spacing",
      );
    }
    context.progress(0.7, "Measuring widths");
    const shapes = Array.from(line.stations(spacing), (station) => shapeAt(outline, line, station));
    const values = {
      length: line.length,
      sinuosity: sinuosityOf(traced),
      area: outline.area,
      meanWidth,
      islands: outline.islands,
      stations: shapes.length,
    };

    const lineFile = new VectorWriter(context.output(`${stem(name)}-centreline.gpkg`), {
      crs,
      type: "LineString",
      fields: realFields("length", "sinuosity", "mean_width"),
    });
    lineFile.add(
      { type: "LineString", coordinates: line.positions },
      { length: line.length, sinuosity: values.sinuosity, mean_width: meanWidth },
    );
    lineFile.close();
    const stationFile = new VectorWriter(context.output(`${stem(name)}-stations.gpkg`), {
      crs,
      type: "Point",
      fields: realFields("station", "width", "wet_width", "curvature"),
    });
    for (const { station, ...shape } of shapes) {
      const [width, wet_width, curvature] = [shape.width, shape.wetWidth, shape.curvature].map(
        orEmpty,
      );
      const coordinates = line.pointAt(station);
      stationFile.add({ type: "Point", coordinates }, { station, width, wet_width, curvature });
    }
    stationFile.close();

    const along = { line: lineFile.path, reverse: false };
    const { spacing: givenSpacing, smoothing, band } = params;
    const kept = Object.entries({ spacing: givenSpacing, smoothing, band }).filter(
      ([, value]) => value !== undefined,
    );
    const turned = {
      ...Object.fromEntries(kept),
      channel: channel.source.path,
      threshold,
      start: end,
      end: start,
    };
    return {
      values,
      units: { length: unit, meanWidth: unit, area: `${unit}²` },
      outputs: {
        line: { path: lineFile.path, label: `${stem(name)}, centreline` },
        stations: {
          path: stationFile.path,
          style: {
            kind: "vector",
            field: "width",
            scale: { type: "ramp", ramp: "viridis" },
            size: 7,
            unit,
          },
        },
      },
      charts: shapeCharts(shapes, meanWidth, unit, trackOf(line, crs)),
      notes: [
        "The arrows should point downstream. If the river flows the other way, turn the line round, which swaps its two ends.",
        `Smoothed over ${formatNumber(traced.smoothing)} ${unit}, with a station every ${formatNumber(spacing)} ${unit}.`,
      ],
      next: [
        { label: "Grid soundings along it", tool: "river.grid", params: { ...along, width } },
        { label: "Cut cross-sections", tool: "river.sections", params: { ...along, width } },
        { label: "Find the thalweg", tool: "river.thalweg", params: { ...along, width } },
        { label: "Map the height above the river", tool: "river.detrend", params: along },
        { label: "Add up change by reach", tool: "river.budget", params: { ...along, width } },
        { label: "Turn the line round", tool: "river.centreline", params: turned },
      ],
    };
  },
});
