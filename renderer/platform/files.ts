// Choosing, saving and receiving files, by the system's dialogs or by Thalweg's own browser.
import { useLocalStorage } from "@vueuse/core";
import { ref, shallowRef } from "vue";
import type { FileRequest, Reply } from "../../app/contract/api.ts";
import type { Json } from "../../app/contract/data.ts";
import { baseName, folderOf } from "../../app/common/paths.ts";
import { showDone } from "../shell/notices.ts";
import { api, desktop, post, unwrap } from "./api.ts";

/** The request that FileBrowser.vue is showing. */
export const browsing = shallowRef<FileRequest & { answer(paths: string[]): void }>();

/** Kept for the next start on the desktop. One address in a browser may lead to several machines. */
const lastFolder = desktop ? useLocalStorage("thalweg.folder", "") : ref("");

/** Empty if the user gave up. */
export async function chooseFiles(asked: FileRequest): Promise<string[]> {
  const request = {
    ...asked,
    extensions: asked.extensions && [...asked.extensions],
    folder: asked.folder ?? (lastFolder.value || undefined),
  };
  browsing.value?.answer([]);
  const paths = desktop
    ? await desktop.chooseFiles(request)
    : await new Promise<string[]>((answer) => (browsing.value = { ...request, answer }));
  if (paths.length > 0) lastFolder.value = folderOf(paths[0]);
  return paths;
}

async function toBase64(content: Blob): Promise<string> {
  const reader = new FileReader();
  await new Promise((resolve, reject) => {
    reader.onload = resolve;
    reader.onerror = reject;
    reader.readAsDataURL(content);
  });
  return (reader.result as string).replace(/^data:.*?;base64,/, "");
}

export async function writeFile(path: string, content: BlobPart): Promise<void> {
  await api.host.writeFile({ path, base64: await toBase64(new Blob([content])) });
}

/** `name` is the one to propose, with the ending. Undefined if the user gave up. */
export async function chooseFileToSave(title: string, name: string): Promise<string | undefined> {
  const [path] = await chooseFiles({
    title,
    mode: "save",
    name: name.replace(/[\\/:*?"<>|]+/g, "_"),
    extensions: [name.split(".").at(-1)!],
  });
  return path;
}

/** Asks where, then makes the content and saves it. `name` has the ending. Gives the path. */
export async function saveFile(
  title: string,
  name: string,
  makeContent: () => BlobPart | Promise<BlobPart>,
): Promise<string | undefined> {
  const path = await chooseFileToSave(title, name);
  if (!path) return undefined;
  await writeFile(path, await makeContent());
  showDone(`Saved ${baseName(path)}.`);
  return path;
}

export async function readFile(path: string): Promise<Uint8Array<ArrayBuffer>> {
  const { base64 } = await api.host.readFile({ path });
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** Undefined if the file is not JSON. */
export async function readJson(path: string): Promise<Json | undefined> {
  const text = await api.host.readText({ path });
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

/** A browser tells no paths, so there the files are copied in among the project's results. */
export async function pathsOfDropped(files: File[], projectPath: string): Promise<string[]> {
  if (desktop) return files.map((file) => desktop!.pathOf(file));
  const folder = await api.host.newDataFolder({ projectPath, name: "added" });
  const paths: string[] = [];
  for (const file of files) {
    const response = await post(`upload?${new URLSearchParams({ folder, name: file.name })}`, file);
    paths.push(unwrap<string>((await response.json()) as Reply));
  }
  return paths;
}
