import type { Skin } from "../../model/creature/anatomy.ts";
import { memo } from "../../model/memo.ts";
import { boundsOf } from "../../model/scene/mesh.ts";
import { add, length, scale, subtract, vectorAt } from "../../model/math/vector.ts";
import { buildTree, clearBox, includePoint, type Tree } from "../../physics/geometry/tree.ts";

/** The numbers for each feeler in `Patches.feelers`: its root and its direction. */
export const FEELER = 6;

/** A skin cut into patches, and patches of patches, so that most of it is culled at once. */
export interface Patches {
  /** Each box holds its feelers from root to tip. `items` gives their places in a reading. */
  readonly tree: Tree;
  /** The same boxes as their middle, then their half extents. */
  readonly spans: Float64Array;
  /** In the order of `tree.items`. */
  readonly feelers: Float32Array;
}

const PATCH_SIZE = 16;

/** The patches of a skin. */
export const patchesOf: (skin: Skin) => Patches = memo(({ origins, normals, lengths }: Skin) => {
  const count = lengths.length;
  const { min, max } = boundsOf(origins);
  const size = length(subtract(max, min));
  const boxes = new Float64Array(6 * count), keys = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const root = vectorAt(origins, i), normal = vectorAt(normals, i);
    clearBox(boxes, i);
    includePoint(boxes, i, root);
    includePoint(boxes, i, add(root, scale(normal, lengths[i])));
    // Grouping by a point far along each feeler keeps faces apart, and so their boxes thin.
    keys.set(add(root, scale(normal, size)), 3 * i);
  }
  const tree = buildTree(boxes, count, PATCH_SIZE, { keys });
  const feelers = new Float32Array(FEELER * count);
  tree.items.forEach((i, place) => {
    feelers.set([...vectorAt(origins, i), ...vectorAt(normals, i)], FEELER * place);
  });
  const spans = tree.boxes.subarray(0, 6 * tree.size).map((value, i, all) =>
    i % 6 < 3 ? (value + all[i + 3]) / 2 : (value - all[i - 3]) / 2
  );
  return { tree, spans, feelers };
});
