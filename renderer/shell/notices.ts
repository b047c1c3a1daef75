// Messages and questions that any part of the window can raise.
import { createDiscreteApi, NButton } from "naive-ui";
import { h, ref } from "vue";
import { Cancelled } from "../../app/common/errors.ts";
import { themeProps } from "./theme.ts";
import { worded } from "./wording.ts";

const { message, dialog } = createDiscreteApi(["message", "dialog"], {
  configProviderProps: themeProps,
  messageProviderProps: { placement: "top", max: 3, keepAliveOnHover: true },
});

export function showDone(text: string): void {
  message.success(text, { duration: 2500 });
}

const shownErrors = new Set<string>();

/** Stays until it is closed. A cancelled action is no error. */
export function showError(error: unknown): void {
  if (error instanceof Cancelled || (error as Error | undefined)?.name === "AbortError") return;
  const text = worded(error);
  if (error instanceof TypeError || error instanceof RangeError) console.error(error);
  if (shownErrors.has(text)) return;
  shownErrors.add(text);
  message.error(() => h("span", { role: "alert" }, text), {
    duration: 0,
    closable: true,
    onLeave: () => shownErrors.delete(text),
  });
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
