import { useDark } from "@vueuse/core";
import { darkTheme, enGB, type ConfigProviderProps } from "naive-ui";
import { computed } from "vue";

/** Follows the system until the user switches. It puts the class `dark` on the page. */
export const isDark = useDark({ storageKey: "thalweg.theme" });

/** The same accents as in styles.css, where the library cannot read them. */
const ACCENTS = {
  light: ["#0f6b78", "#17808f", "#0b5560"],
  dark: ["#5cc4d0", "#7fd3dc", "#45aab6"],
};

export const themeProps = computed((): ConfigProviderProps => {
  const [primaryColor, primaryColorHover, primaryColorPressed] =
    ACCENTS[isDark.value ? "dark" : "light"];
  return {
    theme: isDark.value ? darkTheme : null,
    locale: enGB,
    preflightStyleDisabled: true,
    themeOverrides: {
      common: {
        primaryColor,
        primaryColorHover,
        primaryColorPressed,
        primaryColorSuppl: primaryColorHover,
        placeholderColor: isDark.value ? "#8a949c" : "#78828a",
        fontSize: "13px",
        fontSizeSmall: "13px",
        fontSizeMedium: "13px",
        heightMedium: "30px",
        borderRadius: "4px",
      },
    },
  };
});
