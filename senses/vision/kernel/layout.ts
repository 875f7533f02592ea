// The records that JavaScript and the kernel share, as offsets in bytes. Both compile this file, so
// it holds only whole numbers. A vector is four f32s, and a field with no type given is an address.
// Points and directions are in the world's axes, measured from the eye, unless said otherwise.

// The shot lies at a fixed place. The 16 bytes before it stay 0: the face and the draw of the sky.
/** i32s: the size of the image, and how many sensors it has. */
export const SHOT_WIDTH = 16, SHOT_HEIGHT = 20, SHOT_SENSORS = 24;
/** An i32: 1 to find colours. */
export const SHOT_WANTS_COLOR = 28;
/** The arrays of `SensorGrid`. */
export const SHOT_BEFORE = 32, SHOT_XS = 36, SHOT_YS = 40;
/** For each sensor: 1 / depth as an f32, and the address of the face there. */
export const SHOT_NEARNESS = 44, SHOT_OWNER = 48;
/** The arrays of `Samples`. */
export const SHOT_COLOR = 52, SHOT_DEPTH = 56, SHOT_LABEL = 60;
/** Room for the kernel's own use. Faces come last in memory, which grows for them. */
export const SHOT_SPANS = 64, SHOT_QUEUE = 68, SHOT_FACES = 72;
/** Where the lights begin and end, and the nodes of the tree of shadow casters. */
export const SHOT_LIGHTS = 76, SHOT_LIGHTS_END = 80, SHOT_CASTERS = 84, SHOT_CASTERS_END = 88;
/** An i32: 1 if every pixel has a sensor and each row is whole quads. The grid's arrays are then unused. */
export const SHOT_IS_REGULAR = 92;
/** f64s: the least and the greatest depth seen. */
export const SHOT_NEAR = 96, SHOT_FAR = 104;
/** Vectors: linear colours. */
export const SHOT_SKY = 112, SHOT_AMBIENT = 128;
/** Three vectors a, b, c: pixel (x, y) sees the point (a·x + b·y + c) × depth. */
export const SHOT_FROM_PIXEL = 144;
/** Three vectors, whose dot products with a point are its x × depth, y × depth and depth. */
export const SHOT_TO_PIXEL = 192;
/** The kernel's own scratch memory lies between these two. */
export const SHOT_END = 240, HEAP = 65536;

/** The room to leave: for each row of the image and `SPARE_SPANS` more; and for each sensor. */
export const SPAN_BYTES = 32, SPARE_SPANS = 128, QUEUE_BYTES = 16;

// A draw is a run of one part's triangles in one material.
export const DRAW_BYTES = 304;
/** For the kernel's own use. It begins as 0. */
export const DRAW_QUEUE = 0;
/** f32s. */
export const DRAW_LABEL = 4, DRAW_CUTOFF = 8;
/** An i32: its `Binding.surface`. */
export const DRAW_SURFACE = 12;
/** i32s: one of the modes below, and 1 if light makes a difference. */
export const DRAW_MODE = 16, DRAW_IS_LIT = 20;
export const OPAQUE = 0, MASK = 1, BLEND = 2;
/** Where its clusters begin and end, and the nodes of its tree of triangles. */
export const DRAW_CLUSTERS = 24, DRAW_CLUSTERS_END = 28, DRAW_TREE = 32, DRAW_TREE_END = 36;
/** The arrays of `Mesh`, or 0 for one that is not needed. */
export const DRAW_NORMALS = 40, DRAW_UVS = 44, DRAW_COLORS = 48;
/** An f32: the length that rounding may add to or take from its mesh. */
export const DRAW_TOLERANCE = 52;
/** An i32: 1 if its mesh is known to be convex, so that it casts no shadow on its own outside. */
export const DRAW_IS_CONVEX = 56;
/** Samplers: of its colour, its glow and its opacity. */
export const DRAW_TEXTURE = 64, DRAW_GLOW_TEXTURE = 80, DRAW_ALPHA_TEXTURE = 96;
/** Vectors: linear colour with opacity, and emitted light. */
export const DRAW_COLOR = 112, DRAW_GLOW = 128;
/** Vectors: the part's three axes, and where the eye is in the part's frame. */
export const DRAW_AXES = 144, DRAW_EYE = 192;
/** Three rows of four f64s, which take a vertex to its x × depth, y × depth and depth. */
export const DRAW_PROJECTION = 208;

