// The window's real stores on a real host, with no browser. Only the dialogs are stood in for.
import { createPinia, disposePinia, setActivePinia } from "pinia";
import { onTestFinished, vi } from "vitest";
import { Host } from "../../app/engine/host/host.ts";
import { scratchFolder } from "./files.ts";

/** What the user has been told and asked, and what they will answer and choose. */
const user = vi.hoisted(() => ({ told: [], asked: [], answer: undefined, files: [] }));

vi.mock("../../renderer/shell/notices.ts", async () => ({
  busyWith: (await import("vue")).ref(""),
  whileBusy: (_doing, work) => work(),
  showDone: (text) => user.told.push(text),
  showError: (error) => user.told.push(String(error)),
  showNote: (text) => user.told.push(text),
  closeErrors() {},
  ageErrors() {},
  ask: async (title, detail, answers) => {
    user.asked.push(`${title} ${detail}`);
    return user.answer ?? answers.at(-1);
  },
}));

// How layers are drawn is in Vue components, which need a browser.
vi.mock("../../renderer/layers/kinds.ts", () => ({}));

let host;
const bridge = {
  call: (method, args) => host.call(method, args),
  onEvent() {},
  chooseFiles: async () => user.files.splice(0),
};

export async function openWorkspace() {
  vi.stubEnv("THALWEG_HOME", scratchFolder());
  vi.stubGlobal("window", { thalweg: bridge, addEventListener() {}, removeEventListener() {} });
  vi.stubGlobal("navigator", { platform: "Linux", userAgent: "" });
  Object.assign(user, { told: [], asked: [], answer: undefined, files: [] });
  host = new Host(null);
  // The host keeps a job's process warm only while a window listens.
  host.listen(() => {});
  const { useProject } = await import("../../renderer/project/store.ts");
  const { useHealth } = await import("../../renderer/project/health.ts");
  const { useLifecycle } = await import("../../renderer/project/lifecycle.ts");
  const { useJobs } = await import("../../renderer/tools/jobs.ts");
  const { useToolDialog } = await import("../../renderer/tools/store.ts");
  const { useApplication } = await import("../../renderer/shell/application.ts");
  const { useDraft } = await import("../../renderer/map/drawing/draft.ts");
  const { addLayer } = await import("../../app/common/project-edits.ts");
  const actions = await import("../../renderer/results/run-actions.ts");
  globalThis.document ??= { title: "", hidden: true };

  const pinia = createPinia();
  setActivePinia(pinia);
  const [store, health, lifecycle, jobs] = [useProject(), useHealth(), useLifecycle(), useJobs()];
  onTestFinished(() => {
    disposePinia(pinia);
    host.dispose();
  });
  await lifecycle.start();
  const layer = (id) => store.project.layers.find((each) => each.id === id);

  return {
    ...{ host, user, store, health, lifecycle, jobs, layer, ...actions },
    dialog: useToolDialog(),
    add(name, source) {
      store.edit("Add", (draft) => void addLayer(draft, { name, source }));
      return store.project.layers[0].id;
    },
    /** Draws a square in the corner of `rasterFile`'s grid, as a new layer or in place of one's shape. */
    async drawSquare(size, layerId) {
      const draft = useDraft({ geometry: "polygon", layerId }, "EPSG:32633");
      const corners = [
        [0, 0],
        [size, 0],
        [size, size],
        [0, size],
        [0, 0],
      ];
      const ring = corners.map(([x, y]) => [500000 + x, 5200000 + y]);
      draft.add({ type: "Polygon", coordinates: [ring] });
      return (await draft.save("Plot")).id;
    },
    declare: (id, crs) => store.editLayer(id, "Declare", { source: { ...layer(id).source, crs } }),
    /** Runs a tool from its dialog, with these layers as its inputs. */
    async run(tool, inputs) {
      useToolDialog().open(tool, {});
      const { form } = useToolDialog();
      for (const [name, id] of Object.entries(inputs))
        form.set(name, layer(id).source.path, layer(id));
      await jobs.run(useApplication().findTool(tool), form.params.value);
      return store.project.runs.at(-1);
    },
    act: (run, label) =>
      actions
        .runActions(run)
        .find((action) => action.label === label)
        .run(),
    async stale() {
      await health.check();
      return health.health.stale;
    },
    saveAs(file) {
      user.files = [file];
      return lifecycle.saveAs();
    },
  };
}

/** UTM zone 33 with its false easting moved, so that declaring it shifts data by whole metres. */
export const shiftedUtm = (metres) =>
  `+proj=tmerc +lon_0=15 +k=0.9996 +x_0=${500000 + metres} +datum=WGS84 +units=m`;
