export interface Verdict {
  /** `other-code` is an error that was expected, with a code that was not. */
  status: 'passed' | 'other-code' | 'failed' | 'not-run';
  /** What is wrong, or why the case was not run. */
  detail?: string;
}

/** A case of any suite. */
export interface Case {
  name: string;
  /** Its test set or folder. */
  set: string;
  expectsError?: boolean;
  run(): Verdict | Promise<Verdict>;
  /** Its expression or files, and what it expects, for a person who is looking into it. */
  describe(): string;
}

export type CaseResult = Pick<Case, 'name' | 'set' | 'expectsError'> & Verdict & { description?: string };

/** What the worker that runs the cases is told. */
export interface Assignment {
  suite: string;
  folder: string;
  names: string[];
  /** The count of cases that are already reported. */
  skip: number;
  isVerbose: boolean;
  /** Holds the number, from 1, of the case that is running. */
  progress: Int32Array;
  /** By number, the cases that stopped an earlier worker. */
  stoppers: Map<number, Verdict>;
}
