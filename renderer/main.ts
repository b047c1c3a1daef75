import "./platform/no-eval.ts";
import "@fontsource-variable/inter/wght.css";
import { createPinia } from "pinia";
import { createApp } from "vue";
import App from "./App.vue";
import { showError } from "./shell/notices.ts";
import "./shell/styles.css";

const app = createApp(App).use(createPinia());

// An action that fails says so, wherever it was started from.
app.config.errorHandler = showError;
window.addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  showError(event.reason);
});

// Charts and labels are painted on canvases, which would keep whatever font was there at first.
void document.fonts.load('13px "Inter Variable"').finally(() => app.mount("#app"));