// A sampler is a texture's first level, or 0 for no texture, and three i32s.
export const SAMPLER_LEVELS = 0, SAMPLER_WRAP_U = 4, SAMPLER_WRAP_V = 8, SAMPLER_IS_NEAREST = 12;
export const REPEAT = 0, CLAMP = 1, MIRROR = 2;

// A level is one size of a texture, with a border one texel wide so that a lookup never wraps. A texel
// holds the square roots of linear r, g and b, from 0 to `FULL`, red lowest. That is as small as an sRGB
// pixel, no coarser, and quick to decode. Opacity is a texture of its own, in red.
export const LEVEL_BYTES = 16, TEXEL_BYTES = 4, COMPONENT_BITS = 10, FULL = 1023;
/** After the address come three i32s. The last says how many smaller levels follow this one. */
export const LEVEL_TEXELS = 0, LEVEL_WIDTH = 4, LEVEL_HEIGHT = 8, LEVEL_SMALLER = 12;

// A light. A sun's `LIGHT_PLACE` is the way to it.
export const LIGHT_BYTES = 64;
/** Vectors. */
export const LIGHT_PLACE = 0, LIGHT_COLOR = 16, LIGHT_DIRECTION = 32;
/** An i32; then f32s: the range, and the cosines at which a cone has faded out and begins to. */
export const LIGHT_IS_SUN = 48, LIGHT_RANGE = 52, LIGHT_OUTER = 56, LIGHT_INNER = 60;

// A cluster is up to `CLUSTER_SIZE` triangles that are culled and projected together.
export const CLUSTER_BYTES = 64, CLUSTER_SIZE = 64;
/** Vectors in the part's frame: a centre and radius; its normals' axis and the sine of their spread. */
export const CLUSTER_SPHERE = 0, CLUSTER_CONE = 16;
/** i32s. The number of points is even. */
export const CLUSTER_TRIANGLE_COUNT = 32, CLUSTER_POINT_COUNT = 36;
/** For each triangle: three u32s that name vertices; three bytes that name points, and a spare. */
export const CLUSTER_INDICES = 40, CLUSTER_CORNERS = 44;
/** For each point, a u32 that names its vertex. For each two points, six f32s: x, x, y, y, z, z. */
export const CLUSTER_VERTICES = 48, CLUSTER_POINTS = 52;

// A node of a tree of boxes. Nodes are in depth-first order, so a node's first child follows it.
export const NODE_BYTES = 32;
/** Three f32s each. */
export const NODE_MIN = 0, NODE_MAX = 16;
/** An i32: how many items a leaf has, or 0 for another node. */
export const NODE_COUNT = 28;
/** A leaf's first item, a triangle or a draw. For another node, the first node that is not below it. */
export const NODE_LINK = 12;

// A triangle made ready for shadow rays, in its part's frame.
export const TRIANGLE_BYTES = 64;
/** Planes a, b, c, d: the distance from it, and the shares of its second and third corner. */
export const TRIANGLE_PLANE = 0, TRIANGLE_U = 16, TRIANGLE_V = 32;
/** An f32: the most that the two shares add up to. */
export const TRIANGLE_LIMIT = 48;
/** Three u32s that name vertices. */
export const TRIANGLE_INDICES = 52;

// A skin: how many vertices it has, as an i32; the arrays of `Skinning` and of its mesh at rest; and
// where its bent positions and normals go.
export const SKIN_BYTES = 32, SKIN_COUNT = 0, SKIN_INDICES = 4, SKIN_WEIGHTS = 8;
export const SKIN_REST_POSITIONS = 12,
  SKIN_REST_NORMALS = 16,
  SKIN_POSITIONS = 20,
  SKIN_NORMALS = 24;
/** Each bone is four vectors: where it takes the three axes and the origin of the part's frame. */
export const SKIN_BONES = 28, BONE_BYTES = 64;
