import * as check from "../../model/check.ts";
import type { HearingEntry } from "../../model/scene/readings.ts";
import { writeAll } from "../../recording/disk/bytes.ts";

const HEADER_BYTES = 44;
const MAX_CHUNK_BYTES = 2 ** 32 - 1;

/** The ears of one frame's sound, if they are one or two and each holds one frame's samples. */
export function checkSound(sound: unknown, fps: number): readonly HearingEntry[] {
  const ears: HearingEntry[] = [sound ?? []].flat() as HearingEntry[];
  if (ears.length > 2 || !ears.every((ear) => ear?.samples instanceof Float32Array && ear.rate)) {
    throw check.invalid("A recording's sound", "one entry of a hearing reading, or two", sound);
  }
  for (const { samples, rate } of ears) {
    if (Math.abs(samples.length - rate / fps) <= 1) continue;
    throw new RangeError(
      `The sound has ${samples.length} samples, but a frame at ${fps} fps lasts ` +
        `${Math.round(rate / fps)}. Open the recorder with the world's fps and add every frame.`,
    );
  }
  return ears;
}

function wavHeader(rate: number, channels: number, dataBytes: number): Uint8Array {
  const bytes = new TextEncoder().encode(`RIFF....WAVEfmt ${".".repeat(20)}data....`);
  const fields = new DataView(bytes.buffer);
  fields.setUint32(4, Math.min(MAX_CHUNK_BYTES, HEADER_BYTES - 8 + dataBytes), true);
  fields.setUint32(16, 16, true); // the size of the format
  fields.setUint16(20, 1, true); // whole-number samples
  fields.setUint16(22, channels, true);
  fields.setUint32(24, rate, true);
  fields.setUint32(28, 2 * channels * rate, true); // bytes a second
  fields.setUint16(32, 2 * channels, true); // bytes for all channels' samples
  fields.setUint16(34, 16, true); // bits a sample
  fields.setUint32(40, Math.min(MAX_CHUNK_BYTES, dataBytes), true);
  return bytes;
}

/** A 16-bit WAV file that grows frame by frame. Frames without sound are silent in it. */
export interface SoundTrack {
  add(frame: number, ears: readonly HearingEntry[]): void;
  /** Ends the file after so many frames. False if no frame had sound, so there is no file. */
  close(frames: number): boolean;
}

/** A sound track at `path`. The first sound fixes its rate and its number of channels. */
export function soundTrack(path: string, fps: number): SoundTrack {
  let file: Deno.FsFile | undefined;
  let rate = 0, channels = 0, written = 0;

  /** Skips over missing frames. A frame may start a sample early or late by rounding alone. */
  function catchUp(frame: number): void {
    const due = frame * rate / fps;
    if (due - written >= 2) written = Math.round(due);
  }

  return {
    add(frame: number, ears: readonly HearingEntry[]): void {
      if (ears.length === 0) return;
      if (!file) [file, rate, channels] = [Deno.createSync(path), ears[0].rate, ears.length];
      if (ears.length !== channels || ears.some((ear) => ear.rate !== rate)) {
        throw new RangeError(`This recording's sound must stay ${channels} ear(s) at ${rate} Hz.`);
      }
      catchUp(frame);
      const pcm = new Int16Array(ears[0].samples.length * channels).map((_, i) => {
        const sample = ears[i % channels].samples[Math.floor(i / channels)];
        return Math.round(32767 * Math.max(-1, Math.min(1, sample)));
      });
      writeAll(file, new Uint8Array(pcm.buffer), HEADER_BYTES + 2 * channels * written);
      written += ears[0].samples.length;
    },
    close(frames: number): boolean {
      using open = file;
      if (!open) return false;
      catchUp(frames);
      writeAll(open, wavHeader(rate, channels, 2 * channels * written), 0);
      open.truncateSync(HEADER_BYTES + 2 * channels * written);
      return true;
    },
  };
}
