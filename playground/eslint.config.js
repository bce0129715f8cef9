// Run from the repository's root, as the rules that it adds to are.
import shared from "../tests/eslint.config.js";

export default [
  ...shared,
  {
    rules: {
      // The TypeScript checker is the judge of names.
      "no-undef": "off",
      "no-restricted-properties": ["error", { property: "innerHTML" }, { property: "insertAdjacentHTML" }],
    },
  },
];
