// Ties the commands of the menus, palette and keyboard to the features that carry them out.
import { tryOnScopeDispose, useEventListener } from "@vueuse/core";
import { shallowReactive, watchEffect } from "vue";
import type { CommandId } from "../../app/contract/commands.ts";
import { commandForKeys, commandList } from "../../app/common/command-list.ts";
import { desktop, onHostEvent } from "../platform/api.ts";
import { busyWith } from "./notices.ts";

interface Handler {
  id: CommandId;
  run(): unknown;
  enabled(): boolean;
}

const handlers = shallowReactive<Handler[]>([]);
const isMac = navigator.platform.startsWith("Mac");
const handlerOf = (id: CommandId) => handlers.findLast((handler) => handler.id === id);

/** Holds while the calling component or store lives. The latest wins, so a mode can take over Undo. */
export function onCommand(id: CommandId, run: () => unknown, enabled = () => true): void {
  const handler = { id, run, enabled };
  handlers.push(handler);
  tryOnScopeDispose(() => handlers.splice(handlers.indexOf(handler), 1));
}

export function isEnabled(id: CommandId): boolean {
  return !busyWith.value && (handlerOf(id)?.enabled() ?? false);
}

export function runCommand(id: CommandId): void {
  if (isEnabled(id)) void handlerOf(id)?.run();
}

export function keysLabel(keys = ""): string {
  return keys.replace("Mod", isMac ? "⌘" : "Ctrl");
}

function isTyping(): boolean {
  return (
    document.activeElement?.matches(
      "textarea, input:is([type=text], [type=search], [type=number], [type=date], :not([type]))",
    ) ?? false
  );
}

export function listenForCommands(): void {
  onHostEvent("command", ({ command }) => runCommand(command));
  watchEffect(() =>
    desktop?.enableCommands(
      commandList()
        .map(({ id }) => id)
        .filter(isEnabled),
    ),
  );
  useEventListener(window, "keydown", (event) => {
    if (!(isMac ? event.metaKey : event.ctrlKey) || event.altKey) return;
    const id = commandForKeys(event);
    if (!id) return;
    event.preventDefault();
    // In a field, undo belongs to the text. Left alone, macOS would hand the key to the Edit menu.
    if ((id === "undo" || id === "redo") && isTyping()) document.execCommand(id);
    else runCommand(id);
  });
}
