// Writes JPEGs of 8 × 8 blocks of one value each, with whatever channels and markers a test wants.

const text = (string) => Array.from(string, (letter) => letter.charCodeAt(0));
const word = (value) => [value >> 8, value & 255];
const segment = (marker, data) => [0xff, marker, ...word(data.length + 2), ...data];

export const JFIF = segment(0xe0, text("JFIF\0\x01\x01\0\0\x01\0\x01\0\0"));

export const adobe = (transform) => segment(0xee, [...text("Adobe\0\x64\0\0\0\0"), transform]);

/** EXIF data that holds an orientation after another tag. */
export function exif(orientation, isLittle) {
  const view = new DataView(new ArrayBuffer(38));
  const shorts = { 2: 42, 8: 2, 10: 0x100, 12: 3, 18: 8, 22: 0x112, 24: 3, 30: orientation };
  view.setUint16(0, isLittle ? 0x4949 : 0x4d4d);
  for (const [at, value] of Object.entries(shorts)) view.setUint16(Number(at), value, isLittle);
  for (const [at, value] of [[4, 8], [14, 1], [26, 1]]) view.setUint32(at, value, isLittle);
  return [...new Uint8Array(view.buffer)];
}

export const exifSegment = (data) => segment(0xe1, [...text("Exif\0\0"), ...data]);

/** Each block is its difference from the last, after a 4-bit code for its size, and an end code. */
function scan(blocks) {
  const bits = blocks.flatMap((block, i) =>
    block.map((value, channel) => {
      const step = value - (blocks[i - 1]?.[channel] ?? 128);
      const size = 32 - Math.clz32(Math.abs(step));
      const digits = (step < 0 ? step + 2 ** size - 1 : step).toString(2).padStart(size, "0");
      return `${size.toString(2).padStart(4, "0")}${size ? digits : ""}0`;
    })
  ).join("");
  return bits.match(/.{1,8}/g).map((byte) => parseInt(byte.padEnd(8, "1"), 2))
    .flatMap((byte) => byte === 0xff ? [0xff, 0] : byte);
}

/** A JPEG of `rows` of blocks, each a list of its channels' values. */
export function jpeg(rows, { markers = [], ids, frame = 0xc0, precision = 8 } = {}) {
  const channels = ids ? text(ids) : rows[0][0].map((_, i) => i + 1);
  const size = [...word(8 * rows.length), ...word(8 * rows[0].length)];
  return Uint8Array.from([
    [0xff, 0xd8, ...markers.flat()],
    segment(0xdb, [0, ...Array(64).fill(8)]),
    segment(frame, [
      precision,
      ...size,
      channels.length,
      ...channels.flatMap((id) => [id, 0x11, 0]),
    ]),
    segment(0xc4, [0x00, 0, 0, 0, 9, ...Array(12).fill(0), ...Array(9).keys()]),
    segment(0xc4, [0x10, 1, ...Array(15).fill(0), 0]),
    segment(0xda, [channels.length, ...channels.flatMap((id) => [id, 0]), 0, 63, 0]),
    [...scan(rows.flat()), 0xff, 0xd9],
  ].flat());
}
