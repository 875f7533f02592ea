// The picture of `--png`: one large view with names, beside three along the axes.

import {
  type Creature,
  drawPicture,
  type Image,
  type PictureMark,
  textWidth,
  type Vec3,
} from "../../mod.ts";
import { arrow, feelerMarks, feelersOf, INKS, organMarks } from "./organs.ts";
import { along, boxAround, type Summary } from "./summary.ts";
import { headline } from "./text.ts";
import { type Point, type View, viewOf } from "./viewpoint.ts";

const [CARD, FAINT] = ["#1a202b", "#93a0b4"];
const [GAP, TOP, LINE] = [10, 40, 16];
const [LARGE, SMALL]: Point[] = [[880, 740], [360, 240]];
const QUARTER = Math.PI / 2;

const SIDES = [
  { title: "From +Z (Blender's front)", heading: QUARTER, tilt: 0 },
  { title: "From +X (Blender's right)", heading: 2 * QUARTER, tilt: 0 },
  { title: "From above", heading: QUARTER, tilt: 1e-3 - QUARTER },
];

/** Each name at the nearest place that no other has taken. One that finds none is left out. */
function nameMarks(organs: ReturnType<typeof organMarks>): PictureMark[] {
  const named = organs.slice(0, 500);
  const taken = named.map(({ at: [x, y] }) => ({ x: x - 6, y, width: 12 }));
  return named.flatMap(({ name: text, at, color }): PictureMark[] => {
    const width = Math.min(140, textWidth(text, 12)) + 8;
    const place = [-1, 1, -2, 2, -3, 3]
      .flatMap((row) =>
        [8, -8 - width].map((dx) => ({ x: at[0] + dx, y: at[1] + row * (LINE + 1), width }))
      )
      .find(({ x, y }) =>
        x > 0 && x + width < LARGE[0] &&
        taken.every((it) => Math.abs(it.y - y) > LINE || it.x > x + width || x > it.x + it.width)
      );
    if (!place) return [];
    const { x, y } = place;
    taken.push(place);
    return [
      { type: "line", points: [at, [x > at[0] ? x : x + width, y]], color, opacity: 0.8 },
      {
        type: "rect",
        x,
        y: y - LINE / 2,
        width,
        height: LINE,
        radius: 3,
        color: "black",
        opacity: 0.7,
      },
      { type: "text", text, x: x + 4, y, color, maxWidth: 140 },
    ];
  });
}

/** The three axes, and a bar of a round length. */
function axisMarks({ project, pixel }: View, middle: Vec3): PictureMark[] {
  const [[cx, cy], x, y] = [project(middle), 50, LARGE[1] - 45];
  const axes = Object.entries<Vec3>({ X: [1, 0, 0], Y: [0, 1, 0], Z: [0, 0, 1] });
  const metres = 10 ** Math.floor(Math.log10(200 * pixel));
  const [right, base] = [LARGE[0] - 20, LARGE[1] - 20];
  return [
    ...axes.flatMap(([text, axis]): PictureMark[] => {
      const [px, py] = project(along(middle, axis, pixel));
      const at = (reach: number): Point => [x + reach * (px - cx), y + reach * (py - cy)];
      const [labelX, labelY] = at(42);
      return [
        ...arrow([x, y], at(30), FAINT),
        { type: "text", text, x: labelX, y: labelY, align: "center", color: FAINT },
      ];
    }),
    {
      type: "line",
      points: [[right - metres / pixel, base], [right, base]],
      width: 2,
      color: FAINT,
    },
    {
      type: "text",
      text: `${+metres.toPrecision(1)} m`,
      x: right,
      y: base - 12,
      align: "right",
      color: FAINT,
    },
  ];
}

function legend(right: number): PictureMark[] {
  return Object.entries(INKS).reverse().map(([text, color]) => {
    const x = right;
    right -= textWidth(text, 13) + 14;
    return { type: "text", text, color, x, y: TOP / 2, size: 13, align: "right" };
  });
}

/** A creature at rest with its joints, muscle axes, eyes, ears and feelers. */
export function drawCreature(creature: Creature, summary: Summary): Image {
  const feelers = feelersOf(creature);
  const { parts, joints, muscles, eyes, ears } = summary;
  // Fixed scenery, such as a floor, would shrink the creature to a speck.
  const bound = new Set([
    ...joints.flatMap(({ parts }) => parts),
    ...[...eyes, ...ears].map(({ part }) => part),
  ]);
  const active = parts.filter(({ name, mass, feelers, collider }) =>
    collider !== "ground" && (mass > 0 || feelers > 0 || bound.has(name))
  );
  const bounded = parts.filter(({ collider }) => collider !== "ground");
  const shown = [active, bounded].find(({ length }) => length > 0) ?? parts;
  const points = [
    ...shown.flatMap(({ min, max }) =>
      Array.from(
        { length: 8 },
        (_, i): Vec3 => [(i & 1 ? max : min)[0], (i & 2 ? max : min)[1], (i & 4 ? max : min)[2]],
      )
    ),
    ...[...joints, ...muscles, ...eyes, ...ears].map(({ position }) => position),
    ...feelers.map(([, tip]) => tip),
  ];
  const { min, max } = boxAround(points);
  const middle = along(min, along(max, min, -1), 0.5);
  const names = new Set(shown.map(({ name }) => name));
  const subject = { ...creature, parts: creature.parts.filter(({ name }) => names.has(name)) };
  const scenery = creature.parts.filter(({ name }) => !names.has(name));
  const viewScene = { subject, scenery, points, middle };

  const main = viewOf(viewScene, { heading: 1.55 * QUARTER, tilt: -0.5 }, LARGE, CARD);
  const picture = (
    view: View,
    size: number,
    more: (organs: ReturnType<typeof organMarks>) => PictureMark[],
  ) => {
    const organs = organMarks(summary, view, size);
    return drawPicture(view.image.width, view.image.height, [
      { type: "image", image: view.image, x: 0, y: 0 },
      ...view === main ? feelerMarks(feelers, view) : [],
      ...organs.flatMap(({ marks }) => marks),
      ...more(organs),
    ]);
  };
  const large = picture(main, 40, (organs) => [...nameMarks(organs), ...axisMarks(main, middle)]);
  const sides = SIDES.map(({ title: text, ...angles }, i): PictureMark => {
    const view = viewOf(viewScene, angles, SMALL, CARD);
    const image = picture(view, 18, () => [{ type: "text", text, x: 8, y: 13, color: FAINT }]);
    return { type: "image", image, x: LARGE[0] + 2 * GAP, y: TOP + i * (SMALL[1] + GAP) };
  });
  const width = LARGE[0] + SMALL[0] + 3 * GAP;
  return drawPicture(width, TOP + LARGE[1] + GAP, [
    { type: "text", text: headline(summary), x: GAP, y: TOP / 2, size: 15, maxWidth: LARGE[0] },
    ...legend(width - GAP),
    { type: "image", image: large, x: GAP, y: TOP },
    ...sides,
  ]);
}
