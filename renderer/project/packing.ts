// "Pack the project". The work goes on beside the user's own, on the project as it was at the start.
import { ref } from "vue";
import { baseName, folderOf } from "../../app/common/paths.ts";
import { newId } from "../../app/common/project-edits.ts";
import { api, onHostEvent } from "../platform/api.ts";
import { chooseFiles } from "../platform/files.ts";
import { onCommand } from "../shell/commands.ts";
import { showDone, showError, showProgress } from "../shell/notices.ts";
import { useProject } from "./store.ts";
import { guardUnfinished, unfinishedWork } from "./unfinished.ts";

export function offerPacking(): void {
  const store = useProject();
  const job = ref<string>();
  async function cancel(): Promise<void> {
    if (job.value) await api.host.cancel({ job: job.value });
  }

  async function pack(): Promise<void> {
    const [work] = unfinishedWork();
    if (work) return showError(`${work.what} Pack the project once that is done.`);
    const [to] = await chooseFiles({
      title: "Pack the project",
      mode: "save",
      name: `${store.name}.zip`,
      extensions: ["zip"],
      folder: store.file.draft ? undefined : folderOf(store.file.path),
    });
    if (!to) return;

    const id = (job.value = newId());
    const doing = ref("Packing the project…");
    const closeNotice = showProgress(doing, () => void cancel());
    const stopListening = onHostEvent("progress", (event) => {
      if (event.job === id) doing.value = `${event.message}… ${Math.round(100 * event.fraction)}%`;
    });
    try {
      const { path, warnings } = await api.host.pack({ ...store.snapshot(), to, job: id });
      if (warnings.length === 0) showDone(`Saved ${baseName(path)}.`);
      else showError(`Saved ${baseName(path)}. ${warnings.join(" ")}`);
    } finally {
      job.value = undefined;
      stopListening();
      closeNotice();
    }
  }

  guardUnfinished(() =>
    job.value ? { what: "The project is still being packed.", abandon: cancel } : undefined,
  );
  const hasContent = () => store.project.layers.length + store.project.runs.length > 0;
  onCommand("pack", pack, () => hasContent() && !job.value);
}
