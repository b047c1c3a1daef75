import { COMMANDS, type CommandId, type CommandSpec } from "../contract/commands.ts";

export function commandList(): (CommandSpec & { id: CommandId })[] {
  return Object.entries(COMMANDS).map(([id, spec]) => ({ ...spec, id: id as CommandId }));
}

interface KeyPress {
  key: string;
  code: string;
  shiftKey: boolean;
}

/**
 * A key that types no Latin letter, as on Cyrillic and Greek keyboards, stands for what a US keyboard
 * has in its place. Latin keyboards go by what is typed, since they put the letters elsewhere.
 */
function latinKey({ key, code }: KeyPress): string {
  const [, letter, digit] = /^(?:Key(.)|Digit(.))$/.exec(code) ?? [];
  if (/^\p{ASCII}*$/u.test(key)) return key.toUpperCase();
  return digit ?? (/\p{Script=Latin}/u.test(key) ? key : (letter ?? key));
}

/** The command for a key that is pressed together with Ctrl, or Command on macOS. */
export function commandForKeys(press: KeyPress): CommandId | undefined {
  const pressed = `Mod+${press.shiftKey ? "Shift+" : ""}${latinKey(press)}`;
  return pressed === "Mod+Y" ? "redo" : commandList().find(({ keys }) => keys === pressed)?.id;
}
