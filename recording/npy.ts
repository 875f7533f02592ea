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

/** The elements of an array of numbers or booleans. */
function elementsOf({ dtype, bytes }: NdArray): TypedArray {
  const code = dtype === "|b1" ? "|u1" : dtype;
  const [Type] = Object.values(TYPED_ARRAYS).find(([, each]) => each === code) ?? [];
  if (!Type) throw new Error(`an array has the unexpected type ${dtype}`);
  return new Type(new Uint8Array(bytes).buffer);
}

/**
 * An array with the elements of `type`, whatever NumPy's arithmetic has made of them. Floats are
 * rounded to fit. An integer type takes only the values that it can hold.
 */
export function converted(array: NdArray, type: TypedName): NdArray {
  const [Type, dtype] = TYPED_ARRAYS[type];
  if (array.dtype === dtype) return array;
  const source = elementsOf(array);
  const target: TypedArray & Record<number, number | bigint> = new Type(source.length);
  const [isFloat, isBig] = [type.startsWith("Float"), type.startsWith("Big")];
  for (let i = 0; i < source.length; i++) {
    const value = source[i];
    if (!isBig) target[i] = Number(value);
    else if (Number.isInteger(Number(value))) target[i] = BigInt(value);
    // Only loose equality compares a number with a bigint.
    if (!isFloat && target[i] != value) {
      const name = type.replace(/^Big|(Clamped)?Array$/g, "").toLowerCase();
      throw new Error(`an array of ${name} has been given ${value}: round and clip it in NumPy`);
    }
  }
  return { dtype, shape: array.shape, bytes: bytesOf(target) };
}

/** The elements of an array of numbers, booleans or strings, as JavaScript values. */
export function scalarsOf(array: NdArray): (number | boolean | string)[] {
  const { dtype, shape, bytes } = array;
  if (dtype === "|b1") return Array.from(bytes, Boolean);
  if (!dtype.startsWith("<U")) return Array.from(elementsOf(array), Number);
  const { buffer } = new Uint8Array(bytes);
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

/** The bytes with each run of `size` in the other order. */
function byteSwapped(bytes: Uint8Array, size: number): Uint8Array {
  return bytes.map((_, i) => bytes[i + size - 1 - 2 * (i % size)]);
}

/** Column-major elements of `size` bytes, in row-major order. */
function rowMajor(bytes: Uint8Array, shape: readonly number[], size: number): Uint8Array {
  const result = new Uint8Array(bytes.length);
  const strides = shape.map((_, axis) => size * elementCount(shape.slice(0, axis)));
  for (let i = 0; i < bytes.length / size; i++) {
    let from = 0;
    for (let axis = shape.length - 1, rest = i; axis >= 0; axis--) {
      from += rest % shape[axis] * strides[axis];
      rest = Math.floor(rest / shape[axis]);
    }
    for (let k = 0; k < size; k++) result[size * i + k] = bytes[from + k];
  }
  return result;
}

/** The text of a file's header, and where its data starts. Version 1 has a shorter length field. */
function headerOf(file: Uint8Array): { text: string; start: number } {
  const version = file[MAGIC.length];
  const isNpy = String.fromCharCode(...file.subarray(0, MAGIC.length)) === MAGIC;
  if (!isNpy || version < 1 || version > 3 || file.length < PREAMBLE + 2) {
    throw new Error("an array is not NumPy data");
  }
  const view = new DataView(file.buffer, file.byteOffset);
  const first = version === 1 ? PREAMBLE : PREAMBLE + 2;
  const start = first + (version === 1 ? view.getUint16(8, true) : view.getUint32(8, true));
  return { text: new TextDecoder().decode(file.subarray(first, start)), start };
}

/** The array in a `.npy` file, little-endian and row-major however it was stored. */
export function decodeNpy(file: Uint8Array): NdArray {
  const { text, start } = headerOf(file);
  const [, order, kind, width] = /['"]descr['"]: *['"]([<>|=])([biufU])(\d+)['"]/.exec(text) ?? [];
  const sizes = /['"]shape['"]: *\(([\dL, ]*)\)/.exec(text)?.[1];
  if (!kind || sizes === undefined) {
    throw new Error("an array holds something other than real numbers, booleans or text");
  }
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  // Text is in code points of four bytes.
  const [word, size] = kind === "U" ? [4, 4 * Number(width)] : [Number(width), Number(width)];
  let bytes = file.subarray(start);
  if (bytes.length !== elementCount(shape) * size) {
    throw new Error("an array's data does not match its shape");
  }
  if (order === ">") bytes = byteSwapped(bytes, word);
  if (/['"]fortran_order['"]: *True/.test(text)) bytes = rowMajor(bytes, shape, size);
  return { dtype: `${word === 1 ? "|" : "<"}${kind}${width}`, shape, bytes };
}
