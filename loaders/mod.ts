export { creature, type CreatureOptions } from "../model/creature.ts";
