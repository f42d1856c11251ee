// What validators notice, before it is given a place in the source's text.

import { SITE_ORIGIN } from '../resources/gates/site-space.js';
import type { Severity } from '../validation-report.js';

export type Attributes = Record<string, string | undefined>;

/** Names a node in a way that holds for every parse of a document, with its white space or without. */
export interface Address {
  /** The element's number in document order, from 1; 0 is the document itself. */
  element: number;
  /** A last step from there, such as `@id`. */
  step?: string;
  /** The fault shows only at the element's end tag. */
  isAtEnd?: boolean;
}

export interface Observation {
  severity: Severity;
  message: string;
  diagnostics?: string[];
  /** A string is an XPath. */
  at?: Address | string;
  /** Its element in SVRL, with that element's attributes. */
  kind: 'failed-assert' | 'successful-report';
  attributes: Attributes;
  /** An element whose children it has in SVRL, in place of the plain message. */
  content?: number;
}

/** An SVRL element that tells what the observations after it belong to. */
export interface Heading {
  kind: 'ns-prefix-in-attribute-values' | 'active-pattern' | 'fired-rule';
  attributes: Attributes;
}

export interface Entry {
  observation: Observation;
  schema: string;
  isByGrammar: boolean;
}

const LABELS: Record<Severity, string[]> = {
  error: ['fatal', 'error'],
  warning: ['warn', 'warning', 'caution'],
  info: ['info', 'information', 'informational', 'hint', 'note'],
};

/** From the first label that tells. A `role` is a free name, so only the whole of a label counts. */
export function severityOf(...labels: (string | undefined)[]): Severity {
  for (const label of labels) {
    const word = label?.trim().toLowerCase() ?? '';
    const known = Object.entries(LABELS).find(([, words]) => words.includes(word));
    if (known !== undefined) return known[0] as Severity;
  }
  return 'error';
}

/** Keeps a bounded number of observations. If any is an error, so is one of those kept. */
export class Observations {
  /** In order. Headings are among them only if `wantsHeadings`. */
  readonly trail: (Entry | Heading)[] = [];
  errors = 0;
  isTruncated = false;
  /** Rules usually assume the right structure, so none should run after this. */
  hasBrokenGrammar = false;
  /** The schema that is being run. */
  origin: Omit<Entry, 'observation'> = { schema: '', isByGrammar: false };
  private count = 0;

  constructor(
    readonly max: number,
    readonly wantsHeadings: boolean,
  ) {}

  /** Nothing more could change the report. */
  get isSettled(): boolean {
    return this.isTruncated && this.errors > 0;
  }

  get entries(): Entry[] {
    return this.trail.filter((item) => 'observation' in item);
  }

  head(heading: Heading): void {
    if (this.wantsHeadings) this.trail.push(heading);
  }

  /** For what is about the check itself, and no assertion's verdict. */
  note(severity: Severity, id: string | undefined, message: string, at?: Observation['at']): void {
    this.add({ severity, message, at, kind: 'failed-assert', attributes: { id } });
  }

  /** For what was left unchecked. Its message may name a file of the site by its internal URI. */
  noteGap(id: string, message: string): void {
    this.note('warning', id, message.replaceAll(SITE_ORIGIN, ''));
  }

  noteNoRuleFired(): void {
    const message =
      'No rule of this schema applies to the document, so it checked nothing. Is the namespace right?';
    this.note('warning', 'no-rule-fired', message);
  }

  /** Tells whether it was kept. */
  add(observation: Observation): boolean {
    const isError = observation.severity === 'error';
    if (isError && this.origin.isByGrammar) this.hasBrokenGrammar = true;
    if (this.count >= this.max) {
      this.isTruncated = true;
      if (!isError || this.errors > 0) return false;
      this.trail.splice(
        this.trail.findLastIndex((item) => 'observation' in item),
        1,
      );
    } else this.count++;
    if (isError) this.errors++;
    this.trail.push({ observation, ...this.origin });
    return true;
  }
}
