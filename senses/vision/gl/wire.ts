// Plain data as bytes: the length of some JSON, that JSON, and the typed arrays that it refers to.
// V8's own serialiser would tie us to Deno and Node having the same version of it.

/** The bytes of a value. As in JSON, `Infinity` becomes `null`. */
export function encode(value: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = [];
  let size = 0;
  const json = new TextEncoder().encode(JSON.stringify(value, (_, each) => {
    if (!ArrayBuffer.isView(each)) return each;
    arrays.push(new Uint8Array(each.buffer, each.byteOffset, each.byteLength));
    const type = (each as Uint8Array)[Symbol.toStringTag];
    return { $array: type, from: size, to: size += each.byteLength };
  }));
  const bytes = new Uint8Array(4 + json.length + size);
  new DataView(bytes.buffer).setUint32(0, json.length);
  let at = 4;
  for (const piece of [json, ...arrays]) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** The value in some bytes. It refers to nothing outside itself, so its source runs in Node. */
export function decode(bytes: Uint8Array<ArrayBuffer>): unknown {
  const end = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0);
  const types = { Float32Array, Uint32Array, Uint16Array, Uint8Array, Uint8ClampedArray };
  return JSON.parse(new TextDecoder().decode(bytes.subarray(4, end)), (_, each) => {
    const type = types[each?.$array as keyof typeof types];
    return type ? new type(bytes.slice(end + each.from, end + each.to).buffer) : each;
  });
}
