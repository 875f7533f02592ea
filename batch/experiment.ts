import { pathToFileURL } from "node:url";
import * as check from "../model/check.ts";

/** The address of an experiment's module. A path counts from the current folder. */
export function experimentUrl(experiment: string | URL): URL {
  if (experiment instanceof URL) return experiment;
  if (typeof experiment !== "string" || experiment === "") {
    const required = "the path or URL of a module whose default export is a function";
    throw check.invalid("An experiment", required, experiment);
  }
  // A scheme has two letters or more, which tells it from a Windows drive.
  return /^[a-z][a-z0-9+.-]+:/i.test(experiment) ? new URL(experiment) : pathToFileURL(experiment);
}

/** The error for an experiment that cannot start, which ends the whole batch. */
export function cannotLoad(experiment: URL, reason: string): Error {
  const remedy = reason.includes("--allow-read")
    ? "\nA worker needs --allow-read for the experiment and each local file that it imports, " +
      "Cortex's own folder included."
    : "";
  return new Error(`Cannot load the experiment ${experiment}: ${reason}${remedy}`);
}
