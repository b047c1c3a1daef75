// How one kind of layer gets into a QGIS project.
import type { Crs } from "../../../contract/data.ts";
import type { Layer } from "../../../contract/project.ts";
import type { Style } from "../../../contract/style.ts";
import type { Look } from "../../../graphics/map/look.ts";
import type { Settings } from "./xml.ts";

export interface QgisLayer {
  /** Tells it from the others, where one of our layers becomes several. */
  part?: string;
  type: "raster" | "vector" | "mesh" | "point-cloud";
  provider: string;
  /** As `Destination` gives it. */
  address: string;
  /** By default that of our layer. */
  crs?: Crs | null;
  attributes?: Settings;
  /** The elements that hold its style. */
  content: string[];
}

export interface Destination {
  /** The address, relative to the project, of a file that QGIS can read where it is. */
  link(file: string): string;
  /** A new file beside the project, for data that QGIS would read differently or not at all. */
  newFile(ending: string): { path: string; address: string };
  /** Tells the user what is not carried over. Layers with the same note are named together. */
  note(text: string): void;
}

export interface LayerExport<S extends Style = Style> extends Destination {
  layer: Layer;
  /** Reads as much of the data as the colours depend on. Not for what is only listed. */
  look(): Promise<Look<S>>;
}

export interface Exporter<S extends Style = Style> {
  /** The top one first. */
  layersOf(job: LayerExport<S>): Promise<QgisLayer[]>;
}
