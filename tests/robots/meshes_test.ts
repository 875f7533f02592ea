import { dot } from "../../model/math/vector.ts";
import { assert, assertClose } from "../assert.ts";
import { gltf, normalOf, png, trianglesOf } from "../loaders/models.ts";
import {
  BOUNDS,
  boundsOfLook,
  CORNERS,
  FACES,
  loadFiles,
  loadUrdf,
  meshLink,
  OBJ,
  ours,
  robot,
} from "./models.ts";

const ASCII_STL = `solid it\n${
  FACES.map((face) =>
    `facet normal 0 0 0\nouter loop\n${
      face.map((i) => `vertex ${CORNERS[i].join(" ")}\n`).join("")
    }endloop\nendfacet\n`
  ).join("")
}endsolid it\n`;

/** It begins with "solid", as those of SolidWorks do. */
function binaryStl(padding = 0) {
  const bytes = new Uint8Array(84 + 50 * FACES.length + padding), view = new DataView(bytes.buffer);
  new TextEncoder().encodeInto("solid part", bytes);
  view.setUint32(80, FACES.length, true);
  FACES.forEach((face, f) =>
    face.flatMap((i) => CORNERS[i]).forEach((value, k) =>
      view.setFloat32(96 + 50 * f + 4 * k, value, true)
    )
  );
  return bytes;
}

const INSTANCE = `<instance_geometry url="#g"><bind_material><technique_common>
  <instance_material symbol="s" target="#m"/></technique_common></bind_material></instance_geometry>`;

/** In decimetres, under a node that scales by 10. */
const collada = (diffuse = "<color>1 0 0 1</color>", nodes = "", instance = INSTANCE) =>
  `<COLLADA version="1.4.1"><asset><unit meter="0.1"/><up_axis>Y_UP</up_axis></asset>
  <library_images><image id="i"><init_from>my%20skin.png</init_from></image></library_images>
  <library_effects><effect id="e"><profile_COMMON><technique sid="t">
    <lambert><diffuse>${diffuse}</diffuse></lambert></technique></profile_COMMON></effect></library_effects>
  <library_materials><material id="m"><instance_effect url="#e"/></material></library_materials>
  <library_geometries><geometry id="g"><mesh>
    <source id="p"><float_array>${CORNERS.flat().join(" ")}</float_array>
      <technique_common><accessor stride="3"/></technique_common></source>
    <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
    <triangles count="4" material="s"><input semantic="VERTEX" source="#v" offset="0"/>
      <p>${FACES.flat().join(" ")}</p></triangles></mesh></geometry></library_geometries>
  <library_nodes>${nodes}</library_nodes>
  <library_visual_scenes><visual_scene id="w"><node id="top"><scale>10 10 10</scale>${instance}</node>
  </visual_scene></library_visual_scenes><scene><instance_visual_scene url="#w"/></scene></COLLADA>`;

const volumeOf = (part) =>
  trianglesOf(part).reduce((sum, t) => sum + dot(t[0], normalOf(t)) / 6, 0);
const materialsOf = ({ parts }) => parts[0].mesh.groups.map(({ material }) => material);

Deno.test("a mesh is the same in each format", async () => {
  const files = {
    "ascii.stl": ASCII_STL,
    "shouted.STL": `\uFEFF  ${ASCII_STL.toUpperCase().replaceAll("\n", "\r\n")}`,
    "binary.stl": binaryStl(),
    "padded.stl": binaryStl(1),
    "plain.obj": OBJ,
    "with_an_edge.obj": `${OBJ}\nl 1 2`,
    "scene.dae": collada(),
    "y_up.gltf": gltf([{ mesh: { POSITION: CORNERS.flatMap(ours), indices: FACES.flat() } }]),
  };
  for (const [name, content] of Object.entries(files)) {
    const { parts: [part], warnings } = await loadUrdf(meshLink(name), { [name]: content });
    assert.deepEqual(warnings, []);
    assertClose(boundsOfLook(part), BOUNDS, 1e-6, name);
    assertClose(volumeOf(part), 1, 1e-6, name);
  }
  assert.ok(!("DOMParser" in globalThis));
});

Deno.test("a mirrored mesh still faces outwards", async () => {
  const { parts: [part] } = await loadUrdf(meshLink("m.obj", "visual", 'scale="-2 1 1"'), {
    "m.obj": OBJ,
  });
  assertClose(boundsOfLook(part), [-2, 0, -2, 0, 3, 0], 1e-6);
  assertClose(volumeOf(part), 2, 1e-6);
});

Deno.test("a mesh's own materials are found beside it, and come before the link's", async () => {
  const blue = (name) =>
    meshLink(name).replace(
      "</visual>",
      '<material name="b"><color rgba="0 0 1 1"/></material></visual>',
    );
  const obj = `mtllib a.mtl\n${OBJ.replace("f 1 3 2", "usemtl green\nf 1 3 2\nusemtl None")}`;
  const fromObj = await loadUrdf(blue("m/a.obj"), {
    "m/a.obj": obj,
    "m/a.mtl": "newmtl green\nKd 0 1 0\nmap_Kd leaf.png\nnewmtl None\nKd 0.8 0.8 0.8",
    "m/leaf.png": await png(3, 1),
  });
  assertClose(materialsOf(fromObj).flatMap(({ color }) => color), [0, 1, 0, 0, 0, 1], 1e-6);
  assert.equal(materialsOf(fromObj)[0].texture.image.width, 3);
  assertClose(materialsOf(await loadUrdf(blue("a.dae"), { "a.dae": collada() }))[0].color, [
    1,
    0,
    0,
  ], 1e-6);
  const files = { "m/a.dae": collada('<texture texture="i"/>'), "m/my skin.png": await png(5, 1) };
  assert.equal(materialsOf(await loadUrdf(blue("m/a.dae"), files))[0].texture.image.width, 5);
});

