import { Buffer } from "node:buffer";
import type { Sound } from "../../model/media/media.ts";
import { damaged } from "../errors.ts";
import { feed, mixDown } from "./mix_down.ts";

const [HAS_FRAME_COUNT, HAS_SIZE] = [1, 2];

/** Whether the bytes start with the header of an MPEG audio frame. AAC's has layer 0. */
export function isMp3([sync, kind, rates]: Uint8Array): boolean {
  const [version, layer] = [kind >> 3 & 3, kind >> 1 & 3];
  const isValid = version !== 1 && layer !== 0 && rates >> 4 !== 15 && (rates >> 2 & 3) !== 3;
  return sync === 0xff && kind >= 0xe0 && isValid;
}

/** The size that a Xing or Info header in the first frame states, or 0. Others state none. */
function statedSize(bytes: Uint8Array): number {
  const frame = Buffer.from(bytes.subarray(0, 64));
  const at = frame.toString("latin1").search(/Xing|Info/);
  const flags = at >= 0 && at + 16 <= frame.length ? frame.readUInt32BE(at + 4) : 0;
  return flags & HAS_SIZE ? frame.readUInt32BE(at + (flags & HAS_FRAME_COUNT ? 12 : 8)) : 0;
}

/**
 * An MP3's frames, without the silence that its encoder says it added, as the mean of its channels.
 * `fileSize` includes its tags, which some encoders count.
 */
export async function decodeMp3(bytes: Uint8Array, fileSize: number): Promise<Sound> {
  if (statedSize(bytes) > fileSize) throw damaged("MP3", "it is cut short");
  const { MPEGDecoder } = await import("npm:mpg123-decoder@1.0.3");
  const decoder = new MPEGDecoder();
  await decoder.ready;
  return await mixDown("MP3", feed(decoder, bytes));
}
