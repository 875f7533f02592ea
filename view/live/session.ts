import type { Frame } from "../../model/readings.ts";
import type { State } from "../../physics/state.ts";
import { Guest } from "./guest.ts";
import { Hand } from "./hand.ts";
import type { Hello, ToServer, Update, Wishes } from "./messages.ts";
import type { Pacer } from "./pacer.ts";
import { asInput, replayJson } from "./replay_file.ts";
import { centreOf, contactsOf, panelsOf, posesOf, recruitedIn } from "./update.ts";

/** One watched run, as its pages know it: the newest frame, and what they have asked for. */
export class Session {
  readonly hand = new Hand();
  caption = "";
  /** How many frames the run has had. */
  frames = 0;
  #state: State;
  #readings: Record<string, unknown> = {};
  #guests = new Set<Guest>();
  #isOver = false;

  constructor(
    readonly hello: Hello,
    readonly pacer: Pacer,
    first: State,
  ) {
    this.#state = first;
  }

  /** Takes the run's next frame. */
  advance({ senses }: Frame<object>, state: State): void {
    this.#state = state;
    this.frames++;
    for (const [name, reading] of Object.entries(senses)) {
      if (reading === undefined && !(name in this.#readings)) continue;
      // An eye that looks on every nth frame keeps its picture between them.
      const isEmpty = Array.isArray(reading) && reading.length === 0;
      if (!isEmpty || !(name in this.#readings) || !isVision(this.#readings[name])) {
        this.#readings[name] = reading;
      }
    }
    for (const guest of this.#guests) guest.play(state);
  }

  /** Has every page show how things stand. */
  refresh(): void {
    for (const guest of this.#guests) guest.refresh();
  }

  /** What has been done by hand so far, as the text of a replay file. */
  replay(): string {
    return replayJson({ fps: this.pacer.fps, frames: this.frames, inputs: this.hand.log });
  }

  admit(socket: WebSocket): void {
    if (this.#isOver) return socket.close();
    const guest = new Guest(socket, (wishes) => ({
      state: this.#state,
      update: this.#update(wishes),
    }));
    this.#guests.add(guest);
    socket.onmessage = ({ data }) => {
      try {
        this.#obey(guest, JSON.parse(data));
      } catch (error) {
        // Nothing that a page says may end the run.
        console.warn(`The viewer dropped a page. ${(error as Error).message}`);
        socket.close();
      }
    };
    socket.onclose = () => {
      this.#guests.delete(guest);
      for (const key of guest.held) this.hand.add({ key, pressed: false });
    };
    guest.send(this.hello);
    guest.refresh();
  }

  /** Tells every page that the run is over. */
  async end(error?: string): Promise<void> {
    this.#isOver = true;
    const farewell = { type: "end", replay: this.replay(), error } as const;
    await Promise.all([...this.#guests].map((guest) => guest.dismiss(farewell)));
  }

  #obey(guest: Guest, message: ToServer): void {
    switch (message.type) {
      case "seen":
        if (this.pacer.settings.awaitsPage) this.pacer.change({ awaitsPage: false });
        return guest.seen();
      case "save":
        return guest.send({ type: "replay", json: this.replay() });
      case "step":
        return this.pacer.step();
      case "pause":
        this.pacer.change({ paused: Boolean(message.paused) });
        break;
      case "speed":
        this.pacer.change({ speed: Math.max(0.001, Number(message.speed) || Infinity) });
        break;
      case "wishes":
        guest.grant(message.wishes);
        break;
      case "input":
        this.#takeInput(guest, message.input);
    }
    this.refresh();
  }

  #takeInput(guest: Guest, sent: unknown): void {
    const input = asInput(sent);
    if (!input) throw new TypeError("It sent an input that makes no sense.");
    if ("key" in input) {
      if (!this.hello.keys.some(({ key }) => key === input.key)) return;
      guest.held[input.pressed ? "add" : "delete"](input.key);
    }
    this.hand.add(input);
  }

  #update(wishes: Wishes): Update {
    const state = this.#state;
    return {
      type: "update",
      index: state.index,
      time: state.time,
      caption: this.caption,
      paused: this.pacer.settings.paused,
      speed: this.pacer.settings.speed,
      measuredSpeed: this.pacer.measuredSpeed,
      isScriptOn: this.hand.isScriptOn,
      poses: posesOf(state),
      followed: centreOf(state, this.hello.followed),
      lights: state.lights,
      contacts: wishes.feelers ? contactsOf(state) : {},
      recruited: recruitedIn(state, wishes.sliderBody),
      panels: panelsOf(this.#readings, wishes),
    };
  }
}

function isVision(reading: unknown): boolean {
  return Array.isArray(reading) && reading[0]?.channel !== undefined;
}
