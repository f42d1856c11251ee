// Checks one document against schemas in order. All of it happens inside one `withTrees`.

import type { Warning } from '../errors.js';
import type { AnnotatedReport, ValidationReport } from '../validation-report.js';
import type { Resource } from '../xml/input.js';
import type { ResultSink } from '../xml/serialize/output.js';
import { nodes, type TreeDocument } from '../xml/tree.js';
import { FindingPlacer } from './findings.js';
import { Observations } from './observations.js';
import { REPORT_URI, type ReportFormat } from './report.js';
import { writeSvrl } from './svrl.js';
import type { RuleOptions, Validator } from './validator.js';

export interface Subject {
  resource: Resource;
  /** Each call gives a tree of its own. */
  open(wantsPositions: boolean): TreeDocument;
}

export interface NamedValidator {
  /** As findings show it. */
  name: string;
  validator: Validator;
}

export interface ValidationOptions extends RuleOptions {
  maxFindings: number;
  format?: ReportFormat;
  /** As the report shows it. */
  documentName?: string;
  sourceNote?: string;
}

export class Validation {
  readonly report: ValidationReport;
  private readonly observations: Observations;
  private placer?: FindingPlacer;
  private opened?: { document: TreeDocument; end: number };

  constructor(
    private readonly subject: Subject,
    schemas: readonly NamedValidator[],
    options: ValidationOptions,
  ) {
    const { maxFindings, format, documentName, sourceNote } = options;
    const observations = new Observations(maxFindings, format === 'svrl');
    this.observations = observations;

    const ran: string[] = [];
    for (const schema of schemas) {
      ran.push(schema.name);
      if (!this.run(schema, options)) break;
    }

    const findings = observations.entries.map((entry) => {
      this.placer ??= new FindingPlacer(subject.open(true), subject.resource);
      return this.placer.findingOf(entry);
    });
    this.report = { valid: observations.errors === 0, findings, schemas: ran };
    if (documentName !== undefined) this.report.document = documentName;
    if (sourceNote !== undefined) this.report.sourceNote = sourceNote;
    if (observations.isTruncated) this.report.truncated = true;
  }

  /** The document as it was read, even if a stylesheet has since stripped its white space. */
  get document(): TreeDocument {
    if (this.opened === undefined || nodes.end[this.opened.document.root] !== this.opened.end) {
      const document = this.subject.open(false);
      this.opened = { document, end: nodes.end[document.root] };
    }
    return this.opened.document;
  }

  annotated(): AnnotatedReport {
    return {
      ...this.report,
      excerpts: this.report.findings.map((finding) => this.placer!.excerptOf(finding)),
    };
  }

  /** It lists the patterns and the rules that fired only if `format` asked for SVRL. */
  writeSvrl(sink: ResultSink): void {
    writeSvrl(this.observations, this.report, sink, false);
  }

  /** SVRL for a stylesheet to read, in which each finding also has its severity, line and column. */
  svrlResource(): Resource {
    const chunks: Uint8Array[] = [];
    const sink: ResultSink = { start: () => {}, write: (chunk) => chunks.push(Buffer.from(chunk)) };
    writeSvrl(this.observations, this.report, sink, true);
    return { uri: REPORT_URI, bytes: Buffer.concat(chunks) };
  }

  /** Tells whether the later schemas should run. */
  private run({ name, validator }: NamedValidator, options: RuleOptions): boolean {
    const { observations } = this;
    const { isGrammar } = validator;
    observations.origin = { schema: name, isByGrammar: isGrammar };
    if (isGrammar) {
      observations.head({ kind: 'active-pattern', attributes: { name } });
      observations.head({ kind: 'fired-rule', attributes: { context: '/' } });
    }

    // An engine warns when it goes on without something, such as a code list that it could not read.
    const warnings = new Set<string>();
    const onWarning = (warning: Warning): void => {
      warnings.add(warning.message);
      options.onWarning?.(warning);
    };
    validator.check(this.document, observations, { ...options, onWarning });
    for (const message of warnings) observations.noteGap('check-incomplete', message);
    return !observations.isSettled && !observations.hasBrokenGrammar;
  }
}
