import type { Primitive } from "../../model/creature/anatomy.ts";
import type { ShapeSpec } from "../../model/creature/spec.ts";

/** A primitive in the form that a spec takes. */
export function primitiveSpec(primitive: Primitive): ShapeSpec {
  switch (primitive.type) {
    case "box":
      return { box: primitive.size };
    case "sphere":
      return { sphere: primitive.radius };
    case "capsule":
    case "cylinder":
      return { [primitive.type]: [primitive.radius, primitive.length] };
  }
}
