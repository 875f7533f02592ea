// Small robots for the tests, and a MuJoCo of their own to compare with.

import { boundsOf } from "../../model/scene/mesh.ts";
import { loadCreature } from "../../mod.ts";
import { trianglesOf, writeAll } from "../loaders/models.ts";
import { ROOT, tempFolder } from "../tools.ts";

export { named } from "../loaders/models.ts";

export const ARM = `${ROOT}/fixtures/robots/arm_description/urdf/arm.xacro`;
export const CRANE = `${ROOT}/fixtures/robots/crane/crane.xml`;

export const QUIET = { onWarning() {} };

/** Writes files to a new folder, and loads the first. Options may be made from the folder's path. */
export async function loadFiles(files, options = {}) {
  await using folder = await tempFolder();
  await writeAll(folder.path, files);
  const warnings = [];
  const model = await loadCreature(`${folder.path}/${Object.keys(files)[0]}`, {
    ...typeof options === "function" ? options(folder.path) : options,
    onWarning: (message) => warnings.push(message),
  });
  return { ...model, warnings };
}

export const robot = (inside) =>
  `<robot name="r" xmlns:xacro="http://www.ros.org/wiki/xacro">${inside}</robot>`;

export const loadUrdf = (inside, files, options) =>
  loadFiles({ "robot.urdf": robot(inside), ...files }, options);

export const loadMjcf = (inside, files, options) =>
  loadFiles({ "model.xml": `<mujoco>${inside}</mujoco>`, ...files }, options);

export const inertial = (mass = 1) =>
  `<inertial><mass value="${mass}"/><inertia ixx="0.01" iyy="0.01" izz="0.01" ixy="0" ixz="0" iyz="0"/></inertial>`;

export const link = (name, inside = inertial()) => `<link name="${name}">${inside}</link>`;

export const joint = (name, type, parent, child, inside = "") =>
  `<joint name="${name}" type="${type}"><parent link="${parent}"/><child link="${child}"/>${inside}</joint>`;

/** A link that shows a mesh file, or collides as one. */
export const meshLink = (filename, use = "visual", more = "") =>
  link(
    "it",
    `${inertial()}<${use}><geometry><mesh filename="${filename}" ${more}/></geometry></${use}>`,
  );

/** A tetrahedron whose edges along X, Y and Z are 1, 2 and 3 long, and its bounds in our axes. */
export const CORNERS = [[0, 0, 0], [1, 0, 0], [0, 2, 0], [0, 0, 3]];
export const FACES = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
export const BOUNDS = [0, 0, -2, 1, 3, 0];

export const OBJ = [
  ...CORNERS.map((corner) => `v ${corner.join(" ")}`),
  ...FACES.map((face) => `f ${face.map((index) => index + 1).join(" ")}`),
].join("\n");

/** The least and greatest x, y, z of a part's look, in its creature's frame. */
export function boundsOfLook(part) {
  const { min, max } = boundsOf(trianglesOf(part).flat(2));
  return [...min, ...max];
}

/** A Z-up point in our axes. */
export const ours = ([x, y, z]) => [x, z, -y];
