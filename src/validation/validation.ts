// Checks one document against schemas in order. All of it happens inside one `withTrees`.

import type { AnnotatedReport, ValidationReport } from '../validation-report.js';
import type { Resource } from '../xml/input.js';
import type { ResultSink } from '../xml/serialize/output.js';
import { nodes, type TreeDocument } from '../xml/tree.js';
import { FindingPlacer } from './findings.js';
import { Observations } from './observations.js';
import type { ReportFormat } from './report.js';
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
    const observations = (this.observations = new Observations(
      options.maxFindings,
      options.format === 'svrl',
    ));
    for (const { name, validator } of schemas) {
      const { isGrammar } = validator;
      const earlierErrors = observations.errors;
      observations.origin = { schema: name, isByGrammar: isGrammar };
      if (isGrammar) {
        observations.head({ kind: 'active-pattern', attributes: { name } });
        observations.head({ kind: 'fired-rule', attributes: { context: '/' } });
      }
      validator.check(this.document, observations, options);
      if (observations.isSettled || (isGrammar && observations.errors > earlierErrors)) break;
    }
    const findings = observations.entries.map((entry) => {
      this.placer ??= new FindingPlacer(subject.open(true), subject.resource);
      return this.placer.findingOf(entry);
    });
    this.report = { valid: observations.errors === 0, findings };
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

  /** Only if `format` asked for SVRL. */
  writeSvrl(sink: ResultSink): void {
    writeSvrl(this.observations, this.report.findings, sink);
  }
}
