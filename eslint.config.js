import js from "@eslint/js";
import prettier from "eslint-config-prettier";
import vue from "eslint-plugin-vue";
import globals from "globals";
import ts from "typescript-eslint";
import { importCircles } from "./scripts/import-circles.js";
import { importDirections } from "./scripts/import-directions.js";

export default ts.config(
  { ignores: ["out", "release", "native/build", "test-results", ".cache"] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs["flat/recommended"],
  prettier,
  {
    plugins: {
      thalweg: {
        rules: { "import-directions": importDirections, "import-circles": importCircles },
      },
    },
    languageOptions: { globals: globals.node },
    rules: {
      "thalweg/import-directions": "error",
      "thalweg/import-circles": "error",
      eqeqeq: "error",
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["{app,main,resources,scripts}/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        {
          property: "cpSync",
          message: "It crashes on accents on Windows (nodejs/node#54476). Use fs.promises.cp.",
        },
      ],
    },
  },
  {
    files: ["app/modules/**"],
    // These open inputs of a module's own kind, and so apply the needs that tools declare.
    ignores: ["app/modules/**/{inputs,*-input}.ts", "app/modules/catchment/reading/run.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              group: ["**/sdk/inputs/map.ts"],
              importNames: ["checkMap"],
              message: "Declare needs.map on the input instead.",
            },
          ],
        },
      ],
    },
  },
  {
    files: ["renderer/**", "tests/e2e/**", "tests/bench/**"],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
    rules: { "vue/no-v-html": "error", "vue/require-default-prop": "off" },
  },
);
