import { fileFinder } from "../../loaders/urdf/packages.ts";
import { expandXacro } from "../../loaders/urdf/xacro/expand.ts";
import { parseXml } from "../../loaders/xml/parse.ts";
import { loadCreature } from "../../mod.ts";
import { assert, assertClose } from "../assert.ts";
import { writeAll } from "../loaders/models.ts";
import { exec, needs, tempFolder, works } from "../tools.ts";
import { ARM, link, loadFiles, loadUrdf, named, robot } from "./models.ts";

/** What Python makes of each. */
const EXPRESSIONS = {
  "1 + 2 * 3": "7",
  "4 / 2": "2.0",
  "-7 // 2": "-4",
  "-7 % 3": "2",
  "-2 ** 2": "-4",
  "2 ** -1": "0.5",
  "1e-5 * 2": "2e-05",
  "degrees(pi / 2)": "90.0",
  "math.sqrt(16) + cos(0)": "5.0",
  "round(2.5) + int('3') + int(-1.7)": "4",
  "max(1, 2.5, 2)": "2.5",
  "'a' if 1 &lt; 2 &lt;= 2 else 'b'": "a",
  "not 0 and ('' or 'x')": "x",
  "'l' in 'left' and 3 not in [1, 2]": "True",
  "'1 2 3'.split()[-1] + 'left'[:2].upper()": "3LE",
  "[i * 2 for i in python.range(4) if i != 1]": "[0, 4, 6]",
  "dict(a=1, b=dict(c=2))['b'].get('d', 5)": "5",
  "'link_%02d' % 3": "link_03",
  "' '.join([str(x) for x in (1, 2.0)])": "1 2.0",
  "len([1] * 3 + [2]) == 4.0": "True",
};

const FILES = {
  "main.xacro": robot(`
    <xacro:arg name="side" default="left"/>
    <xacro:property name="late" value="\${early * 2}"/>
    <xacro:property name="early" value="1.5"/>
    <xacro:property name="early" default="9"/>
    <xacro:include filename="parts/kit.xacro" ns="kit"/>
    <xacro:include filename="absent.xacro" optional="true"/>
    <xacro:macro name="wrap" params="tag late:=^ gap:=^|0.5 words:='a b' *first **rest">
      <xacro:element xacro:name="\${tag}" sum="\${late + gap}" words="\${words}">
        <xacro:attribute name="\${tag}_of" value="$(arg side)"/>
        <xacro:insert_block name="rest"/><xacro:insert_block name="first"/>
      </xacro:element>
      <xacro:property name="told" value="\${tag}" scope="parent"/>
    </xacro:macro>
    <xacro:wrap tag="box"><one/><many><two/><three/></many></xacro:wrap>
    <xacro:macro name="count" params="n">
      <xacro:if value="\${n}"><step n="s\${n}"/><xacro:call macro="count" n="\${n - 1}"/></xacro:if>
    </xacro:macro>
    <xacro:count n="2"/>
    <xacro:unless value="false"><said told="\${told}" raw="$\${told}" home="$(optenv NO_SUCH_NAME 1 2)"/></xacro:unless>
    <xacro:kit.arm/><reach of="\${kit.settings.arm.reach}"/>`),
  "parts/kit.xacro": robot(`
    <xacro:property name="settings" value="\${xacro.load_yaml('arm.yaml')}" lazy_eval="false"/>
    <xacro:macro name="arm"><arm angle="\${settings['arm']['angle']}" n="\${settings.arm.list[1]}"/></xacro:macro>`),
  "parts/arm.yaml": "arm:\n  reach: 2.0\n  angle: !degrees 180\n  list: [1, 2]\n",
};

const EXPANDED = `<box sum="3.5" words="a b" box_of="left"><two/><three/><one/></box>
  <step n="s2"/><step n="s1"/><said told="box" raw="\${told}" home="1 2"/>
  <arm angle="3.141592653589793" n="2"/><reach of="2.0"/>`;

const parse = (text) => parseXml(new TextEncoder().encode(text), assert.fail);
const inside = (root) => root.children.map((tag) => [tag.name, tag.attributes, inside(tag)]);
const valuesOf = (root) => root.children.map(({ attributes }) => attributes.is);
const ALL_EXPRESSIONS = {
  "main.xacro": robot(Object.keys(EXPRESSIONS).map((text) => `<it is="\${${text}}"/>`).join("")),
};

async function expandByUs(files) {
  await using folder = await tempFolder();
  await writeAll(folder.path, files);
  const location = `${folder.path}/main.xacro`, warn = assert.fail;
  const options = {
    location,
    args: new Map(),
    environment() {},
    find: fileFinder(location, [], warn),
    warn,
  };
  return await expandXacro(parse(files["main.xacro"]), options);
}

async function expandByRos(files) {
  await using folder = await tempFolder();
  await writeAll(folder.path, files);
  const { stdout, stderr } = await exec("python3", [
    "-c",
    "import xacro; xacro.main()",
    `${folder.path}/main.xacro`,
  ]);
  assert.ok(stdout, stderr);
  return parse(stdout);
}

for (
  const [who, expand, options] of [
    ["we", expandByUs, {}],
    ["ROS's tools", expandByRos, needs(works("python3", ["-c", "import xacro, yaml"]))],
  ]
) {
  Deno.test(`${who} evaluate Xacro's expressions as Python does`, options, async () => {
    assert.deepEqual(valuesOf(await expand(ALL_EXPRESSIONS)), Object.values(EXPRESSIONS));
  });

  Deno.test(`${who} expand macros, blocks, scopes, includes and YAML so`, options, async () => {
    assert.deepEqual(inside(await expand(FILES)), inside(parse(robot(EXPANDED))));
  });
}

Deno.test("a Xacro file takes arguments, and finds packages", async () => {
  const toolHeight = async (args) =>
    named((await loadCreature(ARM, { args })).parts, "tool").position[1];
  assertClose([await toolHeight(), await toolHeight({ length: 0.5 })], [0.8, 1.2], 1e-12);
  const { name, parts } = await loadFiles({
    "mine/urdf/r.urdf.xacro": robot('<xacro:include filename="$(find kit)/urdf/kit.xacro"/>'),
    "kit/urdf/kit.xacro": robot(link("found")),
  });
  assert.deepEqual([name, parts[0].name], ["r", "found"]);
});

Deno.test("a fault in Xacro names its line, and nothing runs as JavaScript", async () => {
  const faults = [
    ['\n<link name="${nope}"/>', /line 2: \$\{nope\}: There is no property "nope"/],
    ['<link name="$(arg side)"/>', /"side" has no value.*"args"/],
    ['<link name="${1 + 1"/>', /never closed/],
    ["<xacro:leg/>", /macro "leg"/],
    ['<xacro:macro name="m" params="a"/><xacro:m/>', /needs a value for "a"/],
    ['<xacro:if value="maybe"/>', /neither true nor false/],
    ['<xacro:property name="a" value="${a}"/><link name="${a}"/>', /defined by itself/],
    ["<link name=\"${''.constructor}\"/>", /no attribute 'constructor'/],
  ];
  for (const [text, message] of faults) await assert.rejects(loadUrdf(text), message);
});

Deno.test("Xacro that no link depends on does not stop a plain URDF", async () => {
  const { warnings } = await loadUrdf(`${link("a")}<xacro:include filename="gazebo.xacro"/>`);
  assert.match(warnings[0], /Xacro beside the links and joints is left out/);
});
