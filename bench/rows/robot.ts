import {
  type Body,
  body,
  type Creature,
  drive,
  floor,
  hearing,
  loadCreature,
  pressure,
  run,
  type Senses,
  touch,
  vision,
  world,
} from "../../mod.ts";
import {
  countFeelers,
  hasFloor,
  ownEyes,
  standing,
  startingPosture,
  withFeelers,
  withHead,
} from "../../scripts/robot/outfit.ts";
import { compare, type Row, sum } from "../row.ts";

const FPS = 50, FRAMES = 150, FEELERS = 10_000, EYE_SIDE = 128;
const FIXTURE = new URL("../../fixtures/robots/crane/crane.xml", import.meta.url);

/** Each motor swings slowly through the middle third of its range, at a pace of its own. */
function swing({ motors }: Creature, seconds: number): Record<string, number> {
  return Object.fromEntries(motors.map(({ name, range: [low, high] }, i) => {
    const middle = low < 0 && high > 0 ? 0 : (low + high) / 2;
    return [name, middle + (high - low) / 6 * Math.sin((2 + i % 5) * seconds)];
  }));
}

/** Milliseconds for the frames after the first, which builds the world. Every value is read. */
function timed(robot: Body, senses: Senses): () => number {
  const scene = world(hasFloor(robot.creature) ? [robot] : [floor(), robot], {
    fps: FPS,
    impactSounds: "ears" in senses,
  });
  return () => {
    let start = 0;
    const act = ({ time }: { time: number }) => drive(robot, swing(robot.creature, time));
    for (const frame of run(scene, { frames: FRAMES + 1, senses, act })) {
      for (const entry of Object.values(frame.senses).flat() as Record<string, Float32Array>[]) {
        sum(entry.distance ?? entry.normal ?? entry.values ?? entry.samples);
      }
      start ||= performance.now();
    }
    return performance.now() - start;
  };
}

async function rowsOf(path: string | URL): Promise<Row[]> {
  const model = await loadCreature(path, { onWarning: () => {} });
  const sensing = withHead(
    withFeelers({ ...model, eyes: ownEyes(model).slice(0, 2) }, FEELERS),
    2,
    EYE_SIDE,
  );
  const robot = standing(sensing, { posture: startingPosture(model) });
  const bare = body(model, { position: robot.position, posture: robot.posture });
  const skin = { touch: touch(robot), pressure: pressure(robot) };
  const ms = compare(5, {
    physics: timed(bare, {}),
    skin: timed(robot, skin),
    all: timed(robot, { ...skin, sight: vision(robot), ears: hearing(robot) }),
  });
  const each = (total: number): string => `${(total / FRAMES).toFixed(2)} ms`;
  const feelers = `${countFeelers(sensing).toLocaleString("en")} feelers`;
  const eyes = sensing.eyes.map(({ width, height }) => `${width} × ${height}`).join(" and ");
  const hasPart = (name: string): boolean => model.parts.some((part) => part.name === name);
  return [{
    work: `${model.name} with touch and pressure: cost over its physics alone`,
    detail: `${feelers}, ${FPS} frames a second: ${each(ms.skin)} a frame against ${
      each(ms.physics)
    }`,
    value: ms.skin / ms.physics,
    unit: "×",
    // The targets are for Gymnasium-Robotics' Shadow hand, and below for MIMo.
    ...hasPart("robot0:palm") && { atMost: 2 },
  }, {
    work: `${model.name} with skin, two eyes and two ears: speed over real time`,
    detail: `${feelers}, eyes of ${eyes}: ${each(ms.all)} a frame, of which physics ${
      each(ms.physics)
    }`,
    value: 1000 * FRAMES / FPS / ms.all,
    unit: "×",
    ...hasPart("mimo_location") && { atLeast: 4 },
  }];
}

/** The cost of senses on the models at these paths, or on a small one of ours. */
export default async function (paths: readonly string[]): Promise<Row[]> {
  const models: readonly (string | URL)[] = paths.length > 0 ? paths : [FIXTURE];
  return (await Array.fromAsync(models, rowsOf)).flat();
}
