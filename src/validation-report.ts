// What a validation tells its caller (docs/validation.md). The library exports these types.

export type Severity = 'error' | 'warning' | 'info';

export interface Finding {
  severity: Severity;
  message: string;
  /** The schema that was broken. */
  schema: string;
  /** The id of the Schematron assertion, or XSD's name for the constraint. */
  rule?: string;
  /** An XPath to the node. */
  location?: string;
  line?: number;
  column?: number;
  /** The texts of the assertion's diagnostics. */
  diagnostics?: string[];
}

export interface ValidationReport {
  /** Whether there is no error. Warnings do not count. */
  valid: boolean;
  findings: Finding[];
  /** The document that was checked, if it has a name. */
  document?: string;
  /** For XML out of a PDF or a signed file: where it came from, and that no signature was verified. */
  sourceNote?: string;
  /** The schemas that ran, in order. */
  schemas?: string[];
  /** There are more findings than the limit lets the report list. */
  truncated?: true;
}

/** The lines around a finding. */
export interface Excerpt {
  before: string[];
  /** The finding's own line: up to the node, the node's first token, and the rest. */
  line: [string, string, string];
  after: string[];
}

/** What the report page is made from. */
export interface AnnotatedReport extends ValidationReport {
  /** One for each finding, unless the source is not for the client to see. */
  excerpts?: (Excerpt | null)[];
}
