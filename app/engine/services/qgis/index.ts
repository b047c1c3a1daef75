// A project's map as a QGIS project, with the colours and symbols that our own map resolves.
import fs from "node:fs";
import path from "node:path";
import { Refusal } from "../../../common/errors.ts";
import { baseName, extensionOf, stem } from "../../../common/paths.ts";
import { traitsOf, type Crs, type Extent } from "../../../contract/data.ts";
import type { Layer, Project } from "../../../contract/project.ts";
import { sameDatum } from "../../../io/crs/crs.ts";
import { healthOf } from "../../../project/health.ts";
import { writeBeside } from "../../../project/replace-files.ts";
import { ENGINE_KINDS } from "../layer-kinds.ts";
import { extentOfLayers, lookOf } from "../map/gather.ts";
import { sourceOf } from "../map/sources.ts";
import { ExportFolder } from "./destination.ts";
import { projectXml, type ExportedLayer } from "./project-xml.ts";

/** A project keeps no size of its map, so that of a usual window is taken, in pixels. */
const VIEW = [900, 600];

const isOnMap = ({ source }: Layer) => !traitsOf(source).listedOnly && !traitsOf(source).ownView;

/** As the window chooses it, from the layers' own with the top one first. */
function mapCrs({ crs, view }: Project, own: (Crs | null)[]): Crs | null {
  return crs ?? (view?.crs && own.includes(view.crs) ? view.crs : own.findLast(Boolean)) ?? null;
}

async function viewOf({ view }: Project, layers: Layer[], crs: Crs | null): Promise<Extent | null> {
  if (view && (view.crs === undefined || view.crs === crs)) {
    const [x, y] = view.centre;
    const [across, up] = VIEW.map((pixels) => (pixels * view.resolution) / 2);
    return [x - across, y - up, x + across, y + up];
  }
  const shown = layers.filter(({ visible }) => visible);
  return extentOfLayers(shown.length > 0 ? shown : layers, crs);
}

async function exportLayers(project: Project, folder: ExportFolder) {
  /** A layer that cannot be read is named, and holds up no other. */
  async function unlessRefused(layer: Layer, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      folder.note(layer.name, `Left out. ${error.message}`);
    }
  }
  const readable = new Map<Layer, Crs | null>();
  for (const layer of project.layers) {
    await unlessRefused(layer, async () =>
      readable.set(layer, (await sourceOf(layer.source)).info.crs),
    );
  }
  const crs = mapCrs(project, [...readable.values()]);
  const hasMap = [...readable.keys()].some(isOnMap);
  const { stale } = await healthOf(project);

  const exported = new Map<Layer, ExportedLayer>();
  for (const [layer, own] of readable) {
    await unlessRefused(layer, async () => {
      const { name, source, origin } = layer;
      const exporter = await ENGINE_KINDS[source.kind].exporter();
      const look = async () => ({ ...(await lookOf(layer, crs)), time: project.time });
      const parts = await folder.add(name, (to) => exporter.layersOf({ ...to, layer, look }));
      const hasNoPlace = hasMap && traitsOf(source).ownView;
      if (hasNoPlace) folder.note(name, "A surface has no place on the map, and is switched off.");
      if (origin && stale.includes(origin.run)) folder.note(name, "This result is out of date.");
      if (own && crs && !sameDatum(own, crs)) {
        folder.note(name, "The datum is not the map's, and QGIS chooses its own transformation.");
      }
      exported.set(layer, { ...layer, visible: layer.visible && !hasNoPlace, crs: own, parts });
    });
  }
  const framed = [...exported.keys()].filter((layer) => !hasMap || isOnMap(layer));
  const extent = await viewOf(hasMap ? project : { ...project, view: null }, framed, crs);
  return { crs, extent, layers: [...exported.values()] };
}

export default {
  /** Gives notes of all that is not carried over as it is. */
  async write({ project, to }: { project: Project; to: string }): Promise<string[]> {
    if (extensionOf(to) !== "qgs" || fs.statSync(to, { throwIfNoEntry: false })?.isDirectory()) {
      throw new Refusal(`${baseName(to)} cannot be a QGIS project. Name a file that ends in .qgs.`);
    }
    if (!fs.existsSync(path.dirname(to))) {
      throw new Refusal(`There is no folder ${path.dirname(to)}. Make it, or choose another.`);
    }
    const notes: string[] = [];
    await writeBeside(to, async (staging) => {
      const folder = new ExportFolder(to, staging);
      const map = await exportLayers(project, folder);
      notes.push(...folder.notes);
      if (map.layers.length === 0) {
        throw new Refusal(["The project has no layer to export.", ...notes].join(" "));
      }
      const xml = projectXml({ ...map, title: stem(to), groups: project.groups });
      fs.writeFileSync(path.join(staging, baseName(to)), xml, { flush: true });
    });
    if (project.basemap) notes.push("The basemap is left out. In QGIS, add it under XYZ Tiles.");
    if (project.figures?.length) notes.push("Figures are left out. Save them as PDF or SVG.");
    return notes;
  },
};
