// three.js's readers give each corner of each triangle a vertex of its own.

/** An array of so many numbers for each vertex. */
export type Attribute = readonly [values: Float32Array, size: number];

/**
 * Merges vertices that are equal in every attribute. Gives the attributes of those that are left,
 * and the new index of each old vertex.
 */
export function weld(
  attributes: readonly Attribute[],
): { attributes: Float32Array[]; indices: Uint32Array } {
  const count = attributes[0][0].length / attributes[0][1];
  const [positions] = attributes[0];
  const bits = new Uint32Array(positions.buffer, positions.byteOffset, positions.length);
  const mask = 2 ** Math.ceil(Math.log2(2 * count + 1)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const indices = new Uint32Array(count);
  const kept: number[] = [];

  function areEqual(a: number, b: number): boolean {
    for (const [values, size] of attributes) {
      for (let i = 0; i < size; i++) {
        if (values[size * a + i] !== values[size * b + i]) return false;
      }
    }
    return true;
  }

  // Corners at one place may differ in their normals without number, so the search is cut short.
  const MAX_PROBES = 64;
  for (let vertex = 0; vertex < count; vertex++) {
    let hash = 0;
    for (let i = 3 * vertex; i < 3 * vertex + 3; i++) {
      hash = Math.imul(hash ^ bits[i] ^ bits[i] >>> 15, 0x9e3779b1);
    }
    let [slot, probes] = [(hash ^ hash >>> 16) & mask, 0];
    while (table[slot] >= 0 && !areEqual(kept[table[slot]], vertex)) {
      slot = slot + 1 & mask;
      if (++probes === MAX_PROBES) table[slot] = -1;
    }
    if (table[slot] < 0) table[slot] = kept.push(vertex) - 1;
    indices[vertex] = table[slot];
  }
  const gathered = ([values, size]: Attribute): Float32Array => {
    const result = new Float32Array(size * kept.length);
    kept.forEach((vertex, to) => {
      for (let i = 0; i < size; i++) result[size * to + i] = values[size * vertex + i];
    });
    return result;
  };
  return { attributes: attributes.map(gathered), indices };
}
