// A plain, slow renderer that shares no code with the kernel: one ray for each pixel and light,
// tried against every triangle.
import { THREE } from "../../deps.ts";

const { Color, Matrix4, Quaternion, Ray, Sphere, Triangle, Vector3 } = THREE;

const vector = (values, i = 0) => new Vector3().fromArray(values, 3 * i);
const toLinear = (byte) => new Color(byte / 255, 0, 0).convertSRGBToLinear().r;
const toByte = (linear) =>
  Math.round(255 * new Color(Math.min(1, linear), 0, 0).convertLinearToSRGB().r);
const mixed = (lists, shares) =>
  lists[0].map((_, i) => lists.reduce((sum, list, j) => sum + list[i] * shares[j], 0));
const matrixOf = ({ position, rotation }) =>
  new Matrix4().compose(vector(position), new Quaternion(...rotation), new Vector3(1, 1, 1));

/** Each vertex of a part in the world, after any skinning. */
function verticesOf(state, body, part) {
  const { positions, normals, skinning } = part.mesh;
  const carriers = (skinning?.parts ?? [part.name]).map((name) => {
    const rest = matrixOf(body.creature.parts.find((each) => each.name === name));
    return matrixOf(state.pose(body, name)).multiply(rest.invert()).multiply(matrixOf(part));
  });
  return Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const position = new Vector3(), normal = new Vector3();
    for (let i = 4 * vertex; i < 4 * vertex + (skinning ? 4 : 1); i++) {
      const matrix = carriers[skinning?.indices[i] ?? 0], weight = skinning?.weights[i] ?? 1;
      position.addScaledVector(vector(positions, vertex).applyMatrix4(matrix), weight);
      normal.addScaledVector(vector(normals, vertex).transformDirection(matrix), weight);
    }
    return { position, normal: normal.normalize() };
  });
}

function shapesOf(state) {
  return state.parts.map(({ body, part, label, materials }) => {
    const { mesh } = part, vertices = verticesOf(state, body, part);
    const triangles = mesh.groups.flatMap(({ start, count }, group) =>
      Array.from({ length: count }, (_, t) => {
        const corners = [...mesh.indices.subarray(3 * (start + t), 3 * (start + t + 1))];
        const triangle = new Triangle(...corners.map((i) => vertices[i].position));
        return {
          corners,
          triangle,
          facet: triangle.getNormal(new Vector3()),
          material: materials[group],
        };
      })
    );
    const bounds = new Sphere().setFromPoints(vertices.map(({ position }) => position));
    return { mesh, vertices, triangles, bounds, label, surface: mesh.skinning ? body : label };
  });
}

/** All that a ray meets, the nearest first. */
function hitsOf(shapes, ray) {
  const hits = [], point = new Vector3();
  for (const shape of shapes.filter(({ bounds }) => ray.intersectsSphere(bounds))) {
    for (const each of shape.triangles) {
      const { a, b, c } = each.triangle;
      if (!ray.intersectTriangle(a, b, c, false, point)) continue;
      const side = -Math.sign(each.facet.dot(ray.direction));
      hits.push({
        ...each,
        shape,
        side,
        point: point.clone(),
        distance: point.distanceTo(ray.origin),
      });
    }
  }
  return hits.sort((a, b) => a.distance - b.distance);
}

/** A vertex attribute at a point in the plane of a triangle. */
function attribute({ corners, triangle }, point, valuesAt) {
  return mixed(corners.map(valuesAt), triangle.getBarycoord(point, new Vector3()).toArray());
}

const levels = new WeakMap();

