import { outputLayer } from "../../app/common/project-edits.ts";
import type { Sample } from "../sample.ts";
import { MARKS, MARKS_REMOUNTED, writeMirrors } from "./surface/mirror.ts";

export default {
  title: "A polished mirror",
  summary:
    "Two made-up interferometer maps: level and align them, and read the polishing spectrum.",
  order: 9,

  async build({ file, addLayer, run, project }) {
    const [first, second] = [file("mirror.tif"), file("mirror-remounted.tif")];
    writeMirrors(first, second);
    addLayer("Mirror, remounted (made up)", { kind: "surface", path: second });
    addLayer("Mirror (made up)", { kind: "surface", path: first });

    async function levelled(surface: string, name: string) {
      const layer = outputLayer(
        project,
        await run("surface.level", { surface, degree: 2 }),
        "surface",
      );
      layer.name = name;
      return layer;
    }
    const moved = await levelled(second, "Remounted, levelled");
    const mirror = await levelled(first, "Mirror, levelled");
    await run("surface.align", {
      surface: moved.source.path,
      markers: MARKS_REMOUNTED,
      reference: mirror.source.path,
      referenceMarkers: MARKS,
      model: "rigid",
    });
    await run("surface.psd", {
      surface: mirror.source.path,
      along: "x",
      gaps: "interpolate",
      bands: [
        [null, 0.2],
        [0.2, 1],
        [1, null],
      ],
    });
    project.layers = [mirror, ...project.layers.filter((layer) => layer !== mirror)];
  },
} satisfies Sample;
