// Features and tables. QGIS has its own rules for text files, so it gets what we read from them.
import { extensionOf } from "../../../common/paths.ts";
import { PART } from "../../../common/view-shapes.ts";
import { GEOMETRY_KINDS, type FieldValue, type GeometryKind } from "../../../contract/geometry.ts";
import type { VectorStyle } from "../../../contract/style.ts";
import { Marker, MAX_EDGED } from "../../../graphics/map/marker.ts";
import { groundAt } from "../../../io/crs/places.ts";
import { openTable } from "../../../io/table/index.ts";
import { openVector, uniqueNames, VectorWriter } from "../../../io/vector/index.ts";
import type { VectorLayer } from "../../../io/vector/index.ts";
import { middleOf, MULTI_TYPES, partsOfKind } from "../../../math/geometry/geometry.ts";
import type { Destination, Exporter, QgisLayer } from "./exporter.ts";
import { featureRenderer } from "./feature-renderer.ts";
import { labelling } from "./symbols.ts";
import { textTag } from "./xml.ts";

const OGR = { type: "vector", provider: "ogr" } as const;
const KINDS = Object.keys(GEOMETRY_KINDS) as GeometryKind[];
const PIXELS_PER_METRE = 96 / 0.0254;

const isAscii = (value: FieldValue) => typeof value !== "string" || /^\p{ASCII}*$/u.test(value);

/** One pass, for the kinds of geometry, the different values of a field and any accented text. */
function survey(layer: VectorLayer, field?: string) {
  const [kinds, values] = [new Set<GeometryKind>(), new Set<FieldValue>()];
  let hasAccents = !layer.fields.every(({ name }) => isAscii(name));
  for (const { geometry, attributes } of layer.features()) {
    for (const kind of KINDS) if (partsOfKind(geometry, kind)) kinds.add(kind);
    if (field) values.add(attributes[field] ?? null);
    hasAccents ||= !Object.values(attributes).every(isAscii);
  }
  return { kinds: KINDS.filter((kind) => kinds.has(kind)), values: [...values], hasAccents };
}

/** Undefined unless QGIS is sure to read the file as we do. */
function linked(layer: VectorLayer, hasAccents: boolean, { link }: Destination) {
  // A bar would start the options of the address.
  if (!layer.declaredShape.type || (layer.path + layer.layer).includes("|")) return undefined;
  const extension = extensionOf(layer.path);
  if (extension === "gpkg") return `${link(layer.path)}|layername=${layer.layer}`;
  return extension === "shp" && !hasAccents ? link(layer.path) : undefined;
}

/** With `only`, of that kind of geometry. Features that have none are kept too. */
function copied(layer: VectorLayer, { newFile }: Destination, only?: GeometryKind): string {
  const { path, address } = newFile(".gpkg");
  const { crs, fields, shape } = layer;
  const type = only ? MULTI_TYPES[only] : shape.type;
  const writer = new VectorWriter(path, { crs, fields, type, hasZ: shape.hasZ });
  try {
    for (const { geometry, attributes } of layer.features()) {
      const kept = only ? partsOfKind(geometry, only) : geometry;
      if (kept || !geometry) writer.add(kept, attributes);
    }
  } finally {
    writer.close();
  }
  return address;
}

function noteLosses(style: VectorStyle, { note }: Destination): void {
  if (style.stationTicks) note("The ticks with distances along the lines are left out.");
  if (style.fieldChoices) note("The legend no longer switches between fields.");
  if (style.sizeField || style.shapeField || style.dashField) {
    note("Sizes, shapes and dashes follow their fields, but QGIS's legend does not explain them.");
  }
}

export const vector: Exporter<VectorStyle> = {
  async layersOf(job) {
    const { source, opacity } = job.layer;
    const look = await job.look();
    const { field, labelField, maxResolution } = look.style;
    const layer = await openVector(source.path, source);
    const { kinds, values, hasAccents } = survey(layer, field);
    const { geometry } = layer;
    if (geometry === "none") return [{ ...OGR, address: copied(layer, job), content: [] }];
    noteLosses(look.style, job);

    const metres = look.extent && groundAt(look.shown.crs, middleOf(look.extent)).metres;
    const attributes = {
      labelsEnabled: Number(labelField !== undefined),
      hasScaleBasedVisibilityFlag: Number(maxResolution !== undefined),
      minScale: maxResolution && maxResolution * (metres ?? 1) * PIXELS_PER_METRE,
      maxScale: 0,
    };
    function styled(kind: GeometryKind, address: string): QgisLayer {
      const mark = new Marker(look).plain(PART[kind], look.scale.palette[0]);
      mark.edged = layer.count <= MAX_EDGED;
      const content = [
        featureRenderer(look, mark, values, job.note),
        labelField ? labelling(labelField, layer.field(labelField).type === "real", mark) : "",
        textTag("layerOpacity", opacity),
      ];
      return { ...OGR, part: GEOMETRY_KINDS[kind].toLowerCase(), address, attributes, content };
    }
    // A layer of QGIS has one kind of geometry.
    if (geometry === "mixed") return kinds.map((kind) => styled(kind, copied(layer, job, kind)));
    return [styled(geometry, linked(layer, hasAccents, job) ?? copied(layer, job))];
  },
};

export const table: Exporter = {
  async layersOf({ layer: { source }, newFile }) {
    const opened = openTable(source.path, { options: source.tableOptions, headerOptional: true });
    const data = opened.read({ copied: opened.columns });
    const columns = opened.columns.map((column) => data.copied(column));
    const names = uniqueNames(opened.columns.map(({ header }) => header));
    const fields = names.map((name, i) => ({ name, type: columns[i].type }));
    const { path, address } = newFile(".gpkg");
    const writer = new VectorWriter(path, { crs: null, fields, withoutGeometry: true });
    for (let row = 0; row < data.length; row++) {
      writer.add(null, Object.fromEntries(names.map((name, i) => [name, columns[i].values[row]])));
    }
    writer.close();
    return [{ ...OGR, address, content: [] }];
  },
};
