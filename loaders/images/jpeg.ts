// Decodes JPEG through jpeg-js, after reading from its header what the library does not.

import { Buffer } from "node:buffer";
import { importJpeg } from "../../deps.ts";
import { LIMITS } from "../../model/limits.ts";
import type { Image } from "../../model/media/media.ts";
import { damaged, messageOf, startsWith } from "../errors.ts";

/** A marker and the bytes after its length. */
export interface Segment {
  readonly marker: number;
  readonly data: Uint8Array;
}

const [BASELINE, PROGRESSIVE, LOSSLESS, SCAN, JFIF, ADOBE] = [0xc0, 0xc2, 0xc3, 0xda, 0xe0, 0xee];

/** The markers from 0xc0 to 0xcf that do not start a frame. */
const TABLES = [0xc4, 0xc8, 0xcc];

/** Adobe's segment for channels that are stored untransformed. */
const PLAIN_ADOBE = Buffer.from("\xff\xee\0\x0eAdobe\0\x64\0\0\0\0\0", "latin1");

/** The segments before the first scan. */
export function jpegSegments(bytes: Uint8Array): Segment[] {
  const segments = [];
  for (let at = 2; at + 4 <= bytes.length;) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff || marker === 0xff || marker === 0) {
      at++;
      continue;
    }
    if (marker === SCAN) break;
    const end = at + 2 + (bytes[at + 2] << 8 | bytes[at + 3]);
    segments.push({ marker, data: bytes.subarray(at + 4, end) });
    at = end;
  }
  return segments;
}

/** The data of the start-of-frame segment, if it is of a kind that can be decoded. */
function frameOf(segments: readonly Segment[]): Uint8Array {
  const frame = segments.find(({ marker }) => marker >> 4 === 0xc && !TABLES.includes(marker));
  if (!frame || frame.data.length < 6) throw damaged("JPEG", "it has no picture");
  const { marker, data: [precision] } = frame;
  if (marker >= BASELINE && marker <= PROGRESSIVE && precision === 8) return frame.data;
  const coding = marker === LOSSLESS ? "lossless" : "hierarchical or arithmetic-coded";
  const kind = marker > PROGRESSIVE ? coding : `${precision}-bit`;
  throw new Error(`This JPEG is ${kind}, which Cortex does not read. Save it as a PNG.`);
}

/** Whether three channels are red, green and blue rather than YCbCr, by libjpeg's rules. */
function isRgb(segments: readonly Segment[], frame: Uint8Array, adobe?: Segment): boolean {
  if (segments.some(({ marker, data }) => marker === JFIF && startsWith(data, "JFIF\0"))) {
    return false;
  }
  if (adobe) return adobe.data[11] === 0;
  return String.fromCharCode(frame[6], frame[9], frame[12]) === "RGB";
}

/** A grey, YCbCr, RGB, CMYK or YCCK JPEG as RGBA. `admit` hears its size first, and may refuse. */
export async function decodeJpeg(
  bytes: Uint8Array,
  admit: (width: number, height: number) => void,
): Promise<Image> {
  const segments = jpegSegments(bytes);
  const frame = frameOf(segments);
  admit(frame[3] << 8 | frame[4], frame[1] << 8 | frame[2]);
  const adobe = segments.find(({ marker, data }) => marker === ADOBE && startsWith(data, "Adobe"));
  const channels = frame[5];
  // The library refuses CMYK that lacks Adobe's segment.
  const marked = channels === 4 && !adobe
    ? Buffer.concat([bytes.subarray(0, 2), PLAIN_ADOBE, bytes.subarray(2)])
    : bytes;
  const { decode } = await importJpeg();
  try {
    const { width, height, data } = decode(marked, {
      useTArray: true,
      colorTransform: channels === 3 ? !isRgb(segments, frame, adobe) : undefined,
      maxResolutionInMP: LIMITS.imagePixels / 1e6,
      maxMemoryUsageInMB: 2048,
    });
    return { width, height, data };
  } catch (error) {
    throw damaged("JPEG", messageOf(error));
  }
}
