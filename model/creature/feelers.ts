// Grows feelers where a painted image lies under a mesh's UVs.

import type { Skin } from "./anatomy.ts";
import { checkLimit, LIMITS } from "../limits.ts";
import type { Image } from "../media/media.ts";
import type { Mesh } from "../scene/mesh.ts";
import { brightness } from "./retina.ts";
import { cross, length, normalize, subtract, type Vec3, vectorAt } from "../math/vector.ts";

/** A mesh's triangles, and where they lie in the image. */
export type Surface = Pick<Mesh, "positions" | "indices"> & { readonly uvs: Float32Array };

/** How near to an edge a pixel's centre is on it, as a share of the image: UVs are 32-bit. */
const EDGE = 2e-7;

/** Takes a painted pixel, the weights of a triangle's last two corners there, and if on an edge. */
type Visit = (triangle: number, pixel: number, b: number, c: number, isOnEdge: boolean) => void;

/** A triangle's corners in the image, where pixel centres are whole numbers. */
function corners({ uvs, indices }: Surface, image: Image, triangle: number): number[] {
  const found = [];
  for (const vertex of vectorAt(indices, triangle)) {
    found.push(uvs[2 * vertex] * image.width - 0.5, uvs[2 * vertex + 1] * image.height - 0.5);
  }
  return found;
}

/** The work of `scan`: the area of the triangles in the image, and a pixel for each row. */
function coveredPixels(surface: Surface, image: Image): number {
  let total = 0;
  for (let triangle = 0; triangle < surface.indices.length / 3; triangle++) {
    const [ax, ay, bx, by, cx, cy] = corners(surface, image, triangle);
    const area = Math.abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay)) / 2;
    // Far from the origin a step of one pixel would be lost in rounding.
    if (Math.abs(ax) + Math.abs(ay) > 2 ** 40) return Infinity;
    total += area + Math.max(ay, by, cy) - Math.min(ay, by, cy) + Math.hypot(bx - ax, cx - ax);
  }
  return total;
}

/** Visits each painted pixel under a triangle, row by row. Past its edges the image repeats. */
function scan(surface: Surface, image: Image, triangle: number, visit: Visit): void {
  const { width, height } = image;
  const [ax, ay, bx, by, cx, cy] = corners(surface, image, triangle);
  const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
  if (Math.abs(area) < 1e-9) return;
  const margin = EDGE * Math.max(width, height);
  // Each corner's weight is `across × (x − ax) + down × (y − ay) + base`.
  const weights = [[by - cy, cx - bx, area], [cy - ay, ax - cx, 0], [ay - by, bx - ax, 0]]
    .map((terms) => terms.map((term) => term / area))
    .map(([across, down, base]) => [across, down, base, margin * Math.hypot(across, down)]);
  const [[, , , slackA], [acrossB, downB, , slackB], [acrossC, downC, , slackC]] = weights;
  for (let y = Math.ceil(Math.min(ay, by, cy) - margin); y <= Math.max(ay, by, cy) + margin; y++) {
    let [left, right] = [Math.min(ax, bx, cx) - margin, Math.max(ax, bx, cx) + margin];
    for (const [across, down, base, slack] of weights) {
      const crossing = ax - (down * (y - ay) + base + slack) / across;
      if (across > 0) left = Math.max(left, crossing);
      else if (across < 0) right = Math.min(right, crossing);
    }
    const row = (y - height * Math.floor(y / height)) * width;
    for (let x = Math.ceil(left); x <= right; x++) {
      const pixel = row + x - width * Math.floor(x / width);
      if (brightness(image, pixel) === 0) continue;
      const b = acrossB * (x - ax) + downB * (y - ay);
      const c = acrossC * (x - ax) + downC * (y - ay);
      visit(triangle, pixel, b, c, b < 2 * slackB || c < 2 * slackC || 1 - b - c < 2 * slackA);
    }
  }
}

/** A triangle's first corner and the edges from it to the other two. */
function edges({ positions, indices }: Surface, triangle: number): [Vec3, Vec3, Vec3] {
  const [a, b, c] = vectorAt(indices, triangle).map((vertex) => vectorAt(positions, vertex));
  return [a, subtract(b, a), subtract(c, a)];
}

/** The order that sorts feelers by pixel, and otherwise leaves them as they were found. */
function rowMajorOrder(pixels: Uint32Array): Float64Array {
  const keys = new Float64Array(pixels.length).map((_, i) => pixels[i] * pixels.length + i);
  return keys.sort().map((key) => key % pixels.length);
}

/**
 * One feeler for each painted pixel on each surface that lies over it. `spend` hears how many
 * there will be before any is made, and may refuse.
 */
export function growFeelers(
  owner: string,
  surface: Surface,
  image: Image,
  scale: number,
  spend: (count: number) => void,
): Skin {
  const remedy = "Use a smaller touch image, or keep the UVs near 0 to 1.";
  const what = `The number of touch pixels under the UVs of ${owner}`;
  checkLimit(what, coveredPixels(surface, image), LIMITS.skinPixels, remedy);
  const triangles = surface.indices.length / 3;
  let most = 0;
  for (let triangle = 0; triangle < triangles; triangle++) {
    scan(surface, image, triangle, () => ++most > LIMITS.sensors && spend(most));
  }
  spend(most);

  const pixels = new Uint32Array(most);
  const origins = new Float32Array(3 * most);
  const normals = new Float32Array(3 * most);
  const onEdges = new Map<number, Vec3[]>();
  let count = 0;
  for (let triangle = 0; triangle < triangles; triangle++) {
    const [a, ab, ac] = edges(surface, triangle);
    const normal = normalize(cross(ab, ac));
    if (length(normal) === 0) continue;
    const same = 1e-3 * (length(ab) + length(ac));
    scan(surface, image, triangle, (_, pixel, b, c, isOnEdge) => {
      const along = (axis: number): number => a[axis] + b * ab[axis] + c * ac[axis];
      const origin: Vec3 = [along(0), along(1), along(2)];
      if (isOnEdge) {
        // Overlapping islands meet a pixel at different places, and neighbours at the same one.
        const grown = onEdges.get(pixel) ?? [];
        if (grown.slice(-256).some((other) => length(subtract(other, origin)) < same)) return;
        grown.push(origin);
        onEdges.set(pixel, grown);
      }
      origins.set(origin, 3 * count);
      normals.set(normal, 3 * count);
      pixels[count++] = pixel;
    });
  }

  const order = rowMajorOrder(pixels.subarray(0, count));
  const sorted = (triples: Float32Array): Float32Array =>
    new Float32Array(3 * count).map((_, i) => triples[3 * order[Math.floor(i / 3)] + i % 3]);
  const { width, height } = image;
  return {
    width,
    height,
    pixels: new Uint16Array(2 * count).map((_, i) =>
      i % 2 ? pixels[order[i >> 1]] / width : pixels[order[i >> 1]] % width
    ),
    origins: sorted(origins),
    normals: sorted(normals),
    lengths: new Float32Array(count).map((_, i) => scale * brightness(image, pixels[order[i]])),
  };
}
