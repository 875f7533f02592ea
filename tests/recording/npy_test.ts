import { converted, decodeNpy, scalarsOf } from "../../recording/npy.ts";
import { assert } from "../assert.ts";
import { exec, needs, tempFolder, works } from "../tools.ts";

const PYTHON = ["python3", "/usr/bin/python3"].find((name) => works(name, ["-c", "import numpy"]));

/** A file of version 1.0 with this header and data. */
function npy(descr, isFortran, shape, data) {
  const header = `{'descr': '${descr}', 'fortran_order': ${isFortran}, 'shape': (${shape}), }\n`;
  const text = `\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`;
  return Uint8Array.from([...Array.from(text, (letter) => letter.charCodeAt(0)), ...data]);
}

const doubles = (...values) =>
  decodeNpy(npy("<f8", "False", values.length, new Uint8Array(Float64Array.from(values).buffer)));

Deno.test("a big-endian, column-major array is read in rows", () => {
  const array = decodeNpy(npy(">i2", "True", "2, 3", [0, 1, 0, 4, 0, 2, 0, 5, 1, 0, 255, 254]));
  assert.deepEqual([array.dtype, array.shape], ["<i2", [2, 3]]);
  assert.deepEqual(scalarsOf(array), [1, 2, 256, 4, 5, -2]);
});

Deno.test("floats are rounded to fit, and integer types take only what they can hold", () => {
  const cast = (type, ...values) => scalarsOf(converted(doubles(...values), type));
  assert.deepEqual(cast("Float32Array", 0.1, NaN), [Math.fround(0.1), NaN]);
  assert.deepEqual(cast("Uint8Array", 0, 255), [0, 255]);
  assert.deepEqual(cast("BigInt64Array", -3), [-3]);
  for (const value of [0.5, -1, 256, NaN]) {
    assert.throws(
      () => cast("Uint8ClampedArray", value),
      /of uint8 has been given .*round and clip/,
    );
  }
  assert.throws(() => cast("BigUint64Array", -1), /of uint64 has been given -1/);
  assert.throws(() => cast("BigInt64Array", 0.5), /of int64 has been given 0.5/);
});

Deno.test("complex numbers and pickled objects are refused", () => {
  for (const descr of ["<c8", "|O"]) {
    const file = npy(descr, "False", "1,", new Uint8Array(8));
    assert.throws(() => decodeNpy(file), /other than real numbers, booleans or text/);
  }
});

Deno.test("NumPy's dtypes, byte orders, layouts and versions agree", needs(PYTHON), async () => {
  await using folder = await tempFolder();
  const code = `
import itertools, sys, numpy as np
kinds = "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8 U2".split()
for kind, end, order, version in itertools.product(kinds, "<>", "CF", (1, 2, 3)):
    array = np.arange(24).reshape(2, 3, 4).astype(end + kind, order=order)
    with open(f"{sys.argv[1]}/{kind}{ord(end)}{order}{version}.npy", "wb") as file:
        np.lib.format.write_array(file, array, (version, 0))
`;
  const { stderr } = await exec(PYTHON ?? "python3", ["-c", code, folder.path]);
  const files = [...Deno.readDirSync(folder.path)];
  assert.equal(files.length, 12 * 2 * 2 * 3, stderr);
  for (const { name } of files) {
    const array = decodeNpy(Deno.readFileSync(`${folder.path}/${name}`));
    const values = name.startsWith("U") ? array : converted(array, "Float32Array");
    assert.deepEqual(array.shape, [2, 3, 4], name);
    assert.deepEqual(scalarsOf(values).map(Number), [...Array(24).keys()], name);
  }
});
