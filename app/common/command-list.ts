import { COMMANDS, type CommandId, type CommandSpec } from "../contract/commands.ts";

export function commandList(): (CommandSpec & { id: CommandId })[] {
  return Object.entries(COMMANDS).map(([id, spec]) => ({ ...spec, id: id as CommandId }));
}
