/**
 * What one run learnt from outside the process, and what it printed. A later run that would learn all the same must
 * print the same, so host/saved-run.ts can answer for it. Every input therefore has to pass through here, or spoil it.
 */
import { remember } from "./remember.js";

export type Question = "list" | "kind" | "size" | "realPath" | "stamp" | "content" | "variables";
export type Observation = readonly [question: Question, subject: string, answer: string];
export type Printed = readonly [descriptor: number, text: string];

/** Asked when the run is over: what the reader saw of the file, or undefined if it was all of it. */
export type TakeGlimpse = () => string | undefined;

/** A file of which the run saw only a part. */
export interface Glance {
  /** While this holds, the file is as it was. */
  readonly witness: Observation;
  /** Whether it holds each of these texts. */
  readonly texts: Map<string, boolean>;
  readonly glimpses: TakeGlimpse[];
}

export class Journal {
  /** False until something wants the record, and again once it is spoilt. */
  isKept = false;
  readonly observations = new Map<string, Observation>();
  readonly glances = new Map<string, Glance>();
  readonly printed: Printed[] = [];

  observe(...observation: Observation): void {
    if (this.isKept) this.observations.set(observation.join("\0"), observation);
  }

  glanceAt(witness: Observation): Glance {
    return remember(this.glances, witness.join("\0"), () => ({ witness, texts: new Map(), glimpses: [] }));
  }

  print(descriptor: number, text: string): void {
    if (this.isKept) this.printed.push([descriptor, text]);
  }

  /** The run has changed a file, or rests on something that can't be asked again, such as standard input. */
  spoil(): void {
    this.isKept = false;
  }
}

/** The journal of this process. */
export const journal = new Journal();
