import type { Body } from "../model/scene.ts";
import { nameOf } from "../physics/body.ts";
import { type Moment, momentOf } from "../physics/moment.ts";
import type { Member } from "../physics/stage.ts";
import type { Sense, State } from "../physics/state.ts";

/** A sense of one body. It finds the body by name, so that it also reads forks of the world. */
export function bodySense<Entry>(
  sense: string,
  body: Body | string,
  read: (moment: Moment, member: Member) => Entry[],
): Sense<Entry[]> {
  const name = nameOf(`The first argument of ${sense}`, body);
  return (state: State): Entry[] => {
    const moment = momentOf(state);
    const member = moment.sensed(name);
    return member ? read(moment, member) : [];
  };
}
