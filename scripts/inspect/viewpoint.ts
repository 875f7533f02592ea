// One picture of a creature at rest, and where points in space fall in it.

import {
  axisAngle,
  type Body,
  body,
  camera,
  type Creature,
  creature,
  fullRetina,
  type Image,
  rotate,
  run,
  type Sense,
  type Vec3,
  vision,
  type World,
  world,
} from "../../mod.ts";
import { along } from "./summary.ts";

/** A point of a picture. */
export type Point = readonly [x: number, y: number];

/** A rendered picture. */
export interface View {
  readonly image: Image;
  /** The length in space that one pixel spans, at the middle of the creature. */
  readonly pixel: number;
  project(point: Vec3): Point;
  /** Whether no surface stands in front of a point. */
  shows(point: Vec3): boolean;
}

/** Which way to look, as turns from +X: about +Y, and then upwards. */
export interface ViewAngles {
  readonly heading: number;
  readonly tilt: number;
}

/** What to show. */
export interface ViewScene {
  readonly subject: Pick<Creature, "name" | "parts">;
  /** Drawn faintly, so that a wall hides nothing. */
  readonly scenery: Creature["parts"];
  /** All these fit in the picture. */
  readonly points: readonly Vec3[];
  readonly middle: Vec3;
}

const FOV = 0.35;

const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Parts that only stand there, so that no collider need be built for them. */
function staticBody(parts: Creature["parts"], name: string, isFaint: boolean): Body {
  const still = parts.map(({ mesh: { skinning: _, ...mesh }, ...part }) => {
    const groups = mesh.groups.map((group) => ({
      ...group,
      material: { ...group.material, opacity: 0.3, alphaMode: "blend" as const },
    }));
    return { ...part, physical: false, mesh: isFaint ? { ...mesh, groups } : mesh };
  });
  const organs = { joints: [], muscles: [], motors: [], eyes: [], ears: [], lights: [], clips: [] };
  return body({ name, parts: still, ...organs });
}

function readOnce<Reading>(scene: World, sense: Sense<Reading>): Reading {
  const [{ senses }] = run(scene, { frames: 1, senses: { sense } });
  return senses.sense;
}

/** Renders a scene from one side. */
export function viewOf(
  { subject, scenery, points, middle }: ViewScene,
  { heading, tilt }: ViewAngles,
  [width, height]: Point,
  background: string,
): View {
  const [yaw, pitch] = [axisAngle([0, 1, 0], heading), axisAngle([0, 0, 1], tilt)];
  const rotation = [
    yaw[1] * pitch[2],
    yaw[1] * pitch[3],
    yaw[3] * pitch[2],
    yaw[3] * pitch[3],
  ] as const;
  const [forward, up, right] = ([[1, 0, 0], [0, 1, 0], [0, 0, 1]] as const).map((axis) =>
    rotate(rotation, axis)
  );
  const focal = height / 2 / Math.tan(FOV / 2);
  const distance = points.reduce((most, point) => {
    const offset = along(point, middle, -1);
    const share = Math.max(
      Math.abs(dot(offset, right)) / width,
      Math.abs(dot(offset, up)) / height,
    );
    return Math.max(most, 2.5 * focal * share - dot(offset, forward), 0.02 - dot(offset, forward));
  }, 0.02);
  const position = along(middle, forward, -distance);

  // An eye beside the camera tells how deep each pixel is.
  const observer = body(creature({
    name: `${subject.name} observer`,
    parts: [{ name: "head", sphere: 1e-3, position, mass: 0, physical: false }],
    eyes: [{
      name: "eye",
      position,
      rotation,
      fov: FOV,
      retinas: { depth: fullRetina(width, height) },
    }],
  }));
  const lights = [
    { type: "ambient", intensity: 0.25 },
    {
      type: "directional",
      intensity: 0.45,
      direction: along(along(forward, up, -0.8), right, 0.4),
    },
  ] as const;
  const subjectBody = staticBody(subject.parts, subject.name, false);
  const backdrop = scenery.length > 0 ? [staticBody(scenery, `${subject.name} scenery`, true)] : [];
  const image = readOnce(
    world([subjectBody, ...backdrop], { lights, background }),
    camera({ position, lookAt: middle, fov: FOV, width, height, antialias: true }),
  );
  const [depths] = readOnce(world([subjectBody, observer]), vision(observer));

  const depthOf = (point: Vec3): number => dot(along(point, position, -1), forward);
  const project = (point: Vec3): Point => {
    const [offset, size] = [along(point, position, -1), focal / depthOf(point)];
    return [width / 2 + size * dot(offset, right), height / 2 - size * dot(offset, up)];
  };
  const pixel = distance / focal;
  const shows = (point: Vec3): boolean => {
    const [x, y] = project(point).map(Math.floor);
    return depthOf(point) < depths.values[y * width + x] + 4 * pixel;
  };
  return { image, pixel, project, shows };
}
