// Vorbis, Opus and FLAC in an Ogg file. Only the decoder that a file needs is loaded.

import { Buffer } from "node:buffer";
import type { Sound } from "../../model/media/media.ts";
import { damaged, startsWith } from "../errors.ts";
import { feed, mixDown } from "./mix_down.ts";
import { type OggStream, oggStreams } from "./ogg_pages.ts";

/** A sound without the padding of its last packet. */
function trimmed({ rate, samples }: Sound, length: number): Sound {
  return { rate, samples: length > 0 ? samples.slice(0, length) : samples };
}

async function decodeVorbis({ pages, end }: OggStream): Promise<Sound> {
  const { OggVorbisDecoder } = await import("npm:@wasm-audio-decoders/ogg-vorbis@0.1.20");
  const decoder = new OggVorbisDecoder();
  await decoder.ready;
  return trimmed(await mixDown("Ogg", feed(decoder, Buffer.concat(pages))), end);
}

/** By RFC 7845. The package that reads Opus from Ogg by itself is forty times as large. */
async function decodeOpus({ packets: [first, _tags, ...frames], end }: OggStream): Promise<Sound> {
  const head = Buffer.from(first);
  const [channels, hasMapping] = [head[9], head[18] !== 0];
  if (!channels || head.length < (hasMapping ? 21 + channels : 19)) {
    throw damaged("Ogg", "its Opus header is cut short");
  }
  const [preSkip, decibels] = [head.readUInt16LE(10), head.readInt16LE(16) / 256];
  const { OpusDecoder } = await import("npm:opus-decoder@0.7.12");
  const decoder = new OpusDecoder({
    channels,
    preSkip,
    ...hasMapping && {
      streamCount: head[19],
      coupledStreamCount: head[20],
      channelMappingTable: [...head.subarray(21, 21 + channels)],
    },
  });
  await decoder.ready;
  const steps = frames.map((frame) => () => decoder.decodeFrame(frame));
  const { rate, samples } = trimmed(await mixDown("Ogg", steps), end - preSkip);
  const gain = 10 ** (decibels / 20);
  return { rate, samples: samples.map((sample) => gain * sample) };
}

/** After a prefix of nine bytes, the packets are a FLAC file. */
async function decodeOggFlac({ packets }: OggStream): Promise<Sound> {
  return await (await import("./flac.ts")).decodeFlac(Buffer.concat(packets).subarray(9));
}

/** By how a stream's first packet starts. */
const DECODERS = Object.entries({
  "\x01vorbis": decodeVorbis,
  "OpusHead": decodeOpus,
  "\x7fFLAC": decodeOggFlac,
});

/** The one sound of an Ogg file, as the mean of its channels. */
export async function decodeOgg(bytes: Uint8Array): Promise<Sound> {
  const sounds = oggStreams(bytes).flatMap((stream) =>
    DECODERS.filter(([signature]) => stream.packets[0] && startsWith(stream.packets[0], signature))
      .map(([, decode]) => ({ stream, decode }))
  );
  if (sounds.length !== 1) {
    const count = sounds.length === 0 ? "no" : "more than one";
    throw new Error(
      `This Ogg file holds ${count} Vorbis, Opus or FLAC stream. Convert it: ffmpeg -i FILE sound.wav`,
    );
  }
  const [{ stream, decode }] = sounds;
  if (!stream.isComplete) throw damaged("Ogg", "it is cut short");
  return await decode(stream);
}
