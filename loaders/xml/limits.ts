/** How far a robot's XML may go. Each is far above what authors bring, and is stated in the docs. */
export const XML_LIMITS = {
  /** Of one file, and of a model once its includes and macros are expanded. */
  elements: 1_000_000,
  /** MuJoCo's own parser stops at this depth too. */
  depth: 500,
  /** The text that entities or Xacro's expressions make. */
  expandedCharacters: 2 ** 26,
  /** Each use of a file counts. */
  includes: 1_000,
  /** The tags and the terms of expressions that Xacro evaluates. */
  xacroSteps: 3_000_000,
} as const;
