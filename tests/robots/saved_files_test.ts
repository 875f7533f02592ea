// Robots' files as people save and serve them, and ones that would never end.

import { Buffer } from "node:buffer";
import { loadCreature } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { writeAll } from "../loaders/models.ts";
import { deno, ROOT, tempFolder } from "../tools.ts";
import {
  ARM,
  BOUNDS,
  boundsOfLook,
  CRANE,
  link,
  loadFiles,
  loadMjcf,
  loadUrdf,
  meshLink,
  named,
  OBJ,
  QUIET,
  robot,
} from "./models.ts";

const MESHED =
  '<asset><mesh name="m" file="FILE"/></asset><worldbody><geom name="it" type="mesh" mesh="m"/></worldbody>';
const MODELS = {
  urdf: (file) => robot(meshLink(file, "collision")),
  mjcf: (file) => `<mujoco>${MESHED.replace("FILE", file)}</mujoco>`,
};

const SAVINGS = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "a trailing NUL": (text) => `${text}\n\0`,
  "Windows line ends": (text) => text.replaceAll("\n", "\r\n"),
};

for (const [format, model] of Object.entries(MODELS)) {
  Deno.test(`${format} loads alike however it and its meshes were saved`, async () => {
    const check = async (what, files) =>
      assertClose(boundsOfLook(named((await loadFiles(files)).parts, "it")), BOUNDS, 1e-6, what);
    const text = `<?xml version="1.0" encoding="utf-8"?>\n${model("Füße/m.obj")}`;
    for (const [what, save] of Object.entries(SAVINGS)) {
      await check(what, { "r.xml": save(text), "Füße/m.obj": save(OBJ) });
    }
    const latin = Buffer.from(text.replace("utf-8", "ISO-8859-1"), "latin1");
    await check("Latin-1", { "r.xml": latin, "Füße/m.obj": OBJ });
    await check("a loose start", { "r.xml": `\n<!-- a -- b -->\n${text}`, "Füße/m.obj": OBJ });
    for (const path of ["meshes\\m.obj", "Meshes/M.OBJ", "C:\\Users\\me\\robot\\meshes\\m.obj"]) {
      await check(path, { "r.xml": model(path), "meshes/m.obj": OBJ });
    }
  });
}

Deno.test("entities are expanded, but not without bound, and never from a file", async () => {
  const withEntities = (entities, name) =>
    loadFiles({ "r.urdf": `<!DOCTYPE robot [${entities}]>${robot(link(name))}` });
  const { parts } = await withEntities('<!ENTITY a "left"><!ENTITY b "&a;&#95;arm">', "&b;");
  assert.equal(parts[0].name, "left_arm");
  const laughs = Array.from(
    { length: 12 },
    (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`,
  );
  await assert.rejects(
    withEntities(`<!ENTITY e0 "ha">${laughs.join("")}`, "&e12;"),
    /XML entities reaches/,
  );
  await assert.rejects(withEntities('<!ENTITY a "&a;">', "&a;"), /nesting of XML entities/);
  await assert.rejects(
    withEntities(`<!ENTITY a SYSTEM "file://${ROOT}/LICENSE">`, "&a;"),
    /stands for a file/,
  );
});

Deno.test("includes, macros and copies cannot grow without bound", async () => {
  const doubling = (include, root) =>
    Object.fromEntries(
      Array.from(
        { length: 21 },
        (_, i) => [`${i}.xml`, root(i < 20 ? include(`${i + 1}.xml`).repeat(2) : "")],
      ),
    );
  const mjcf = (inside) => `<mujoco>${inside}</mujoco>`;
  await assert.rejects(
    loadFiles(doubling((file) => `<include file="${file}"/>`, mjcf)),
    /number of includes/,
  );
  await assert.rejects(loadMjcf('<include file="model.xml"/>'), /include itself/);
  await assert.rejects(
    loadMjcf('<asset><model name="m" file="model.xml"/></asset>'),
    /include itself/,
  );
  const copies = '<replicate count="1000">'.repeat(3) + '<geom size="1"/>' +
    "</replicate>".repeat(3);
  await assert.rejects(loadMjcf(`<worldbody>${copies}</worldbody>`), /model's elements reaches/);
  await assert.rejects(loadUrdf('<xacro:include filename="robot.urdf"/>'), /nesting of tags/);
  await assert.rejects(
    loadUrdf('<xacro:macro name="m"><xacro:m/></xacro:macro><xacro:m/>'),
    /nesting of tags/,
  );
  await assert.rejects(loadUrdf("<link name=\"${'a' * 10**9}\"/>"), /length of a Xacro value/);
  await assert.rejects(
    loadUrdf('<link name="${[[0] * 10**5 for i in range(10**5)]}"/>'),
    /Xacro's steps/,
  );
  await assert.rejects(loadUrdf("<a>".repeat(600)), /nesting of XML elements/);
});

Deno.test("a model loaded by URL gets its files from there, and reads no local file", async () => {
  await using folder = await tempFolder();
  await writeAll(folder.path, { "m.obj": OBJ, "more.xml": "<mujoco><worldbody/></mujoco>" });
  const local = `${folder.path}/m.obj`, more = `${folder.path}/more.xml`;
  const pages = new Map([
    ["/kit/urdf/good.urdf", MODELS.urdf("package://kit/meshes/m.obj")],
    ["/kit/good.xml", MODELS.mjcf("meshes/m.obj")],
    ["/kit/meshes/m.obj", OBJ],
  ]);
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const page = pages.get(new URL(url).pathname);
    return new Response(page, { status: page ? 200 : 404 });
  });
  const load = (path, options) =>
    loadCreature(`http://127.0.0.1:${server.addr.port}${path}`, { ...QUIET, ...options });
  for (const path of ["/kit/urdf/good.urdf", "/kit/good.xml"]) {
    assertClose(boundsOfLook(named((await load(path)).parts, "it")), BOUNDS, 1e-6);
  }
  const attempts = ["", "file://"].flatMap((scheme) => [
    MODELS.urdf(scheme + local),
    MODELS.mjcf(scheme + local),
    `<mujoco><compiler meshdir="${scheme}${folder.path}"/>${
      MESHED.replace("FILE", "m.obj")
    }</mujoco>`,
    `<mujoco><include file="${scheme}${more}"/></mujoco>`,
    robot(`<xacro:include filename="${scheme}${more}"/>`),
    robot(`<link name="\${xacro.load_yaml('${scheme}${more}')}"/>`),
  ]);
  for (const attempt of attempts) {
    pages.set("/bad.xml", attempt);
    await assert.rejects(load("/bad.xml"), /may not read local files|There is no file/, attempt);
  }
  await assert.rejects(
    load("/kit/urdf/good.urdf", { packages: folder.path }),
    /may not read local files/,
  );
  pages.set("/nosy.urdf", robot(link("$(optenv PATH unknown)")));
  assert.equal((await load("/nosy.urdf")).parts[0].name, "unknown");
});

Deno.test("loading needs no permission but to read the model's folder", async () => {
  await using folder = await tempFolder();
  await writeAll(folder.path, {
    "main.js": `import { loadCreature } from "${import.meta.resolve("../../loaders/mod.ts")}";
      for (const path of Deno.args) console.log((await loadCreature(path)).motors.length);`,
  });
  const flags = ["--no-prompt", `--allow-read=${ROOT}/fixtures/robots`];
  const { stdout, stderr } = await deno([
    "run",
    "--quiet",
    ...flags,
    `${folder.path}/main.js`,
    ARM,
    CRANE,
  ]);
  assert.equal(stdout, "4\n4\n", stderr);
});
