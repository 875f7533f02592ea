// Marks for a creature's organs and feelers, over one view of it.

import { axisAngle, type Creature, type PictureMark, rotate, type Vec3 } from "../../mod.ts";
import { along, type Summary, turned } from "./summary.ts";
import type { Point, View } from "./viewpoint.ts";

/** The colour of each kind of mark. */
export const INKS = {
  joints: "#5cc8ff",
  muscles: "#ff7a8a",
  eyes: "#7ee08a",
  ears: "#c39bff",
  feelers: "#f2e36b",
};

/** More would only be a blur. */
const MAX_FEELERS = 6000;

/** The root and tip of each feeler, or of an even sample of very many. */
export function feelersOf({ parts }: Creature): [Vec3, Vec3][] {
  const total = parts.reduce((sum, { skin }) => sum + (skin?.lengths.length ?? 0), 0);
  const step = Math.max(1, total / MAX_FEELERS);
  return parts.flatMap(({ skin, ...pose }) =>
    Array.from({ length: Math.ceil((skin?.lengths.length ?? 0) / step) }, (_, n): [Vec3, Vec3] => {
      const i = Math.floor(n * step);
      const root = along(pose.position, turned(pose, skin!.origins, i));
      return [root, along(root, turned(pose, skin!.normals, i), skin!.lengths[i])];
    })
  );
}

/** The feelers whose roots can be seen. */
export function feelerMarks(feelers: readonly [Vec3, Vec3][], view: View): PictureMark[] {
  const color = INKS.feelers;
  return feelers.filter(([root]) => view.shows(root)).flatMap((ends): PictureMark[] => {
    const points = ends.map(view.project);
    const [[x, y]] = points;
    return [
      { type: "line", points, color, opacity: 0.35, width: 0.7 },
      { type: "circle", x, y, radius: 1, color, opacity: 0.8 },
    ];
  });
}

/** A line with a dark rim, so that it shows on any surface. */
function stroke(points: readonly Point[], color: string): PictureMark[] {
  return [
    { type: "line", points, color: "black", width: 4, opacity: 0.6 },
    { type: "line", points, color, width: 2 },
  ];
}

function spot([x, y]: Point, color: string, radius: number): PictureMark[] {
  return [
    { type: "circle", x, y, radius: radius + 1.2, color: "black", opacity: 0.7 },
    { type: "circle", x, y, radius, color },
  ];
}

/** An arrow between two points of a picture. */
export function arrow(from: Point, [x, y]: Point, color: string): PictureMark[] {
  if (Math.hypot(x - from[0], y - from[1]) < 4) return spot(from, color, 2);
  const angle = Math.atan2(y - from[1], x - from[0]);
  const barb = (
    turn: number,
  ): Point => [x - 7 * Math.cos(angle + turn), y - 7 * Math.sin(angle + turn)];
  return [...stroke([from, [x, y]], color), ...stroke([barb(0.45), [x, y], barb(-0.45)], color)];
}

/** Each organ's marks, drawn through whatever hides it, and where its name belongs. */
export function organMarks(
  { joints, muscles, eyes, ears }: Summary,
  { project, pixel }: View,
  size: number,
) {
  const reach = size * pixel;
  return [
    ...joints.map((joint) => {
      const { name, position, type, rotation } = joint;
      const [at, color] = [project(position), INKS.joints];
      const axis = "axis" in joint ? joint.axis : rotate(rotation, [1, 0, 0]);
      const tip = project(along(position, axis, reach));
      const back = "axis" in joint ? project(along(position, axis, -reach)) : at;
      const marks = [
        ...type === "point" || type === "weld" ? [] : arrow(back, tip, color),
        ...type === "slider" ? arrow(tip, back, color) : [],
        ...spot(at, color, type === "weld" ? 2.5 : 4.5),
      ];
      return { name, at, color, marks };
    }),
    ...muscles.map(({ name, position, axis }) => {
      const [from, at, color] = [
        project(position),
        project(along(position, axis, reach)),
        INKS.muscles,
      ];
      return { name, at, color, marks: [...arrow(from, at, color), ...spot(from, color, 2.5)] };
    }),
    ...eyes.map(({ name, position, forward, up, fov, width, height }) => {
      const [at, color, half] = [
        project(position),
        INKS.eyes,
        1.5 * reach * Math.min(1, Math.tan(fov / 2)),
      ];
      const centre = along(position, forward, half / Math.tan(fov / 2));
      const right = rotate(axisAngle(forward, Math.PI / 2), up);
      const corner = (across: number, above: number): Point =>
        project(along(along(centre, right, across * half * width / height), up, above * half));
      const frame = [corner(-1, 1), corner(-1, -1), corner(1, -1), corner(1, 1)];
      const marks = [
        ...frame.flatMap((point) => stroke([at, point], color)),
        // The gable shows which way is up.
        ...stroke([frame[3], ...frame, corner(0, 1.6), frame[0]], color),
        ...spot(at, color, 3.5),
      ];
      return { name, at, color, marks };
    }),
    ...ears.map(({ name, position }) => {
      const [at, color] = [project(position), INKS.ears];
      return { name, at, color, marks: spot(at, color, 5) };
    }),
  ];
}
