import { join } from "node:path";
import type { Image } from "../../model/media/media.ts";
import { cannotWrite } from "../../recording/disk/errors.ts";
import { encodePng } from "../png.ts";
import type { Encoder, Format } from "./format.ts";

const OUR_FILES = /^(\d{6,}\.png|sound\.wav|\.DS_Store)$/;

/** A folder of 000000.png, 000001.png, … and sound.wav. It needs no outside tool. */
export const PNG_FOLDER: Format = {
  checkTools: () => Promise.resolve(),

  async checkReplaceable(path: string, found: Deno.FileInfo): Promise<void> {
    if (!found.isDirectory) throw new Error("It is not a folder. Choose another name.");
    for await (const { name, isFile } of Deno.readDir(path)) {
      if (isFile && OUR_FILES.test(name)) continue;
      throw new Error(`It holds "${name}", which is not from a recording. Choose another folder.`);
    }
  },

  encoder(scratch: string): Encoder {
    const folder = join(scratch, "frames");
    let count = 0;
    return {
      async add(picture: Image): Promise<void> {
        if (count === 0) await Deno.mkdir(folder);
        const path = join(folder, `${String(count++).padStart(6, "0")}.png`);
        await Deno.writeFile(path, encodePng(picture)).catch((cause) => {
          throw cannotWrite(path, cause);
        });
      },
      async finish(sound: string | undefined): Promise<string> {
        if (sound) await Deno.rename(sound, join(folder, "sound.wav"));
        return folder;
      },
    };
  },
};
