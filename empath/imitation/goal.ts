// What the observer's body should do in a frame, from what is seen and what is remembered.

import type { Observed } from "../observation.ts";
import { farthest, type Skeleton } from "../skeleton.ts";
import type { Actuators, Command } from "./actuators.ts";
import type { Attempt, Goal } from "./effort.ts";
import type { Recollection } from "./recall.ts";
import type { Response } from "./response.ts";

/**
 * How closely one step can be made to match an exact observation: to so many radians or, in a
 * sluggish body, to this share of what its feeblest actuator does in a frame.
 */
const PRECISION = { radians: 5e-4, share: 0.01, least: 1e-5 };
/** How far off a joint that is not seen may be from the remembered one. */
const UNSEEN = 0.02;
/** How many uncertainties an error must reach before effort is blamed for it. */
const TOLERATED = 4;
/** What a wrong guess at an unseen joint may do to the others in one frame. */
const PARTIAL = 0.005;
/** Simulation tells efforts apart while the tolerance is within this many times the precision. */
const TESTABLE = 5;
/** How far a command may be from a trusted memory's, and from the last, as shares of its range. */
const SPREADS = { remembered: 0.1, last: 0.2 };
/** The share of a pull that should last to the next frame, in motion and in a held posture. */
const PERSISTENCE = { moving: 0.5, held: 0.85 };
/** A posture is held if no angle is to change by more than this in the frame. */
const HELD = 3e-4;
/** A memory that is trusted more than this is proposed as it is, so that slack is exactly slack. */
const TRUSTED = 0.8;
/** The frames over which remembered pulls are averaged in a pause. */
const PAUSE_FRAMES = 8;

/** A goal, and what it rests on. */
export interface Aim extends Goal {
  readonly isSeen: readonly boolean[];
  /** How far off each value may be. It is infinite for one of which nothing is known. */
  readonly uncertainties: readonly number[];
  /** The error that is left in the best of steps. */
  readonly precision: number;
}

function precisionOf({ ranges }: Actuators, response: Response): number {
  const reaches = response.map((column, i) =>
    Math.hypot(...column) * (ranges[i][1] - ranges[i][0])
  );
  const feeblest = Math.min(...reaches.filter((reach) => reach > 0));
  return Math.max(PRECISION.least, Math.min(PRECISION.radians, PRECISION.share * feeblest));
}

/** The command to try first. `testable` is how well, from 0 to 1, a step could refute it. */
function likelyCommand(
  actuators: Actuators,
  last: Command,
  persistence: number,
  testable: number,
  recalled?: Recollection,
): Pick<Goal, "proposal" | "spread"> {
  const pulls = recalled?.tensions ? actuators.pullsOf(recalled.tensions) : [];
  // Where simulation cannot test an effort, even a memory of another motion is the best guess.
  const trust = recalled?.tensions
    ? recalled.samePosture * (1 - testable * (1 - recalled.sameMotion))
    : 0;
  const isPausing = recalled?.isStill && testable < 0.5;
  const proposal = last.map((value, i) => {
    if (i >= actuators.muscles) return value;
    if (trust <= TRUSTED) return trust * (pulls[i] ?? 0) + (1 - trust) * persistence * value;
    // In a pause, memory wanders among like moments, and their differences would pass for a rhythm.
    return isPausing && pulls[i] !== 0 ? value + (pulls[i] - value) / PAUSE_FRAMES : pulls[i];
  });
  return { proposal, spread: trust * SPREADS.remembered + (1 - trust) * SPREADS.last };
}

/** The aim of the next frame, for a body that has come to where the last attempt led. */
export function aimOf(
  { coordinates, values: valuesOf }: Skeleton,
  actuators: Actuators,
  { posture, seen, uncertainty }: Observed,
  recalled: Recollection | undefined,
  { values: now, command: last }: Attempt,
  response: Response,
): Aim {
  const precision = precisionOf(actuators, response);
  const observed = valuesOf(posture);
  const isAngle = coordinates.map(({ joint }) => joint.type !== "slider");
  const isSeen = coordinates.map(({ joint }, i) => isAngle[i] && seen.includes(joint.name));
  const isWhole = isSeen.every((each, i) => each || !isAngle[i]);
  const isFamiliar = recalled !== undefined && recalled.samePosture > 0.5;
  const uncertainties = observed.map((_, i) =>
    isSeen[i] ? uncertainty : isAngle[i] && isFamiliar ? UNSEEN : Infinity
  );
  const values = observed.map((value, i) =>
    isSeen[i] ? value : uncertainties[i] < Infinity ? recalled!.values[i] : now[i]
  );
  const tolerances = uncertainties.map((each) =>
    precision + TOLERATED * each + (isWhole ? 0 : PARTIAL)
  );
  const testable = Math.min(1, TESTABLE * precision / Math.min(...tolerances)) ** 2;
  const persistence = PERSISTENCE[farthest(values, now) < HELD ? "held" : "moving"];
  const { proposal, spread } = likelyCommand(actuators, last, persistence, testable, recalled);
  return {
    values,
    isSeen,
    uncertainties,
    tolerances,
    proposal: actuators.aimed(proposal, values),
    spread,
    precision,
  };
}
