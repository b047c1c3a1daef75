import type { Point } from "../data.ts";
import type { PageFigure } from "../figure.ts";
import type { Project } from "../project.ts";

export interface FigureRequest {
  project: Project;
  figure: PageFigure;
  /** Only the window fetches a basemap. By panel, a PNG data address that fills its extent. */
  basemap?: { credit: string; pictures: (string | null)[] };
}

export interface DrawnFigure {
  svg: string;
  millimetres: Point;
  /** What is out of date or missing. */
  warnings: string[];
}

export interface FigureService {
  /** With rasters that are fine enough for a screen. */
  preview(args: FigureRequest): DrawnFigure;
  /** In the format that the ending of `to` names. Gives the warnings. */
  write(args: FigureRequest & { to: string }): string[];
  /** A zip archive of PNG files, by their names. Gives the warnings. */
  writeSeries(args: { pages: Record<string, FigureRequest>; to: string }): string[];
  /** A PDF or PNG file that is filled by one picture, given as a PNG data address. */
  encodePicture(args: {
    picture: string;
    format: "pdf" | "png";
    title: string;
    millimetres: Point;
    dpi: number;
  }): { base64: string };
}
