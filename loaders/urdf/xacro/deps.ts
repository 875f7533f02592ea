/** Reads the YAML files that a Xacro file loads. */
export const importYaml = (): Promise<typeof import("npm:js-yaml@5.6.0")> =>
  import("npm:js-yaml@5.6.0");