Deno.test("a collision mesh of several closed objects keeps its pieces", async () => {
  const second = OBJ.replace(/^v (\d)/gm, (_, x) => `v ${+x + 5}`).replace(
    /^f.*/gm,
    (f) => f.replace(/\d/g, (i) => +i + 4),
  );
  const { parts } = await loadUrdf(meshLink("m.obj", "collision"), {
    "m.obj": `o a\n${OBJ}\no b\n${second}`,
  });
  assert.deepEqual(parts[0].collider.shapes.map(({ type }) => type), ["hull", "hull"]);
});

Deno.test("a missing visual mesh is a warning, and a missing collision mesh an error", async () => {
  const { warnings } = await loadUrdf(meshLink("package://kit/m.stl"));
  assert.match(warnings[0], /<visual> on line 1 is left out. There is no file "m.stl"/);
  await assert.rejects(
    loadUrdf(meshLink("package://kit/meshes/m.stl", "collision")),
    /<collision>.*Looked for \S+\/kit\/meshes\/m.stl, .*packages: \{ "kit"/,
  );
});

Deno.test("a damaged collision mesh is refused by name", async () => {
  const faults = [
    ["m.stl", binaryStl().subarray(0, 200), /m.stl: This STL file is damaged/],
    ["m.stl", ASCII_STL.slice(0, 200), /endsolid/],
    ["m.obj", `${OBJ}\nf 1 2 9`, /a vertex is missing/],
    ["m.obj", "version https://git-lfs.github.com/spec/v1", /git lfs pull/],
    ["m.dae", "<COLLADA/>", /COLLADA file is damaged/],
    ["m.ply", "ply", /not an STL, OBJ, COLLADA or glTF mesh/],
  ];
  for (const [name, content, message] of faults) {
    await assert.rejects(loadUrdf(meshLink(name, "collision"), { [name]: content }), message);
  }
});

Deno.test("COLLADA's instances cannot multiply without bound", async () => {
  const nodes = Array.from(
    { length: 40 },
    (_, i) => `<node id="n${i}">${`<instance_node url="#n${i + 1}"/>`.repeat(2)}</node>`,
  ).join("");
  const files = { "m.dae": collada(undefined, nodes, '<instance_node url="#n0"/>') };
  await assert.rejects(loadUrdf(meshLink("m.dae"), files), /number of nodes reaches/);
});

Deno.test("package:// is found in ordinary layouts, and by the option elsewhere", async () => {
  const model = robot(meshLink("package://kit/meshes/m.obj", "collision"));
  const manifest = (name) => `<package><name>${name}</name></package>`;
  const decoy = "v 0 0 0\nv 9 0 0\nv 0 9 0\nf 1 2 3";
  const elsewhere = { "r/r.urdf": model, "far/away/kit/meshes/m.obj": OBJ };
  const layouts = [
    [{ "kit/urdf/r.urdf": model, "kit/meshes/m.obj": OBJ }],
    [{ "kit-main/urdf/r.urdf": model, "kit-main/meshes/m.obj": OBJ }],
    [{ "other/urdf/r.urdf": model, "kit/meshes/m.obj": OBJ, "other/meshes/m.obj": decoy }],
    [{
      "src/a/other/urdf/r.urdf": model,
      "src/a/other/package.xml": manifest("other"),
      "src/a/other/meshes/m.obj": decoy,
      "src/b/renamed/package.xml": manifest("kit"),
      "src/b/renamed/meshes/m.obj": OBJ,
    }],
    [elsewhere, (folder) => ({ packages: { kit: `${folder}/far/away/kit` } })],
    [elsewhere, (folder) => ({ packages: [folder, `${folder}/far/away`] })],
  ];
  for (const [files, options] of layouts) {
    const { parts, warnings } = await loadFiles(files, options);
    assert.deepEqual(warnings, []);
    assertClose(boundsOfLook(parts[0]), BOUNDS, 0, Object.keys(files)[0]);
  }
  const { warnings } = await loadFiles({
    "r/urdf/r.urdf": model,
    "r/package.xml": manifest("other"),
    "r/meshes/m.obj": OBJ,
  });
  assert.match(warnings[0], /no package "kit", so "meshes\/m.obj" is taken from "other"/);
  await assert.rejects(loadFiles(elsewhere), /There is no file "m.obj"/);
});

Deno.test("a mesh is found by a path from another machine, and by an escaped name", async () => {
  const paths = [
    ["/home/ada/ws/src/kit/meshes/arm/collision/my m.obj", 1],
    ["file:///home/ada/kit/meshes/arm/collision/my m.obj", 1],
    ["C:\\Users\\ada\\kit\\meshes\\arm\\collision\\my m.obj", 1],
    ["package://kit/meshes/arm/collision/my%20m.obj", 0],
  ];
  for (const [path, count] of paths) {
    const { parts, warnings } = await loadFiles({
      "kit/urdf/r.urdf": robot(meshLink(path, "collision")),
      "kit/meshes/arm/collision/my m.obj": OBJ,
    });
    assertClose(boundsOfLook(parts[0]), BOUNDS, 0, path);
    assert.equal(warnings.length, count, warnings.join("\n"));
  }
});
