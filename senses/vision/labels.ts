import { memo } from "../../model/memo.ts";
import type { VisionEntry } from "../../model/scene/readings.ts";
import type { BodyIndex } from "../../physics/kinematics.ts";

/** The body and the part that each label stands for. */
export const labelsOf: (bodyIndex: BodyIndex) => NonNullable<VisionEntry["labels"]> = memo((
  { parts }: BodyIndex,
) =>
  Object.fromEntries(parts.map(({ label, body, part }) => {
    return [label, { body: body.name, part: part.name }];
  }))
);
