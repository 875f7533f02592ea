import { type GLTF, THREE } from "../../deps.ts";
import { checkLimit, LIMITS } from "../../model/limits.ts";
import { awaitAt, messageOf } from "../errors.ts";
import {
  checkNodeDepth,
  type LoadContext,
  type Piece,
  type Scene,
  type SceneNode,
  triangleBudget,
} from "../scene.ts";
import { type Accessors, readAccessors } from "./accessors.ts";
import { broken, entry, openContainer } from "./container.ts";
import { lightOn, lookReader } from "./materials.ts";
import { countTriangles, readPiece } from "./primitive.ts";

/** A node of the file, and where it stands in the scene. */
interface Placed {
  readonly parent?: number;
  readonly depth: number;
  readonly matrix: THREE.Matrix4;
}

function localMatrix({ matrix, translation, rotation, scale }: GLTF.INode): THREE.Matrix4 {
  if (matrix) return new THREE.Matrix4().fromArray(matrix);
  return new THREE.Matrix4().compose(
    new THREE.Vector3().fromArray(translation ?? [0, 0, 0]),
    new THREE.Quaternion().fromArray(rotation ?? [0, 0, 0, 1]).normalize(),
    new THREE.Vector3().fromArray(scale ?? [1, 1, 1]),
  );
}

function rootsOf({ scenes, scene = 0, nodes = [] }: GLTF.IGLTF): number[] {
  if (scenes?.length) return entry("scene", scenes, scene).nodes ?? [];
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  return [...nodes.keys()].filter((index) => !children.has(index));
}

/** The nodes of the file's scene by index, parents first. */
function placeNodes(json: GLTF.IGLTF): Map<number, Placed> {
  checkLimit("The number of nodes", json.nodes?.length ?? 0, LIMITS.nodes, "Join some meshes.");
  const placed = new Map<number, Placed>();
  const place = (index: number, parent?: number): void => {
    if (placed.has(index)) throw broken(`node ${index} has two parents, or is its own ancestor`);
    const [node, above] = [entry("node", json.nodes, index), placed.get(parent!)];
    const depth = checkNodeDepth((above?.depth ?? 0) + 1);
    const matrix = above ? localMatrix(node).premultiply(above.matrix) : localMatrix(node);
    placed.set(index, { parent, depth, matrix });
    for (const child of node.children ?? []) place(child, index);
  };
  for (const root of new Set(rootsOf(json))) place(root);
  return placed;
}

/** A name for each node. glTF lets them be missing, or the same; Cortex finds things by them. */
function namer(json: GLTF.IGLTF, warn: (message: string) => void): (index: number) => string {
  const typed = new Set(json.nodes?.map((node) => node.name));
  const uses = new Map<string, number>();
  return (index: number): string => {
    const { name, mesh } = json.nodes![index];
    const wanted = String(name || json.meshes?.[mesh!]?.name || `node-${index}`);
    let [unique, count] = [wanted, uses.get(wanted) ?? 0];
    while (uses.has(unique) || unique !== name && typed.has(unique)) {
      unique = `${wanted}.${String(++count).padStart(3, "0")}`;
    }
    uses.set(unique, 0).set(wanted, count);
    if (name && unique !== name && mesh !== undefined) {
      warn(`Two nodes are named "${name}", so one becomes "${unique}".`);
    }
    return unique;
  };
}

/** For each joint of a node's skin, the matrix from its stored vertices to the node's frame. */
function skinOf(
  json: GLTF.IGLTF,
  accessors: Accessors,
  placed: Map<number, Placed>,
  index: number,
) {
  const { skin } = json.nodes![index];
  if (skin === undefined) return undefined;
  const { joints, inverseBindMatrices } = entry("skin", json.skins, skin);
  const bound = inverseBindMatrices === undefined
    ? undefined
    : accessors.floats(inverseBindMatrices, 16);
  const toNode = placed.get(index)!.matrix.clone().invert();
  return joints.map((joint, i) => {
    const pose = placed.get(joint)?.matrix ?? localMatrix(entry("node", json.nodes, joint));
    const matrix = toNode.clone().multiply(pose);
    return bound ? matrix.multiply(new THREE.Matrix4().fromArray(bound, 16 * i)) : matrix;
  });
}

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
    const deformation = { weights, joints: skinOf(json, accessors, placed, index) };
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

  const nodes = new Map<number | undefined, SceneNode>();
  for (const [index, { parent, matrix }] of placed) {
    const [node, name] = [json.nodes![index], nameOf(index)];
    const mesh = meshOf(node);
    nodes.set(index, {
      name,
      parent: nodes.get(parent),
      matrix,
      properties: { ...extrasOf(mesh), ...extrasOf(node) },
      pieces: mesh && await awaitAt(`node "${name}"`, () => piecesOf(index, name, mesh)),
      light: lightOn(json, node),
    });
  }
  return { nodes: [...nodes.values()] };
}

/** The scene of a .glb or .gltf, parents first. */
export async function readGltf(bytes: Uint8Array, context: LoadContext): Promise<Scene> {
  try {
    return await readScene(bytes, context);
  } catch (error) {
    // JSON of the wrong shape trips the engine or the library, whose messages are no sentences.
    const message = messageOf(error);
    throw /[.?]$/.test(message) ? error : broken(`it does not follow the format (${message})`);
  }
}
