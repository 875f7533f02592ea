import type { GLTF } from "../../deps.ts";
import { awaitAt, messageOf } from "../errors.ts";
import {
  FREE,
  type LoadContext,
  type Piece,
  rigidSkinWarning,
  type Scene,
  type SceneNode,
  type Skin,
  triangleBudget,
} from "../scene.ts";
import { readAccessors } from "./accessors.ts";
import { animationsOf } from "./animations.ts";
import { openContainer } from "./container.ts";
import { broken, entry } from "./json.ts";
import { lightOn, lookReader } from "./materials.ts";
import { namer, placeNodes } from "./nodes.ts";
import { warnOfPhysics } from "./physics.ts";
import { countTriangles, readPiece } from "./primitive.ts";
import { influencesOf, jointMatrices } from "./skins.ts";

function extrasOf({ extras }: GLTF.IProperty = {}): Record<string, unknown> {
  return typeof extras === "object" && !Array.isArray(extras) ? extras : {};
}

async function readScene(bytes: Uint8Array, context: LoadContext): Promise<Scene> {
  const file = await openContainer(bytes, context);
  const { json } = file;
  const placed = placeNodes(json);
  const meshOf = ({ mesh }: GLTF.INode) =>
    mesh === undefined ? undefined : entry("mesh", json.meshes, mesh);
  const spend = triangleBudget();
  for (const index of placed.keys()) {
    for (const primitive of meshOf(json.nodes![index])?.primitives ?? []) {
      const vertices = json.accessors?.[primitive.attributes.POSITION]?.count ?? 0;
      spend(Math.max(1, countTriangles(json, primitive), vertices / 3));
    }
  }
  const accessors = await readAccessors(file);
  const [lookOf, nameOf] = [lookReader(file, context), namer(json, context.warn)];

  async function piecesOf(index: number, name: string, mesh: GLTF.IMesh): Promise<Piece[]> {
    const weights = json.nodes![index].weights ?? mesh.weights ?? [];
    const deformation = { weights, joints: jointMatrices(json, accessors, placed, index) };
    const pieces = [];
    for (const primitive of mesh.primitives) {
      const triangles = countTriangles(json, primitive);
      if (triangles === 0) continue;
      const look = await lookOf(primitive.material);
      pieces.push(readPiece(accessors, primitive, triangles, look, deformation));
    }
    if (pieces.length > 0 && pieces.length < mesh.primitives.length) {
      context.warn(`The points and lines of "${name}" are left out.`);
    }
    return pieces;
  }

  const bones = new Set(json.skins?.flatMap(({ joints }) => joints));
  const nodes = new Map<number | undefined, SceneNode>();
  for (const [index, { parent, matrix }] of placed) {
    const [node, name] = [json.nodes![index], nameOf(index)];
    const mesh = meshOf(node);
    nodes.set(index, {
      name,
      parent: nodes.get(parent),
      matrix: matrix.clone(),
      properties: { ...extrasOf(mesh), ...extrasOf(node) },
      pieces: mesh && await awaitAt(`node "${name}"`, () => piecesOf(index, name, mesh)),
      light: lightOn(json, node),
      bone: bones.has(index) ? { ranges: [FREE, FREE, FREE] } : undefined,
    });
  }

  function skinOf(stored: GLTF.INode, pieces: readonly Piece[]): Skin {
    const solid = meshOf(stored)!.primitives.filter((each) => countTriangles(json, each) > 0);
    return {
      bones: json.skins![stored.skin!].joints.map((joint) => {
        if (!nodes.has(joint)) throw broken(`the joint ${joint} of a skin is not in the scene`);
        return nodes.get(joint)!;
      }),
      influences: solid.map((it, i) => influencesOf(accessors, it, pieces[i].positions.length / 3)),
    };
  }

  const skins = new Map<SceneNode, Skin>();
  for (const index of placed.keys()) {
    const [stored, node] = [json.nodes![index], nodes.get(index)!];
    if (stored.skin === undefined || !node.pieces?.length) continue;
    if (context.rig) skins.set(node, skinOf(stored, node.pieces));
    else context.warn(rigidSkinWarning(node.name));
  }
  warnOfPhysics(json, nodes, context.warn);
  const animations = animationsOf(json, accessors, placed, nodes, context.warn);
  return { nodes: [...nodes.values()], skins, animations };
}

/** The scene of a .glb or .gltf. */
export async function readGltf(bytes: Uint8Array, context: LoadContext): Promise<Scene> {
  try {
    return await readScene(bytes, context);
  } catch (error) {
    // JSON of the wrong shape trips the engine or the library, whose messages are no sentences.
    const message = messageOf(error);
    throw /[.?]$/.test(message) ? error : broken(`it does not follow the format (${message})`);
  }
}
