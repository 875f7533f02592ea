// A glTF file's JSON: checked look-ups, and new accessors for data that is unpacked on loading.

import type { GLTF } from "../../deps.ts";
import * as check from "../../model/check.ts";
import { damaged } from "../errors.ts";

/** An opened file. */
export interface Container {
  readonly json: GLTF.IGLTF;
  readonly views: Uint8Array[];
}

/** The bytes of an accessor, and what they hold. */
export interface AccessorData
  extends Pick<GLTF.IAccessor, "count" | "type" | "componentType" | "normalized"> {
  readonly bytes: Uint8Array;
}

/** The error for a file that breaks glTF's rules. */
export const broken = (fault: string): Error => damaged("glTF", fault);

/** Entry `index` of one of the file's lists. */
export function entry<Item>(kind: string, list: readonly Item[] | undefined, index: number): Item {
  const item = Number.isInteger(index) ? list?.[index] : undefined;
  if (item === undefined || item === null) throw broken(`it has no ${kind} ${check.show(index)}`);
  return item;
}

/** The data of an extension on some part of the file. */
export function extension<Data>(owner: GLTF.IProperty | undefined, name: string): Data | undefined {
  return owner?.extensions?.[name] as Data | undefined;
}

/** Adds an accessor with a view of its own, and gives its index. */
export function addAccessor({ json, views }: Container, { bytes, ...data }: AccessorData): number {
  (json.bufferViews ??= []).push({ buffer: 0, byteLength: bytes.length });
  return (json.accessors ??= []).push({ ...data, bufferView: views.push(bytes) - 1 }) - 1;
}
