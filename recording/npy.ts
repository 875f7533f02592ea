// NumPy's file format for one array, `.npy`.

/** The typed arrays that can be stored, each with NumPy's code for its elements. */
export const TYPED_ARRAYS = {
  Int8Array: [Int8Array, "|i1"],
  Uint8Array: [Uint8Array, "|u1"],
  Uint8ClampedArray: [Uint8ClampedArray, "|u1"],
  Int16Array: [Int16Array, "<i2"],
  Uint16Array: [Uint16Array, "<u2"],
  Int32Array: [Int32Array, "<i4"],
  Uint32Array: [Uint32Array, "<u4"],
  BigInt64Array: [BigInt64Array, "<i8"],
  BigUint64Array: [BigUint64Array, "<u8"],
  Float16Array: [Float16Array, "<f2"],
  Float32Array: [Float32Array, "<f4"],
  Float64Array: [Float64Array, "<f8"],
} as const;

/** The name of a typed array's class. */
export type TypedName = keyof typeof TYPED_ARRAYS;

/** Any typed array. */
export type TypedArray = ArrayBufferView & ArrayLike<number | bigint>;

/** An array in row-major order. */
export interface NdArray {
  /** NumPy's code for the elements, such as `"<f4"`. */
  readonly dtype: string;
  readonly shape: readonly number[];
  readonly bytes: Uint8Array;
}

const MAGIC = "\x93NUMPY";
const PREAMBLE = 10;

/** The memory behind a typed array. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** How many elements an array of this shape has. */
export function elementCount(shape: readonly number[]): number {
  return shape.reduce((product, size) => product * size, 1);
}

/** Numbers as an array of `float64`. */
export function numberArray(values: readonly number[], shape: readonly number[]): NdArray {
  return { dtype: "<f8", shape, bytes: bytesOf(Float64Array.from(values)) };
}

/** Whole numbers as an array of `int64`, which NumPy can index with. */
export function indexArray(values: readonly number[], shape = [values.length]): NdArray {
  return { dtype: "<i8", shape, bytes: bytesOf(BigInt64Array.from(values, BigInt)) };
}

/** Texts as an array of NumPy's strings: UTF-32, padded with NULs to one length. */
export function textArray(texts: readonly string[], shape: readonly number[]): NdArray {
  const points = texts.map((text) => Array.from(text, (letter) => letter.codePointAt(0)!));
  const width = points.reduce((most, { length }) => Math.max(most, length), 1);
  const data = new Uint32Array(width * texts.length);
  points.forEach((text, i) => data.set(text, i * width));
  return { dtype: `<U${width}`, shape, bytes: bytesOf(data) };
}

/** The elements of an array of `float64`, `int64`, `bool` or strings, as JavaScript values. */
export function scalarsOf({ dtype, shape, bytes }: NdArray): (number | boolean | string)[] {
  const { buffer } = bytes.slice();
  if (dtype === "<f8") return Array.from(new Float64Array(buffer));
  if (dtype === "<i8") return Array.from(new BigInt64Array(buffer), Number);
  if (dtype === "|b1") return Array.from(bytes, Boolean);
  if (!dtype.startsWith("<U")) throw new Error(`an array has the unexpected type ${dtype}`);
  const width = Number(dtype.slice(2));
  return Array.from({ length: elementCount(shape) }, (_, i) => {
    const points = new Uint32Array(buffer, 4 * width * i, width);
    const text = points.subarray(0, points.findLastIndex((point) => point !== 0) + 1);
    return Array.from(text, (point) => String.fromCodePoint(point)).join("");
  });
}

/** The bytes of a `.npy` file of version 1.0. */
export function encodeNpy({ dtype, shape, bytes }: NdArray): Uint8Array {
  const sizes = shape.map((size) => `${size},`).join(" ");
  const header = `{'descr': '${dtype}', 'fortran_order': False, 'shape': (${sizes}), }`;
  const start = Math.ceil((PREAMBLE + header.length + 1) / 64) * 64;
  const text = `${MAGIC}\x01\x00..${header}`.padEnd(start - 1) + "\n";
  const file = new Uint8Array(start + bytes.length);
  file.set(Array.from(text, (letter) => letter.charCodeAt(0)));
  new DataView(file.buffer).setUint16(8, start - PREAMBLE, true);
  file.set(bytes, start);
  return file;
}

/** The array in a `.npy` file of version 1.0. */
export function decodeNpy(file: Uint8Array): NdArray {
  const start = PREAMBLE + file[8] + 256 * file[9];
  const header = String.fromCharCode(...file.subarray(0, Math.min(start, 1024)));
  const [, dtype, kind, width, sizes] =
    /'descr': '([<|]([a-zU])(\d+))', 'fortran_order': False, 'shape': \(([\d, ]*)\)/
      .exec(header) ?? [];
  if (!header.startsWith(`${MAGIC}\x01`) || !dtype) {
    throw new Error("an array is not little-endian, row-major NumPy data");
  }
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const bytes = file.subarray(start);
  if (bytes.length !== elementCount(shape) * Number(width) * (kind === "U" ? 4 : 1)) {
    throw new Error("an array's data does not match its shape");
  }
  return { dtype, shape, bytes };
}
