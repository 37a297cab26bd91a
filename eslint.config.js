import js from "@eslint/js";

export default [
  js.configs.recommended,
  // tsc, which knows the browser's and Node's globals, finds undefined names.
  { rules: { "no-undef": "off", eqeqeq: "error", "prefer-const": "error" } },
];
