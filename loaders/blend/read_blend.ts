import { type LoadContext, rigidSkinWarning, type Scene } from "../scene.ts";
import { animationsOf } from "./animations.ts";
import { boneShapesIn, deformerOf } from "./armatures.ts";
import { openBlend } from "./blocks.ts";
import { causesIn, creatureObjects, ofPlace } from "./causes.ts";
import { dataOf, nodesOf } from "./nodes.ts";
import { activeScene, type Contents, contentsOf, evaluatedContents, TYPES } from "./objects.ts";
import { physicsWarnings } from "./physics_warnings.ts";
import type { Struct } from "./struct.ts";

const HIDDEN_IN_RENDERS = 4;

/** Warns of what is loaded otherwise than the author may see it in Blender. */
function warnOfDifferences(
  scene: Struct,
  { objects }: Contents,
  { warn, rig, scale }: LoadContext,
): void {
  const units = scene.inner("unit");
  const metres = units?.number("system") ? units.number("scale_length") : 1;
  if (Math.abs(metres - 1) > 1e-6 && scale === 1) {
    warn(
      `The scene's Unit Scale, ${+metres.toPrecision(6)}, is ignored: one unit is one metre. ` +
        "Give it as the option `scale` to make it count.",
    );
  }
  const layers = scene.list("view_layers");
  const shown = new Set(
    layers.flatMap((layer) => layer.list("object_bases")).map((base) =>
      base.follow("object")?.block
    ),
  );
  for (const placed of objects.filter((each) => dataOf(each, "ME"))) {
    if (!rig && deformerOf(placed.object)) warn(rigidSkinWarning(placed.name));
    const isExcluded = shown.size > 0 && !shown.has(placed.object.block);
    if (isExcluded || placed.object.number("restrictflag") & HIDDEN_IN_RENDERS) {
      warn(
        `"${placed.name}" is hidden in Blender, but is a part all the same. Delete it to leave it out.`,
      );
    }
  }
}

/** Warns of what Blender would move on opening the file, but is no reason to run it. */
function warnOfLights({ objects }: Contents, { warn, rig }: LoadContext): void {
  const body = creatureObjects(objects);
  for (const placed of objects) {
    if (body.has(placed) || placed.object.number("type") !== TYPES.light) continue;
    for (const cause of ofPlace(placed, rig)) {
      warn(`The light "${placed.name}" ${cause}, which is ignored.`);
    }
  }
}

function needsBlender(causes: readonly string[], obstacle: string): Error {
  const more = causes.length > 8 ? `; and ${causes.length - 8} more` : "";
  return new Error(
    `${causes.slice(0, 8).join("; ")}${more}. Only Blender can work out the true shape, but ` +
      `${obstacle}. Apply these in Blender (Object > Apply) and save, or export a .glb with ` +
      '"Apply Modifiers". The option `unmodified` takes the meshes as they are stored.',
  );
}

/** The active scene of a .blend. */
export async function readBlend(
  bytes: Uint8Array,
  context: LoadContext,
  unmodified: boolean,
): Promise<Scene> {
  const file = openBlend(bytes);
  const scene = activeScene(file);
  const whole = contentsOf(scene, context.rig);
  const boneShapes = context.rig ? boneShapesIn(whole) : new Set();
  const withoutBoneShapes = ({ objects, linked }: Contents): Contents => ({
    objects: objects.filter(({ name }) => !boneShapes.has(name)),
    linked,
  });
  const stored = withoutBoneShapes(whole);
  const causes = unmodified ? [] : causesIn(stored, context.rig);
  warnOfDifferences(scene, stored, context);
  for (const warning of physicsWarnings(scene, stored)) context.warn(warning);
  let shown = { file, contents: stored };
  if (causes.length === 0) warnOfLights(stored, context);
  else {
    const { evaluate } = await import("./run_blender.ts");
    const result = await evaluate(context.location, context.rig);
    if ("obstacle" in result) throw needsBlender(causes, result.obstacle);
    const evaluated = openBlend(result.bytes);
    shown = { file: evaluated, contents: withoutBoneShapes(evaluatedContents(evaluated)) };
  }
  const { nodes, skins, sources } = await nodesOf(shown.file, shown.contents, stored, context);
  return { nodes, skins, animations: animationsOf(scene, stored, sources, context) };
}
