import { formatNumber } from "../../app/common/numbers.ts";
import type { MeshStyle } from "../../app/contract/style.ts";
import { sectionChart, seriesChart } from "../../app/graphics/map/mesh-charts.ts";
import { datasetLabel, findDataset } from "../../app/graphics/map/mesh-styling.ts";
import { meshShown, meshStyling } from "../../app/graphics/map/mesh-styling.ts";
import { meshPainter } from "../map/painting/mesh-painter.ts";
import { api } from "../platform/api.ts";
import type { Display } from "./display.ts";
import MeshControls from "./style/MeshControls.vue";
import MeshForm from "./style/MeshForm.vue";

export const meshDisplay: Display<MeshStyle> = {
  ...meshStyling,
  painter: meshPainter,
  form: MeshForm,
  controls: MeshControls,

  describeHit(look, { values }) {
    return values.map(([name, value]) => {
      // What is no dataset is the change in the one that is shown.
      const dataset = findDataset(look.info, String(name));
      const isShown = !dataset || dataset.name === look.style.dataset;
      const unit = isShown ? meshShown(look).unit : dataset.unit;
      const label = dataset ? datasetLabel(dataset) : meshShown(look).label;
      if (typeof value !== "number") return [label, dataset?.role === "depth" ? "dry" : "–"];
      // Four digits of a level would stop at decimetres.
      return [label, `${formatNumber(value, Math.abs(value) >= 10 ? 3 : undefined)} ${unit}`];
    });
  },

  series(look, point) {
    const { question, changes } = meshShown(look);
    if (!changes) return undefined;
    return {
      question: { ...question, point },
      chart: (values) => seriesChart(look, values),
    };
  },

  async section(look, line, signal) {
    const { question, time } = meshShown(look);
    return sectionChart(look, await api.map.meshSection({ ...question, time, line }, signal));
  },

  toolValues(look) {
    const { dataset, time } = meshShown(look);
    const changes = look.info.mesh!.datasets.some(({ times }) => times.length > 1);
    return { dataset: dataset?.name, time: changes ? time : undefined };
  },
};
