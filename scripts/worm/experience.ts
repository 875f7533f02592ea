import { type Frame, loadRecording } from "../../mod.ts";
import { type Feelings, HINGES } from "./worm.ts";

/** The names in each reading that the predicates rely on. */
const BODY_PLAN = {
  joints: HINGES,
  muscles: HINGES.flatMap((hinge) => [`${hinge}-ex`, `${hinge}-flex`]),
  skin: [1, 2, 3, 4, 5].map((segment) => `segment-${segment}`),
};

/** The frames of a recording, which must be of the worm. */
export async function loadExperience(path: string): Promise<Frame<Feelings>[]> {
  const frames = await loadRecording<Feelings>(path);
  for (const [sense, names] of Object.entries(BODY_PLAN)) {
    const reading: unknown = frames[0]?.senses?.[sense as keyof Feelings];
    const found = Array.isArray(reading) ? reading.map((entry) => entry?.name).join(", ") : "";
    if (found === names.join(", ")) continue;
    throw new Error(
      `${path} is of another body plan: the worm's "${sense}" are ${names.join(", ")}, but it ` +
        `has ${found || "none"}. Make one with --save-experience.`,
    );
  }
  return frames;
}
