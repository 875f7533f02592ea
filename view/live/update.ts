// What a page is shown of one frame. Senses change nothing, so reading more of them is harmless.

import type { HearingEntry } from "../../model/scene/readings.ts";
import type { Vec3 } from "../../model/math/vector.ts";
import { simulationState } from "../../physics/simulation_state.ts";
import { poseAt } from "../../physics/kinematics.ts";
import type { Sense, State } from "../../physics/state.ts";
import { follower } from "../../senses/follow.ts";
import { hearing, microphone } from "../../senses/hearing/hearing.ts";
import { movement } from "../../senses/movement.ts";
import { touch } from "../../senses/touch/touch.ts";
import { panelOf } from "../panels/panel.ts";
import type { ClientSettings, Update } from "./messages.ts";

/** Seven numbers for each part: its position and rotation. */
export function posesOf(state: State): Float32Array {
  const poses = new Float32Array(7 * state.parts.length);
  state.parts.forEach((_, slot) => {
    const { position, rotation } = poseAt(simulationState(state).kinematics, slot);
    poses.set([...position, ...rotation], 7 * slot);
  });
  return poses;
}

/** The point that a camera follows, if the body is in the world. */
export function centreOf(state: State, body: string | undefined): Vec3 | undefined {
  const current = simulationState(state);
  return body && state.has(body) ? follower(body)(current, current.kinematics) : undefined;
}

/** How hard each feeler in the world is pressed, from 0 to 255, by its part's label. */
export function contactsOf(state: State): Update["contacts"] {
  const skinned = state.parts.filter(({ part }) => part.skin);
  const contacts: Record<number, Uint8Array> = {};
  for (const [body, parts] of Map.groupBy(skinned, ({ body }) => body)) {
    touch(body)(state).forEach(({ distance, length }, i) => {
      const share = (each: number, feeler: number): number => 1 - each / length[feeler];
      contacts[parts[i].label] = Uint8Array.from(distance, (d, n) => Math.ceil(255 * share(d, n)));
    });
  }
  return contacts;
}

/** The fewest neurons that give each of a body's muscles the tension that it has. */
export function recruitedIn(state: State, name: string | undefined): number[] {
  const body = state.bodies.find((each) => each.name === name);
  if (!body) return [];
  return movement(body)(state).map(({ tension }, i) => {
    const { pool } = body.creature.muscles[i];
    if (tension === 1) return pool.length;
    let wanted = pool.reduce((a, b) => a + b) * (tension - 1e-6), recruited = 0;
    while (wanted > 0) wanted -= pool[recruited++];
    return recruited;
  });
}

/** What each of a body's motors is driven to, or `null` while it is idle. */
export function targetsIn(state: State, name: string | undefined): (number | null)[] {
  const instance = simulationState(state).physics.named.get(name ?? "")?.[0];
  return instance?.actuation.targets.map((target) => Number.isNaN(target) ? null : target) ?? [];
}

/** What a page's chosen ear hears, if it has chosen one and that is still in the world. */
export function listenerOf(ear: ClientSettings["ear"]): Sense<HearingEntry | undefined> {
  if (!ear) return () => undefined;
  if ("position" in ear) {
    const listen = microphone({ position: ear.position });
    return (state) => listen(state)[0];
  }
  const listen = hearing(ear.body);
  return (state) =>
    state.has(ear.body) ? listen(state).find(({ name }) => name === ear.name) : undefined;
}

/** A panel for each reading. One that cannot be drawn says why, and does not end the run. */
export function panelsOf(
  readings: Readonly<Record<string, unknown>>,
  { panelWidth, packed }: ClientSettings,
): Update["panels"] {
  return Object.entries(readings).map(([name, reading]) => {
    try {
      return { name, ...panelOf(reading, panelWidth, packed) };
    } catch (error) {
      return { name, ...panelOf(String(error), panelWidth) };
    }
  });
}