/** An image in linear light, and each halving of it. Its sides must be powers of two to be halved. */
function levelsOf(image) {
  if (levels.has(image)) return levels.get(image);
  const texel = (x, y) =>
    [...image.data.subarray(4 * (y * image.width + x)).subarray(0, 4)]
      .map((byte, i) => i < 3 ? toLinear(byte) : byte / 255);
  const list = [{ width: image.width, height: image.height, texel }];
  for (let size = 2; size <= Math.max(image.width, image.height); size *= 2) {
    const [wide, tall] = [Math.min(size, image.width), Math.min(size, image.height)];
    const block = (x, y) =>
      Array.from(
        { length: wide * tall },
        (_, i) => texel(x * wide + i % wide, y * tall + Math.floor(i / wide)),
      );
    const mean = (x, y) => mixed(block(x, y), Array(wide * tall).fill(1 / wide / tall));
    list.push({ width: image.width / wide, height: image.height / tall, texel: mean });
  }
  return levels.set(image, list).get(image);
}

function wrapped(i, size, wrap) {
  if (wrap === "clamp") return Math.max(0, Math.min(size - 1, i));
  const folded = THREE.MathUtils.euclideanModulo(i, 2 * size);
  return wrap === "repeat" || folded < size ? folded % size : 2 * size - 1 - folded;
}

