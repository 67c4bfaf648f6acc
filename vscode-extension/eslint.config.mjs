// For the whole repository. It lives here, beside the packages that it imports.
import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const treeSitter = "alias choice field grammar optional prec repeat repeat1 seq token".split(" ");

export default defineConfig(
  globalIgnores(["target", "**/dist"]),
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
  // Some of their functions run in the browser.
  { files: ["tests/vscode/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["tree-sitter-actlang/**/*.js"],
    languageOptions: { globals: Object.fromEntries(treeSitter.map((name) => [name, "readonly"])) },
  },
  {
    files: ["**/*.{ts,tsx}"],
    extends: [typescript.configs.strictTypeChecked, typescript.configs.stylisticTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
);
