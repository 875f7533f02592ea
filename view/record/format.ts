import type { Image } from "../../model/media/media.ts";

/** Makes one recording inside a scratch folder. */
export interface Encoder {
  /** Takes the next picture. All have one size. */
  add(picture: Image): Promise<void>;
  /** Completes the recording, with the WAV file `sound` if there is one. Gives its path. */
  finish(sound: string | undefined): Promise<string>;
}

/** One kind of recording. */
export interface Format {
  /** Throws unless the tools that it needs work. */
  checkTools(): Promise<void>;
  /** Throws unless what is at `path` is a recording of this kind, which may be replaced. */
  checkReplaceable(path: string, found: Deno.FileInfo): Promise<void> | void;
  encoder(scratch: string, fps: number): Encoder;
}