function lookUp({ width, height, texel }, wrap, [u, v], isNearest) {
  const at = (x, y) => texel(wrapped(x, width, wrap[0]), wrapped(y, height, wrap[1]));
  if (isNearest) return at(Math.floor(u * width), Math.floor(v * height));
  const [x, y] = [Math.floor(u * width - 0.5), Math.floor(v * height - 0.5)];
  const [s, t] = [u * width - 0.5 - x, v * height - 0.5 - y];
  const shares = [(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t];
  return mixed([at(x, y), at(x + 1, y), at(x, y + 1), at(x + 1, y + 1)], shares);
}

const NUDGE = 1e-3;

/** A texture where a ray met. `neighbours` are the rays `NUDGE` pixels aside, for mipmaps. */
function textureAt(texture, hit, neighbours = []) {
  const { uvs } = hit.shape.mesh;
  if (!texture || !uvs) return [1, 1, 1, 1];
  const uvAt = (point) => attribute(hit, point, (i) => [uvs[2 * i], uvs[2 * i + 1]]);
  const uv = uvAt(hit.point),
    all = levelsOf(texture.image),
    plane = hit.triangle.getPlane(new THREE.Plane());
  const steps = neighbours.map((ray) => {
    const [u, v] = uvAt(ray.intersectPlane(plane, new Vector3()));
    return Math.hypot((u - uv[0]) * all[0].width, (v - uv[1]) * all[0].height) / NUDGE;
  });
  const level = Math.min(all.length - 1, Math.log2(Math.max(1, ...steps)));
  const both = [Math.floor(level), Math.ceil(level)]
    .map((i) => lookUp(all[i], texture.wrap, uv, texture.nearest && level === 0));
  return mixed(both, [1 - level % 1, level % 1]);
}

function colorAt(hit, neighbours) {
  const { material, shape: { mesh: { colors } } } = hit;
  const texel = textureAt(material.texture, hit, neighbours);
  const tint = colors && attribute(hit, hit.point, (i) => [...colors.subarray(4 * i, 4 * i + 4)]);
  return [...material.color, material.opacity].map((value, i) =>
    value * texel[i] * (tint?.[i] ?? 1)
  );
}

function isShadowed(shapes, from, way, far) {
  const startsInside = from.side * from.facet.dot(way) < 0;
  return hitsOf(shapes, new Ray(from.point, way)).some((hit) => {
    const { alphaMode, alphaCutoff, opacity, texture } = hit.material;
    if (hit.distance < 1e-6 || hit.distance > far || alphaMode === "blend") return false;
    if (startsInside && hit.shape.surface === from.shape.surface && hit.side !== from.side) {
      return false;
    }
    return alphaMode === "opaque" || opacity * textureAt(texture, hit)[3] >= alphaCutoff;
  });
}

/** How much of a light reaches a point, by three.js's formulas. */
function shareOf(light, hit, normal, casters) {
  if (light.type === "ambient") return 1;
  const isSun = light.type === "directional", direction = vector(light.direction);
  const way = isSun ? direction.clone().negate() : vector(light.position).sub(hit.point);
  const far = isSun ? Infinity : way.length();
  let share = Math.max(0, normal.dot(way.normalize()));
  if (!isSun) share *= Math.max(0, 1 - (far / light.range) ** 4) ** 2 / Math.max(far ** 2, 0.01);
  if (light.type === "spot") {
    const [outer, inner] = [light.angle, light.angle * (1 - light.penumbra)].map(Math.cos);
    share *= THREE.MathUtils.smoothstep(-way.dot(direction), outer, inner);
  }
  return share > 0 && isShadowed(casters, hit, way, far) ? 0 : share;
}

function bytesAt(hit, color, neighbours, lights, casters) {
  const { material, shape: { vertices } } = hit;
  if (material.unlit) return color.slice(0, 3).map(toByte);
  const smooth = vector(attribute(hit, hit.point, (i) => vertices[i].normal.toArray()));
  const normal = smooth.normalize().multiplyScalar(hit.side);
  const shares = lights.map((light) => light.intensity * shareOf(light, hit, normal, casters));
  const light = mixed(lights.map(({ color }) => color), shares);
  const glow = textureAt(material.emissiveTexture, hit, neighbours);
  return light.map((value, i) => toByte(color[i] * value + material.emissive[i] * glow[i]));
}

/** What `camera` reads with these options and with depth and labels, where glass does not cross. */
export function plainPicture(state, { position, lookAt, width, height, shadows, mipmaps }) {
  const shapes = shapesOf(state), origin = vector(position);
  const aim = new Matrix4().lookAt(origin, vector(lookAt), new Vector3(0, 1, 0));
  const focal = height / 2 / Math.tan(Math.PI / 8), ahead = vector(lookAt).sub(origin).normalize();
  const rayAt = (x, y) =>
    new Ray(
      origin,
      new Vector3(x + 0.5 - width / 2, height / 2 - y - 0.5, -focal).transformDirection(aim),
    );
  const pixels = Array.from({ length: width * height }, (_, i) => {
    const [x, y] = [i % width, Math.floor(i / width)], ray = rayAt(x, y), layers = [];
    const neighbours = mipmaps ? [rayAt(x + NUDGE, y), rayAt(x, y + NUDGE)] : [];
    for (const hit of hitsOf(shapes, ray)) {
      const { alphaMode, alphaCutoff, doubleSided } = hit.material,
        color = colorAt(hit, neighbours);
      const opacity =
        { opaque: 1, mask: Number(color[3] >= alphaCutoff), blend: color[3] }[alphaMode];
      if (opacity <= 0 || hit.side < 0 && !doubleSided) continue;
      layers.push({
        hit,
        opacity,
        bytes: bytesAt(hit, color, neighbours, state.lights, shadows ? shapes : []),
      });
      if (opacity === 1) break;
    }
    const bytes = layers.reduceRight(
      (under, { bytes, opacity }) => mixed([under, bytes], [1 - opacity, opacity]).map(Math.round),
      state.background.map(toByte),
    );
    const depth = (layers[0]?.hit.distance ?? Infinity) * ray.direction.dot(ahead);
    return { bytes: [...bytes, 255], depth, label: layers[0]?.hit.shape.label ?? 0 };
  });
  const [depth, label] = ["depth", "label"].map((name) => pixels.map((pixel) => pixel[name]));
  return { width, height, data: pixels.flatMap(({ bytes }) => bytes), depth, label };
}

/** The pixels whose colours differ by more than 1, or whose depths or labels differ. */
export function differences(picture, plain) {
  return [...plain.label.keys()].filter((i) =>
    [0, 1, 2, 3].some((byte) =>
      Math.abs(picture.data[4 * i + byte] - plain.data[4 * i + byte]) > 1
    ) ||
    picture.label[i] !== plain.label[i] || Math.abs(picture.depth[i] / plain.depth[i] - 1) > 1e-4
  );
}
