// Starts ffmpeg, which reads and writes videos.

/**
 * Starts ffmpeg with its output piped. A recording's thread runs this from its source text, so it
 * can use nothing but its arguments and globals.
 *
 * @param alternative What else the user could do if it cannot be started, such as ", or give up".
 */
export function startFfmpeg(
  args: readonly string[],
  stdin: "piped" | "null",
  alternative = "",
  unset: readonly string[] = [],
): Deno.ChildProcess {
  try {
    return new Deno.Command("ffmpeg", {
      args: ["-hide_banner", "-loglevel", "error", ...args],
      env: Object.fromEntries(unset.map((name) => [name, ""])),
      stdin,
      stdout: "piped",
      stderr: "piped",
      // Out of the terminal's reach: on Ctrl-C it must still take the pictures in its pipe.
      detached: Deno.build.os !== "windows",
    }).spawn();
  } catch (cause) {
    // Under --allow-run=ffmpeg, Deno asks that LD_LIBRARY_PATH and its kin be left out.
    const named = cause instanceof Deno.errors.NotCapable && cause.message.match(/(DY)?LD_\w+/g);
    if (named && unset.length === 0) return startFfmpeg(args, stdin, alternative, named);
    const remedy = cause instanceof Deno.errors.NotFound
      ? "it was not found. Install it (Debian: apt install ffmpeg)"
      : cause instanceof Deno.errors.NotCapable
      ? "Deno may not start it. See that it is installed and run Deno with --allow-run=ffmpeg"
      : `it did not start (${(cause as Error).message}). Mend that`;
    throw new Error(`A video needs ffmpeg, but ${remedy}${alternative}.`, { cause });
  }
}
