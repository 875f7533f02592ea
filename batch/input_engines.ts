// A world names its engine, but an engine that the parent has loaded is not loaded in its workers.

/** The engines other than the default that the worlds and MJCF creatures within a value run on. */
function enginesIn(input: unknown): Set<string> {
  const engines = new Set<string>(), values = new Set([input]);
  for (const value of values) {
    if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) continue;
    if ("mjcf" in value && "parts" in value) engines.add("mujoco");
    else if ("bodies" in value && "engine" in value) engines.add(String(value.engine));
    else {
      const isCollection = value instanceof Map || value instanceof Set;
      for (const inner of isCollection ? value.values() : Object.values(value)) {
        if (typeof inner === "object") values.add(inner);
      }
    }
  }
  engines.delete("default");
  return engines;
}

/** Loads the engines that an experiment's input needs. */
export async function loadEnginesOf(input: unknown): Promise<void> {
  for (const engine of enginesIn(input)) {
    try {
      // Resolved only now, so that a worker that needs no physics does not fetch any.
      await (await import(import.meta.resolve("../physics/engines.ts"))).loadEngine(engine);
    } catch {
      // The input may only look like a world. One that is run says that its engine is not loaded.
    }
  }
}
