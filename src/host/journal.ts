/**
 * What one run learnt from outside the process, and what it printed. A later run that would learn all the same must
 * print the same, so host/saved-run.ts can answer for it. Every input therefore has to pass through here, or spoil it.
 */

export type Question = "list" | "kind" | "size" | "realPath" | "stamp" | "content";
export type Observation = readonly [question: Question, path: string, answer: string];
export type Printed = readonly [descriptor: number, text: string];

export class Journal {
  /** False until something wants the record, and again once it is spoilt. */
  isKept = false;
  readonly observations: Observation[] = [];
  readonly printed: Printed[] = [];

  observe(question: Question, path: string, answer: string): void {
    if (this.isKept) this.observations.push([question, path, answer]);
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
