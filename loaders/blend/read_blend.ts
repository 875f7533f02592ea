import { awaitAt } from "../errors.ts";
import {
  type LoadContext,
  type Piece,
  type Scene,
  type SceneNode,
  triangleBudget,
} from "../scene.ts";
import { type BlendFile, type Block, openBlend } from "./blocks.ts";
import { autoSmoothAngle, bodily, causesIn, ofPlace } from "./causes.ts";
import { propertiesOf } from "./id_properties.ts";
import { lightOf } from "./lights.ts";
import { dresser, slotsOf } from "./materials.ts";
import {
  activeScene,
  type Contents,
  contentsOf,
  evaluatedContents,
  type Placed,
  TYPES,
} from "./objects.ts";
import { weightOf } from "./polygons.ts";
import { broken } from "./sdna.ts";
import { readShapes, type Shape } from "./shapes.ts";
import type { Struct } from "./struct.ts";
import { withYUp } from "./transforms.ts";

const HIDDEN_IN_RENDERS = 4;

/** An object's own mesh (`"ME"`) or lamp (`"LA"`), if it has one in this file. */
function dataOf({ object, name, isInScene }: Placed, code: string): Struct | undefined {
  const data = isInScene ? object.follow("data") : undefined;
  const isMesh = isInScene && object.number("type") === TYPES.mesh;
  if (isMesh && !["ME", "ID"].includes(data?.block.code!)) throw broken(`"${name}" has no mesh`);
  return data?.block.code === code ? data : undefined;
}

async function nodesOf(
  file: BlendFile,
  { objects }: Contents,
  context: LoadContext,
): Promise<SceneNode[]> {
  const spend = triangleBudget();
  for (const mesh of objects.map((placed) => dataOf(placed, "ME"))) if (mesh) spend(weightOf(mesh));
  const dress = dresser(file, context);
  const known = new Map<Block, { crease?: number; shapes: Shape[] }>();

  async function piecesOf({ object, name }: Placed, mesh: Struct): Promise<Piece[]> {
    const crease = autoSmoothAngle(object);
    if (!known.has(mesh.block) || known.get(mesh.block)!.crease !== crease) {
      const warning = `"${name}" has an n-gon that is not flat, which Blender may cut into other ` +
        "triangles. Triangulate it to fix its shape.";
      known.set(mesh.block, {
        crease,
        shapes: readShapes(mesh, crease, () => context.warn(warning)),
      });
    }
    const [slots, pieces] = [slotsOf(object, mesh), [] as Piece[]];
    for (const shape of known.get(mesh.block)!.shapes) {
      pieces.push(await dress(shape, slots[shape.slot]));
    }
    return pieces;
  }

  const nodes = new Map<Placed | undefined, SceneNode>();
  for (const placed of objects) {
    const { object, name, parent, matrix, isInScene } = placed;
    const [mesh, lamp] = [dataOf(placed, "ME"), dataOf(placed, "LA")];
    await awaitAt(`object "${name}"`, async () => {
      nodes.set(placed, {
        name,
        parent: nodes.get(parent),
        matrix: withYUp(matrix),
        properties: isInScene ? { ...propertiesOf(mesh), ...propertiesOf(object) } : {},
        pieces: mesh && await piecesOf(placed, mesh),
        light: lamp && lightOf(lamp),
      });
    });
  }
  return [...nodes.values()];
}

/** Warns of what is loaded otherwise than the author may see it in Blender. */
function warnOfSurprises(scene: Struct, { objects }: Contents, { warn }: LoadContext): void {
  const units = scene.inner("unit");
  const metres = units?.number("system") ? units.number("scale_length") : 1;
  if (Math.abs(metres - 1) > 1e-6) {
    warn(`The scene's Unit Scale, ${+metres.toPrecision(6)}, is ignored: one unit is one metre.`);
  }
  const layers = scene.list("view_layers");
  const shown = new Set(
    layers.flatMap((layer) => layer.list("object_bases")).map((base) =>
      base.follow("object")?.block
    ),
  );
  for (const placed of objects.filter((each) => dataOf(each, "ME"))) {
    const isExcluded = shown.size > 0 && !shown.has(placed.object.block);
    if (isExcluded || placed.object.number("restrictflag") & HIDDEN_IN_RENDERS) {
      warn(
        `"${placed.name}" is hidden in Blender, but is a part all the same. Delete it to leave it out.`,
      );
    }
  }
}

/** Warns of what Blender would move on opening the file, but is no reason to run it. */
function warnOfMotion({ objects }: Contents, { warn }: LoadContext): void {
  const body = bodily(objects);
  for (const placed of objects) {
    const { object, name } = placed;
    const animation = object.follow("adt");
    const isAnimated = object.follow("ipo") || animation?.follow("action") ||
      animation?.list("drivers").length || animation?.list("nla_tracks").length;
    if (isAnimated && body.has(placed)) {
      warn(`"${name}" is animated. It stands as it did when saved.`);
    }
    if (body.has(placed) || object.number("type") !== TYPES.light) continue;
    for (const cause of ofPlace(placed)) warn(`The light "${name}" ${cause}, which is ignored.`);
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

/** The active scene of a .blend, parents first. */
export async function readBlend(
  bytes: Uint8Array,
  context: LoadContext,
  unmodified: boolean,
): Promise<Scene> {
  const file = openBlend(bytes);
  const scene = activeScene(file);
  const contents = contentsOf(scene);
  const causes = unmodified ? [] : causesIn(contents);
  warnOfSurprises(scene, contents, context);
  if (causes.length === 0) {
    warnOfMotion(contents, context);
    return { nodes: await nodesOf(file, contents, context) };
  }
  const result = await (await import("./run_blender.ts")).evaluate(context.location);
  if ("obstacle" in result) throw needsBlender(causes, result.obstacle);
  const evaluated = openBlend(result.bytes);
  return { nodes: await nodesOf(evaluated, evaluatedContents(evaluated), context) };
}
