import type { Case } from "./case.ts";
import { CONTACT_CASES } from "./contacts.ts";
import { JOINT_CASES } from "./joints.ts";
import { MOTION_CASES } from "./motion.ts";

/** Every row of the fidelity table. */
export const CASES: readonly Case[] = [...CONTACT_CASES, ...JOINT_CASES, ...MOTION_CASES];
