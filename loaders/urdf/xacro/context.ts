import type { Location } from "../../source.ts";
import type { FileFinder } from "../packages.ts";
import type { Spend } from "./python.ts";
import type { Scope } from "./scope.ts";

/** What an expansion needs from outside. */
export interface XacroOptions {
  /** The file being expanded. */
  readonly location: Location;
  /** What `$(arg name)` gives. Defaults are added as they are met. */
  readonly args: Map<string, string>;
  readonly environment: (name: string) => string | undefined;
  readonly find: FileFinder;
  readonly warn: (message: string) => void;
}

/** One place in an expansion, and the running totals that bound it. */
export interface Context extends XacroOptions {
  readonly scope: Scope;
  readonly depth: number;
  readonly spend: Spend;
  readonly countInclude: (files: number) => void;
  readonly countElement: (elements: number) => void;
}
