import * as check from "../../model/check.ts";
import type { CreatureSpec, PartSpec } from "../../model/creature/spec.ts";
import { LimitError } from "../../model/limits.ts";
import { length, ZERO } from "../../model/math/vector.ts";
import { EMPTY_MESH, type Mesh } from "../../model/scene/mesh.ts";
import { messageOf } from "../errors.ts";
import { joinMeshes } from "../meshes/join.ts";
import type { LoadContext } from "../scene.ts";
import { describe } from "../source.ts";
import { child, children, descendants, type XmlElement } from "../xml/element.ts";
import { geometryReader } from "./geometry.ts";
import { jointsOf } from "./joints.ts";
import { ballOf, massesOf } from "./mass.ts";
import { materialReader } from "./materials.ts";
import { motorsOf } from "./motors.ts";
import type { UrdfOptions } from "./options.ts";
import { environmentOf, type FileFinder, fileFinder } from "./packages.ts";
import { type Link, linkTree } from "./tree.ts";
import { number } from "./values.ts";

type Solid = Pick<PartSpec, "mesh" | "shapes">;

function usesXacro(tag: XmlElement): boolean {
  return [tag, ...descendants(tag)].some(({ name, attributes }) =>
    name.startsWith("xacro:") || Object.values(attributes).some((value) => /\$[{(]/.test(value!))
  );
}

/** The robot with its Xacro expanded. Files named .urdf often hold some too. */
async function expanded(
  robot: XmlElement,
  { location, warn }: LoadContext,
  find: FileFinder,
  given: UrdfOptions["args"] = {},
): Promise<XmlElement> {
  if (typeof given !== "object" || !given) {
    throw check.invalid('The option "args"', "an object", given);
  }
  if (!usesXacro(robot)) return robot;
  const { expandXacro } = await import("./xacro/expand.ts");
  const args = new Map(Object.entries(given).map(([name, value]) => [name, String(value)]));
  try {
    const environment = environmentOf(location);
    return await expandXacro(robot, { location, args, environment, find, warn });
  } catch (error) {
    const body = [...children(robot, "link"), ...children(robot, "joint")];
    const isWhole = /\.urdf$/i.test(describe(location)) && body.length > 0 && !body.some(usesXacro);
    if (!isWhole || error instanceof LimitError) throw error;
    warn(`The Xacro beside the links and joints is left out. ${messageOf(error)}`);
    return robot;
  }
}

/** Each link's look and collision shapes. */
async function solidsOf(
  robot: XmlElement,
  links: readonly Link[],
  context: LoadContext,
  find: FileFinder,
): Promise<Map<Link, Solid>> {
  const geometry = geometryReader(context, find);
  const materialOf = materialReader(robot, context, find);
  const hasLooks = links.some(({ tag }) => child(tag, "visual"));
  const solids = new Map<Link, Solid>();
  for (const link of links) {
    const visuals = children(link.tag, "visual");
    const looks = await Array.fromAsync(
      visuals,
      async (tag) => geometry.visual(tag, await materialOf(tag)),
    );
    const meshes = looks.filter((look): look is Mesh => !!look);
    const shapes = (await Array.fromAsync(children(link.tag, "collision"), geometry.collision))
      .flat();
    // Where the looks are missing, the collision shapes are drawn.
    const isUnseen = hasLooks && visuals.length === 0 && shapes.length > 0;
    const mesh = meshes.length > 0 ? joinMeshes(meshes) : isUnseen ? EMPTY_MESH : undefined;
    solids.set(link, { shapes, ...mesh && { mesh } });
  }
  return solids;
}

/** A link's friction, from Bullet's `<contact>` or Gazebo's `<mu1>`. */
function frictionOf({ name, tag }: Link, gazebo: Map<unknown, XmlElement[]>): number | undefined {
  const bullet = number(child(child(tag, "contact"), "lateral_friction"), "value");
  const mu = gazebo.get(name)?.map((each) => child(each, "mu1")).find(Boolean);
  const friction = bullet ?? parseFloat(mu?.attributes.value ?? mu?.text ?? "");
  return friction >= 0 ? friction : undefined;
}

/** The creature that a URDF or Xacro document describes. */
export async function readUrdf(
  document: XmlElement,
  context: LoadContext,
  options: UrdfOptions,
): Promise<CreatureSpec> {
  const find = fileFinder(context.location, options.packages, context.warn);
  const robot = await expanded(document, context, find, options.args);
  const links = linkTree(robot, context.scale);
  const solids = await solidsOf(robot, links, context, find);
  const masses = massesOf(links, (link) => solids.get(link)!.shapes!.length > 0, context);
  const gazebo = Map.groupBy(children(robot, "gazebo"), (tag) => tag.attributes.reference);
  const parts = links.map((link): PartSpec => ({
    name: link.name,
    ...link.pose,
    ...solids.get(link),
    ...masses.get(link),
    friction: frictionOf(link, gazebo),
  }));
  const mass = parts.reduce((sum, part) => sum + part.mass!, 0);
  const joints = links.flatMap((link) => {
    const specs = jointsOf(link, robot, context);
    for (const { name } of specs.slice(0, -1)) {
      parts.push({ name, ...link.pose, shapes: [], ...ballOf(mass / 1000, 0.1 * context.scale) });
    }
    return specs.map((spec) => ({ spec, tag: link.joint! }));
  });
  const outside = joints.filter(({ spec: { limit } }) => limit && (limit[0] > 0 || limit[1] < 0));
  if (outside.length > 0) {
    const names = check.listed(outside.map(({ spec }) => spec.name));
    context.warn(`The limits of ${names} leave out 0, where joints start. Give body() a posture.`);
  }
  const reach = parts.reduce(
    (most, part) => Math.max(most, length(part.position!) + length(part.centreOfMass ?? ZERO)),
    0.1 * context.scale,
  );
  return {
    parts,
    joints: joints.map(({ spec }) => spec),
    motors: motorsOf(joints, options.motors, { weight: 9.81 * mass, reach }, context.warn),
    root: links[0].name,
    ignoreOverlaps: true,
  };
}
