// Messages and questions that any part of the window can raise.
import { createDiscreteApi, NButton, type MessageReactive } from "naive-ui";
import { h, ref, type Ref } from "vue";
import { Cancelled } from "../../app/common/errors.ts";
import { themeProps } from "./theme.ts";
import { worded } from "./wording.ts";

const { message, dialog } = createDiscreteApi(["message", "dialog"], {
  configProviderProps: themeProps,
  messageProviderProps: { placement: "bottom", max: 3, keepAliveOnHover: true },
});

export function showDone(text: string): void {
  message.success(text, { duration: 2500 });
}

export function showNote(text: string): void {
  message.info(text, { duration: 4000 });
}

/** For work that goes on beside the user's own. Gives the function that closes the notice. */
export function showProgress(text: Ref<string>, cancel: () => void): () => void {
  const content = () =>
    h("span", { class: "row", role: "status" }, [
      text.value,
      h(NButton, { size: "small", onClick: cancel }, () => "Cancel"),
    ]);
  const notice = message.loading(content, { duration: 0 });
  return () => notice.destroy();
}

/** An error waits for a user who is away, and goes this long after they have carried on. */
const LINGER_MS = 10_000;

const shownErrors = new Map<string, { notice: MessageReactive; timer?: number }>();

function closeError(text: string): void {
  const shown = shownErrors.get(text);
  window.clearTimeout(shown?.timer);
  shown?.notice.destroy();
  shownErrors.delete(text);
}

export const closeErrors = () => [...shownErrors.keys()].forEach(closeError);

/** Call it at each sign of the user. */
export function ageErrors(): void {
  for (const [text, shown] of shownErrors) {
    shown.timer ??= window.setTimeout(() => closeError(text), LINGER_MS);
  }
}

/** A cancelled action is no error. */
export function showError(error: unknown): void {
  if (error instanceof Cancelled || (error as Error | undefined)?.name === "AbortError") return;
  const text = worded(error);
  if (error instanceof TypeError || error instanceof RangeError) console.error(error);
  closeError(text);
  const notice = message.error(() => h("span", { role: "alert" }, text), {
    duration: 0,
    closable: true,
  });
  shownErrors.set(text, { notice });
}

/** Gives the chosen answer, or undefined for Cancel. The last answer is the main one. */
export function ask<Answer extends string>(
  title: string,
  detail: string,
  answers: Answer[],
): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const button = (label: string, answer?: Answer) => {
      const onClick = () => {
        resolve(answer);
        question.destroy();
      };
      return h(
        NButton,
        { type: answer === answers.at(-1) ? "primary" : "default", onClick },
        () => label,
      );
    };
    const question = dialog.warning({
      title,
      content: detail,
      action: () => [button("Cancel"), ...answers.map((answer) => button(answer, answer))],
      onAfterLeave: () => resolve(undefined),
    });
  });
}

/** For an outcome with more to read than a passing message can hold. */
export function showList(title: string, lines: string[]): void {
  const style = { maxHeight: "60vh", overflowY: "auto", paddingLeft: "1.2em" };
  const items = () =>
    lines.map((line) => h("li", { style: { marginBottom: "0.5em" } }, worded(line)));
  dialog.info({
    title,
    style: { width: "640px" },
    content: () => h("ul", { style, tabindex: 0 }, items()),
    positiveText: "Close",
  });
}

/** What BusyCurtain.vue says. */
export const busyWith = ref("");

/** For the few actions during which the project must not be changed. */
export async function whileBusy<T>(doing: string, work: () => Promise<T>): Promise<T> {
  busyWith.value = doing;
  try {
    return await work();
  } finally {
    busyWith.value = "";
  }
}
