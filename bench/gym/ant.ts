// Gymnasium's Ant-v5 on Cortex: its model, its five steps a frame, its forward reward and its ending.

import { body, camera, environment, jointState, loadCreature, world } from "../../mod.ts";
import type { Environment } from "../../mod.ts";

const FPS = 20, SIDE = 64;

/** `model` is the path of Gymnasium's ant.xml. */
export default async function (
  { model, picture }: { model: string; picture: boolean },
): Promise<Environment> {
  const ant = await loadCreature(model, { onWarning: () => {} });
  // As in Ant-v5, the camera looks down at 45° from 4 m away.
  const eye = { follow: "ant", position: [0, 2.83, 2.83], shadows: true } as const;
  // The ankles start beyond their limits, where no posture may put them.
  const hips = ant.joints.filter(({ name }) => name.startsWith("hip"));
  const joints = jointState("ant");
  return environment({
    world(random) {
      const posture = Object.fromEntries(
        hips.map(({ name }) => [name, 0.2 * random() - 0.1]),
      );
      return world([body(ant, { posture })], { fps: FPS });
    },
    actor: "ant",
    senses: {
      joints,
      torso: (state) => [state.pose("ant", "torso"), state.velocity("ant", "torso")],
      ...picture && { picture: camera({ ...eye, width: SIDE, height: SIDE }) },
    },
    reward: (state, before) =>
      1 + FPS * (state.pose("ant", "torso").position[0] - before.pose("ant", "torso").position[0]),
    terminated(state) {
      const height = state.pose("ant", "torso").position[1];
      return height < 0.2 || height > 1;
    },
    frames: 1000,
  });
}
