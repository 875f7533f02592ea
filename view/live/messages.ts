// What the server and its page say to each other. Both come from one copy of the library, so this
// is not a stored format and may change freely.

import type { Range, Skin } from "../../model/creature/anatomy.ts";
import type { Bone } from "../../model/scene/three_scene.ts";
import type { Light } from "../../model/scene/light.ts";
import type { Material, Mesh } from "../../model/scene/mesh.ts";
import type { Pose, Vec3 } from "../../model/math/vector.ts";
import type { CollisionShape } from "../../physics/geometry/collision_shape.ts";
import type { Tile } from "../panels/tile.ts";
import type { Input } from "./replay_file.ts";

/** What never changes in a run. */
export interface Hello {
  readonly type: "hello";
  readonly title: string;
  readonly camera: { readonly position: Vec3; readonly lookAt: Vec3; readonly fov: number };
  /** The body that the camera can follow, and whether it does so at first. */
  readonly followed?: string;
  readonly follows: boolean;
  readonly background: Vec3;
  readonly keys: readonly { readonly key: string; readonly label: string }[];
  readonly hasScript: boolean;
}

/** All that the page draws of one part, in the part's frame. */
export interface Shape {
  readonly mesh: Mesh;
  /** Whether its whole body is fixed, so that it may be ground. */
  readonly isScenery: boolean;
  /** What it collides as. */
  readonly colliders: readonly CollisionShape[];
  readonly skin?: Pick<Skin, "origins" | "normals" | "lengths">;
  /** The joints that have this part as their first. */
  readonly joints: readonly (Pose & { readonly axis?: Vec3 })[];
}

/** Who is in the world. Shapes and materials go by number, and each is sent only once. */
export interface SceneMessage {
  readonly type: "scene";
  readonly parts: readonly {
    label: number;
    shape: number;
    materials: readonly number[];
    bones?: readonly Bone[];
  }[];
  readonly newAssets: Readonly<Record<number, Shape | Material>>;
  /** The bodies that have muscles, motors or ears. */
  readonly bodies: readonly {
    readonly name: string;
    readonly muscles: readonly { readonly name: string; readonly neurons: number }[];
    readonly motors: readonly { readonly name: string; readonly range: Range }[];
    readonly ears: readonly string[];
  }[];
}

/** The newest frame. A page that is slow misses some. */
export interface Update {
  readonly type: "update";
  readonly index: number;
  readonly time: number;
  readonly caption: string;
  readonly paused: boolean;
  /** `null` for as fast as possible. */
  readonly speed: number | null;
  readonly measuredSpeed: number;
  readonly isScriptOn: boolean;
  /** Position and rotation, seven numbers for each part of the scene message. */
  readonly poses: Float32Array;
  /** Where the body is that the camera can follow. */
  readonly followed?: Vec3;
  readonly lights: readonly Light[];
  /** From 0 to 255, for each feeler of each part, by label. Only if the page wants them. */
  readonly contacts: Readonly<Record<number, Uint8Array>>;
  /** The neurons recruited in each muscle of the body that the page has chosen. */
  readonly recruited: readonly number[];
  /** What each motor of that body is driven to, or `null` while it is idle. */
  readonly targets: readonly (number | null)[];
  /** Six numbers for each arrow of an overlay: its point and its force. Only if the page wants them. */
  readonly arrows: Readonly<Record<"forces" | "pressure", Float32Array>>;
  readonly panels: readonly (Tile & { readonly name: string })[];
}

/** From the server. */
export type ToPage =
  | Hello
  | SceneMessage
  | Update
  | { readonly type: "sound"; readonly rate: number; readonly samples: Float32Array }
  | { readonly type: "replay"; readonly json: string }
  | { readonly type: "end"; readonly replay: string; readonly error?: string };

/** What a page wants to be shown and to hear. */
export interface ClientSettings {
  readonly panelWidth: number;
  readonly packed: boolean;
  readonly feelers: boolean;
  readonly forces?: boolean;
  readonly pressure?: boolean;
  readonly sliderBody?: string;
  /** A creature's ear, or the place of the page's camera. */
  readonly ear?: { readonly body: string; readonly name: string } | { readonly position: Vec3 };
}

/** From the page. It says `"seen"` after drawing an update, and gets no other until then. */
export type ToServer =
  | { readonly type: "seen" | "step" | "save" }
  | { readonly type: "settings"; readonly settings: ClientSettings }
  | { readonly type: "input"; readonly input: Input }
  | { readonly type: "pause"; readonly paused: boolean }
  | { readonly type: "speed"; readonly speed: number | null };

/** JSON in which a typed array is base64, the first time it occurs, and a number after that. */
export function encodeMessage(message: ToPage): string {
  const numbers = new Map<ArrayBufferView, number>();
  return JSON.stringify(message, (_key, value) => {
    if (!ArrayBuffer.isView(value)) return value;
    if (numbers.has(value)) return { $array: numbers.get(value) };
    numbers.set(value, numbers.size);
    const base64 = new Uint8Array(value.buffer, value.byteOffset, value.byteLength).toBase64();
    return { $array: numbers.get(value), of: value.constructor.name, base64 };
  });
}
