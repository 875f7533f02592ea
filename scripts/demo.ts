// A worm made in Blender arches over a humming ball, with all five senses.

import {
  axisAngle,
  body,
  box,
  camera,
  contract,
  dashboard,
  type Effects,
  type Frame,
  hearing,
  loadCreature,
  movement,
  place,
  play,
  proprioception,
  type Readings,
  saveImage,
  sphere,
  type State,
  text,
  tone,
  touch,
  vision,
} from "../mod.ts";
import { sceneCamera } from "./lib/film.ts";
import { checkPicturePath } from "./lib/picture_path.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";

const TITLE = "A worm with five senses";
/** The worm holds each posture for this many frames: an angle for each hinge, head to tail. */
const POSTURE_FRAMES = 180;
const POSTURES = [[0.35, 1.1, 1, 0.8], [0, 0, 0, 0], [1, -0.45, -0.45, -0.3], [0, 0, 0, 0]];

const ABOVE_WORM = { position: [0, 0.9, 1.5], velocity: [0, 0, 0] } as const;
const ball = sphere(0.3, { name: "ball", mass: 0.2, color: "#3d9bff", ...ABOVE_WORM });
const sights = [
  sphere(0.25, { color: "#e8384f", position: [0.45, 0.25, 3.7] }),
  box([0.6, 0.6, 0.6], {
    color: "#2fbf71",
    position: [-0.8, 0.3, 4],
    rotation: axisAngle([0, 1, 0], 0.6),
  }),
  box([0.35, 0.9, 0.35], { color: "#8b5cf6", position: [-0.1, 0.45, 4.7] }),
];

const senses = {
  touch: touch("worm"),
  vision: vision("worm"),
  hearing: hearing("worm"),
  proprioception: proprioception("worm"),
  movement: movement("worm"),
};

/** Pulls each hinge towards the posture, the harder the farther off it feels. */
function act({ index, senses }: Frame<DemoReadings>): Effects {
  const posture = POSTURES[Math.floor(index / POSTURE_FRAMES) % POSTURES.length];
  const pulls = senses.proprioception.map(({ name, roll }, hinge) => {
    const error = posture[hinge] - roll, neurons = Math.floor(50 * Math.sqrt(Math.abs(error)));
    const [flex, ex] = error > 0 ? [neurons, 0] : [0, neurons];
    return contract("worm", { [`${name}-flex`]: flex, [`${name}-ex`]: ex });
  });
  const hum = (hz: number, gain: number) => play(tone(hz, 1), { from: ball, loop: true, gain });
  return [pulls, index === 0 && [hum(220, 0.2), hum(1320, 0.05)]];
}
type DemoReadings = Readings<typeof senses>;

await simulationScript({
  about: "Runs a worm with all five senses, reports what it feels and draws its last frame.",
  frames: 170,
  flags: {
    out: { type: "string", value: "FILE", default: "out/demo.png", help: "The PNG to write" },
  },
}, async ({ out }, show) => {
  await checkPicturePath("out", out);
  const worm = await loadCreature(new URL("../fixtures/worm/worm.glb", import.meta.url));
  console.log(`${text(worm)}\n`);
  const setting = studio([body(worm), ball, ...sights], { substeps: 2 });

  // The camera is slow beside the senses, so it looks only at the last state.
  let state: State, last: Frame<DemoReadings>;
  const frames = show(setting, {
    title: TITLE,
    camera: { position: [6.4, 3, 0.6], lookAt: [0, 0.6, 1.1] },
    senses: { ...senses, touch: (now) => senses.touch(state = now) },
    act,
    keys: { b: { label: "drop the ball", act: (down) => down && place(ball, ABOVE_WORM) } },
  });
  for await (const frame of frames) last = frame;

  const closeUp = sceneCamera(setting, { position: [4.9, 2.5, 0.9], lookAt: [0, 0.75, 1.9] });
  const scene = camera(closeUp)(state!);
  const picture = dashboard({ ...last!, senses: { scene, ...last!.senses } }, { title: TITLE });
  await saveImage(out, picture);
  console.log(`${text(last!)}\n\nWrote ${out}`);
});
