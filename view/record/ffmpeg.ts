// Videos are made in two steps, so that memory stays flat and ffmpeg needs only one pipe: pictures
// stream into a silent file, and at the end the sound (or a GIF's palette) joins them.

import { join } from "node:path";
import { startFfmpeg } from "../../model/media/ffmpeg.ts";
import type { Image } from "../../model/media/media.ts";
import type { FfmpegPipe } from "./ffmpeg_pipe.ts";
import type { Encoder, Format } from "./format.ts";

/** Browsers slow a faster GIF down to 10 frames a second. */
const FASTEST_GIF = 50;

/** Players want even sides, and must be told which matrix turned RGB into YUV. */
const YUV = "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709,format=yuv420p " +
  "-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1";

/** The encoders that each kind of video needs, and ffmpeg's options for each step. */
const VIDEOS = {
  ".mp4": {
    encoders: ["libx264", "aac"],
    stream: `${YUV} -c:v libx264 -preset veryfast -crf 18`,
    join: "-c:v copy -c:a aac -b:a 160k -movflags +faststart",
  },
  ".webm": {
    encoders: ["libvpx-vp9", "libopus"],
    stream: `${YUV} -c:v libvpx-vp9 -deadline realtime -cpu-used 6 -crf 24 -b:v 0`,
    join: "-c:v copy -c:a libopus -b:a 128k",
  },
  ".gif": {
    encoders: ["ffv1", "gif"],
    stream: "-c:v ffv1",
    join: "-lavfi paletteuse=dither=bayer:bayer_scale=5:diff_mode=rectangle",
  },
};

/** The endings of the names of videos. */
export const VIDEO_ENDINGS = Object.keys(VIDEOS) as (keyof typeof VIDEOS)[];

const ALTERNATIVE = ", or record to a folder";

function printed({ success, code, stdout, stderr }: Deno.CommandOutput): string {
  const decoder = new TextDecoder();
  if (success) return decoder.decode(stdout);
  throw new Error(`ffmpeg failed with status ${code}. ${decoder.decode(stderr).trim()}`);
}

async function ffmpeg(...args: string[]): Promise<string> {
  return printed(await startFfmpeg(args, "null", ALTERNATIVE).output());
}

function videoEncoder(ending: keyof typeof VIDEOS, scratch: string, fps: number): Encoder {
  const isGif = ending === ".gif";
  const silent = join(scratch, `silent${isGif ? ".nut" : ending}`);
  const result = join(scratch, `recording${ending}`);
  let pipe: FfmpegPipe | undefined;

  async function open({ width, height }: Image): Promise<FfmpegPipe> {
    const { openFfmpegPipe } = await import("./ffmpeg_pipe.ts");
    const rate = isGif ? Math.min(fps, FASTEST_GIF) : fps;
    const input = `-f rawvideo -pix_fmt rgba -s ${width}x${height} -framerate ${rate} -i pipe:0`;
    const options = `${input} ${VIDEOS[ending].stream}`.split(" ");
    // "file:" keeps ffmpeg from reading a name as an option or a protocol.
    return openFfmpegPipe([...options, `file:${silent}`], ALTERNATIVE, 4 * width * height);
  }

  async function palette(): Promise<string> {
    // Not a PNG: in the path of a picture, ffmpeg reads "%d" or "%*" as a pattern.
    const path = join(scratch, "palette.nut");
    const output = ["-vf", "palettegen", "-c:v", "ffv1", `file:${path}`];
    await ffmpeg("-i", `file:${silent}`, ...output);
    return path;
  }

  return {
    async add(picture: Image): Promise<void> {
      pipe ??= await open(picture);
      if (await pipe.write(picture.data)) return;
      // If the pipe is broken, ffmpeg's own message says why.
      printed(await pipe.close());
      throw new Error("ffmpeg stopped reading pictures, and gave no reason. Try another build.");
    },
    async finish(sound: string | undefined): Promise<string> {
      printed(await pipe!.close());
      const files = [silent, isGif ? await palette() : sound].filter(Boolean);
      const inputs = files.flatMap((file) => ["-i", `file:${file}`]);
      await ffmpeg(...inputs, ...VIDEOS[ending].join.split(" "), `file:${result}`);
      return result;
    },
  };
}

/** The video format whose names have this ending. */
export function videoFormat(ending: keyof typeof VIDEOS): Format {
  return {
    async checkTools(): Promise<void> {
      const known = await ffmpeg("-encoders");
      const missing = VIDEOS[ending].encoders.find((name) => !known.includes(` ${name} `));
      if (!missing) return;
      throw new Error(
        `A ${ending} file needs ffmpeg's ${missing} encoder, which this ffmpeg lacks. ` +
          "Install a fuller build, or record to a folder.",
      );
    },
    checkReplaceable(_path: string, found: Deno.FileInfo): void {
      if (found.isDirectory) throw new Error("It is a folder. Choose another name.");
    },
    encoder: (scratch: string, fps: number) => videoEncoder(ending, scratch, fps),
  };
}
