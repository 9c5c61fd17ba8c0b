import js from "@eslint/js";
import typescript from "typescript-eslint";

const asText = "Users' text stays text: use textContent or append().";

export default [
    js.configs.recommended,
    ...typescript.configs.strictTypeChecked,
    {
        languageOptions: { parserOptions: { projectService: true } },
        rules: {
            eqeqeq: "error",
            "no-restricted-properties": [
                "error",
                { property: "innerHTML", message: asText },
                { property: "outerHTML", message: asText },
                { property: "insertAdjacentHTML", message: asText },
            ],
            "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
            "@typescript-eslint/no-floating-promises": [
                "error",
                { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: ["test", "describe"] }] },
            ],
            "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
        },
    },
];
