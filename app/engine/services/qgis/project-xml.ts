// The `.qgs` file around its layers: their tree, the map's CRS and the view.
import type { Crs, Extent } from "../../../contract/data.ts";
import type { Group, Layer } from "../../../contract/project.ts";
import type { QgisLayer } from "./exporter.ts";
import { crsTag, tag, textTag, xmlDocument } from "./xml.ts";

export interface ExportedLayer extends Pick<Layer, "name" | "visible" | "group"> {
  crs: Crs | null;
  /** Several make a group under the layer's name. */
  parts: QgisLayer[];
}

export interface QgisProject {
  title: string;
  crs: Crs | null;
  extent: Extent | null;
  groups: Group[];
  /** The top one first. */
  layers: ExportedLayer[];
}

/** The oldest version that the tests open it in. */
const QGIS_VERSION = "3.22.0";

const checked = (visible: boolean) => (visible ? "Qt::Checked" : "Qt::Unchecked");

function groupNode({ name, visible, collapsed }: Omit<Group, "id">, nodes: string[]): string {
  const attributes = { name, checked: checked(visible), expanded: Number(!collapsed) };
  return tag("layer-tree-group", attributes, ...nodes);
}

function mapLayer(id: string, name: string, crs: Crs | null, layer: QgisLayer): string {
  return tag(
    "maplayer",
    { type: layer.type, ...layer.attributes },
    textTag("id", id),
    textTag("datasource", layer.address),
    textTag("layername", name),
    tag("srs", {}, crsTag(layer.crs ?? crs)),
    textTag("provider", layer.provider),
    ...layer.content,
  );
}

function viewOf(crs: Crs | null, [xmin, ymin, xmax, ymax]: Extent): string {
  const sides = { xmin, ymin, xmax, ymax };
  const extent = Object.entries(sides).map(([side, at]) => textTag(side, at));
  const canvas = [tag("extent", {}, ...extent), tag("destinationsrs", {}, crsTag(crs))];
  return (
    tag("mapcanvas", { name: "theMapCanvas" }, ...canvas) +
    tag("ProjectViewSettings", {}, tag("DefaultViewExtent", sides, crsTag(crs)))
  );
}

export function projectXml({ title, crs, extent, groups, layers }: QgisProject): string {
  const mapLayers: string[] = [];
  function nodeOf({ name, visible, crs, parts }: ExportedLayer): string {
    const isAlone = parts.length === 1;
    const nodes = parts.map((part) => {
      // QGIS replaces an id of ten characters or fewer.
      const id = `thalweg_layer_${mapLayers.length + 1}`;
      const own = isAlone ? name : `${name} (${part.part})`;
      mapLayers.push(mapLayer(id, own, crs, part));
      const state = { checked: checked(visible || !isAlone), expanded: Number(visible) };
      return tag("layer-tree-layer", { id, name: own, providerKey: part.provider, ...state });
    });
    return isAlone ? nodes[0] : groupNode({ name, visible, collapsed: !visible }, nodes);
  }
  const tree = layers.map((layer, i) => {
    const group = groups.find(({ id }) => id === layer.group);
    if (!group) return nodeOf(layer);
    if (layers.findIndex((each) => each.group === group.id) < i) return "";
    return groupNode(group, layers.filter((each) => each.group === group.id).map(nodeOf));
  });
  const properties = [
    tag("Paths", {}, textTag("Absolute", "false", { type: "bool" })),
    tag("SpatialRefSys", {}, textTag("ProjectionsEnabled", 1, { type: "int" })),
  ];
  return xmlDocument(
    tag(
      "qgis",
      { version: QGIS_VERSION, projectname: title },
      textTag("title", title),
      tag("projectCrs", {}, crsTag(crs)),
      tag("layer-tree-group", {}, ...tree),
      extent ? viewOf(crs, extent) : "",
      tag("projectlayers", {}, ...mapLayers),
      tag("properties", {}, ...properties),
    ),
  );
}
