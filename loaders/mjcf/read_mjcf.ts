import type { Creature } from "../../model/creature/anatomy.ts";
import { creature } from "../../model/creature/creature.ts";
import { loadEngine } from "../../physics/engines.ts";
import { fromZUp } from "../meshes/z_up.ts";
import type { LoadContext } from "../scene.ts";
import type { XmlElement } from "../xml/element.ts";
import { compile, type CompiledModel } from "./compile.ts";
import { allDocuments, type Found, gather, storeAssets } from "./gather.ts";
import { bodyPoses } from "./model_arrays.ts";
import { eyesOf, jointsOf, motorsOf } from "./organs.ts";
import { partsOf } from "./parts.ts";
import { physicsOnly } from "./physics_only.ts";
import { checkSize, nameElements, removeUnused } from "./prepare.ts";
import { detachTextures } from "./textures.ts";

const LEFT_OUT: Record<string, string> = {
  sensor: "Its sensors are left out. Read it with Cortex's senses.",
  keyframe: "Its keyframes are left out. Give body() a posture.",
};

/** The top of the tree with the most joints: the robot, and not a thing beside it. */
function rootOf(model: CompiledModel): string {
  const tops = [0], sizes = [0];
  for (let body = 1; body < model.names.body.length; body++) {
    const parent = model.body_parentid[body], top = tops[body] = parent === 0 ? body : tops[parent];
    sizes[body] = 0;
    sizes[top] += model.body_jntnum[body];
  }
  return model.names.body[sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)))];
}

/** The creature that MuJoCo compiles an MJCF document to. */
export async function readMjcf(
  root: XmlElement,
  { location, images, warn }: LoadContext,
  name: string,
): Promise<Creature> {
  const document = await gather(root, location, warn), documents = allDocuments(document);
  for (const each of documents) {
    for (const kind of removeUnused(each.root)) warn(LEFT_OUT[kind]);
  }
  checkSize(document);
  const facesOf = detachTextures(documents, images);
  const stored = new Map<string, Found>();
  for (const each of documents) {
    nameElements(each.root);
    await storeAssets(each, stored);
  }
  const model = compile(document, stored), poses = bodyPoses(model);
  if (model.flexes > 0) warn("Its flexes move and collide, but are neither drawn nor felt.");
  const { parts, planes } = await partsOf(model, poses, facesOf);
  const spec = { name, parts, joints: jointsOf(model, poses), eyes: eyesOf(model, poses, warn) };
  // MuJoCo has judged the model, so our own doubts about it are not passed on.
  const built = creature({ ...spec, root: rootOf(model), ignoreOverlaps: true }, {
    onWarning: () => {},
  });
  // A world that holds the creature runs on MuJoCo without being told.
  await loadEngine("mujoco");
  const { timestep, gravity } = model;
  return {
    ...built,
    parts: built.parts.map((part) =>
      planes.has(part.name) ? { ...part, collider: { type: "ground" } } : part
    ),
    motors: motorsOf(model, warn),
    mjcf: { ...physicsOnly(document, stored, model), timestep, gravity: fromZUp(gravity) },
  };
}
