import { compose, cross, length, rotate, subtract } from "../../model/math/vector.ts";
import { type Mechanism, offsetOf } from "./joint_plan.ts";

/** A round shape about its link's centre of mass. */
export interface Wheel {
  readonly link: number;
  readonly part: number;
  readonly shape: number;
  readonly radius: number;
}

/** The shapes of a body that can roll on and on. */
export function wheelsOf({ model, masses }: Mechanism): Wheel[] {
  return model.parts.flatMap(({ shapes, link }, part) =>
    shapes.flatMap((each, shape) => {
      if (masses[link].mass === 0 || !("radius" in each)) return [];
      const { position, rotation } = compose(offsetOf(model, part), each), { radius } = each;
      const arm = subtract(masses[link].centre, position);
      const offAxis = each.type === "sphere" ? arm : cross(arm, rotate(rotation, [0, 1, 0]));
      // A capsule on a joint is a limb.
      const isLimb = each.type === "capsule" && model.links.length > 1;
      return length(offAxis) < radius / 2 && !isLimb ? [{ link, part, shape, radius }] : [];
    })
  );
}
