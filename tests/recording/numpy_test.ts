import { loadRecording, saveRecording } from "../../mod.ts";
import { assert } from "../assert.ts";
import { exec, needs, ROOT, tempFolder, works } from "../tools.ts";
import { longFrame } from "./long_frames.ts";
import { sampleFrames } from "./sample_frames.ts";

const PYTHON = ["python3", "/usr/bin/python3"].find((name) => works(name, ["-c", "import numpy"]));

/** Saves frames, runs Python on it as `run`, and loads whatever is then at its `path`. */
async function afterPython(code, frames = sampleFrames) {
  await using folder = await tempFolder();
  const path = `${folder.path}/run.npz`;
  await saveRecording(path, frames);
  const opening = "import sys, numpy as np\npath = sys.argv[1]\nrun = dict(np.load(path))\n";
  const result = await exec(PYTHON ?? "python3", ["-c", opening + code, path]);
  assert.equal(result.code, 0, result.stderr);
  return await loadRecording(path);
}

Deno.test("NumPy reads one array a signal, frames first", needs(PYTHON), async () => {
  await afterPython(`
def check(name, dtype, values):
    assert run[name].dtype == dtype and run[name].tolist() == values, (name, run[name])
check("version", "int64", 1)
check("time", "float64", [i / 60 for i in range(4)])
check("senses/joints/knee/roll", "float64", [0, 0.25, 0.5, 0.75])
check("senses/skin/Fuß%2fleft.001/distance", "float32", [[i / 32, 0, 0.25] for i in range(4)])
check("senses/skin/Fuß%2fleft.001/pixels", "uint16", [0, 0, 3, 0, 1, 1])
check("senses/parts/shin/position", "float64", [[i, 1, 2] for i in range(4)])
check("senses/sight/eye:depth@rows", "int64", [0, 2])
check("senses/sight/eye:depth/values", "float32", [[0, 2, np.inf], [2, 2, np.inf]])
check("senses/sound/ear/samples@offsets", "int64", [0, 2, 5, 7, 10])
check("senses/sound/ear/samples", "float32", [0, 0, .25, .25, .25, .5, .5, .75, .75, .75])
check("senses/hungry", "bool", [False, False, True, True])
check("senses/mood", "<U4", ["calm", "", "🐛", "calm"])`);
});

Deno.test("the arrays are exactly those of the version 1 fixture", needs(PYTHON), async () => {
  await afterPython(`
old = np.load(${JSON.stringify(`${ROOT}/fixtures/recordings/version_1.npz`)})
describe = lambda arrays: [(k, a.dtype, a.shape, a.tobytes()) for k, a in arrays.items()]
assert describe(run) == describe(old)`);
});

Deno.test(
  "NumPy reads and rewrites a long run of contacts and pressure",
  needs(PYTHON),
  async () => {
    const frames = Array.from({ length: 300 }, (_, i) => longFrame(i));
    const loaded = await afterPython(
      `
counts = np.diff(run["senses/contacts@offsets"])
assert counts.tolist() == [0, 1, 2] * 100
assert (run["senses/contacts/force"][:, 1] == np.repeat(np.arange(300), counts) / 2).all()
assert run["senses/contacts/name"].tolist() == ["palm"] * 300
assert run["senses/pressure/palm/pixels"].shape == (4000,)
normal, shear = "senses/pressure/palm/normal", "senses/pressure/palm/shear"
assert run[normal].sum(axis=1).tolist() == list(range(300))
run[normal], run[shear] = run[normal].astype("f8"), np.asfortranarray(run[shear])
np.savez(path, **run)`,
      frames,
    );
    assert.deepEqual(loaded, frames);
  },
);

Deno.test("a recording that NumPy has edited and added to still opens", needs(PYTHON), async () => {
  for (const save of ["savez", "savez_compressed"]) {
    const frames = await afterPython(
      `run["time"] += 1\nnp.${save}(path, **run, mine=np.ones((2, 3), order="F"))`,
    );
    assert.deepEqual(frames, sampleFrames.map((frame) => ({ ...frame, time: frame.time + 1 })));
  }
});

Deno.test("a newer, foreign or inconsistent file gets a clear error", needs(PYTHON), async () => {
  const cases = [
    [`np.savez(path, version=2)`, /of version 2, but this Cortex reads up to version 1/],
    [`np.savez(path, x=[1])`, /not a recording \(it has no array "version"\)/],
    [`run["time"] = run["time"][:3]\nnp.savez(path, **run)`, /time has 3 values where 4 belong/],
    [`run["senses/sight/eye:depth@rows"] *= -1\nnp.savez(path, **run)`, /@rows does not hold/],
  ];
  for (const [code, message] of cases) await assert.rejects(afterPython(code), message);
});
