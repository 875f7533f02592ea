import type { Primitive } from "../../model/creature/anatomy.ts";
import type { Pose } from "../../model/math/vector.ts";
import type { Mesh } from "../../model/scene/mesh.ts";

/** A shape as an engine collides it, placed in its part's frame. */
export type CollisionShape =
  & Pose
  & (
    | Primitive
    /** At most 256 corners, with some volume. The triangles are anticlockwise from outside. */
    | { readonly type: "hull"; readonly points: Float32Array; readonly indices: Uint32Array }
    /** Only on a part of mass 0. It may be concave, or an open sheet. */
    | { readonly type: "triangles"; readonly mesh: Mesh }
    /** All that lies below the origin, without end. Only on a part of mass 0. */
    | { readonly type: "halfspace" }
  );
