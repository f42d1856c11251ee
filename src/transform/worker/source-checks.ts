// What a job does with its source before, or in place of, transforming it.

import { ApplyXsltError } from '../../errors.js';
import { describeCounts } from '../../validation/report.js';
import { type Subject, Validation } from '../../validation/validation.js';
import type { RuleOptions, Validator } from '../../validation/validator.js';
import type { Resource } from '../../xml/input.js';
import { resultType, type ResultSink } from '../../xml/serialize/output.js';
import type { TreeDocument } from '../../xml/tree.js';
import type { Outcome, ValidationChoices } from '../pool/protocol.js';

/** Gives the source if it is to be transformed. */
export interface SourceCheck {
  (subject: Subject, options: RuleOptions, sink: ResultSink): TreeDocument | undefined;
  /** Once the source has been validated, and while its trees live: the report, for a stylesheet to read. */
  report?(): Resource;
}

function writeJson(value: unknown, sink: ResultSink): undefined {
  sink.start(resultType('json', undefined, 'UTF-8'));
  sink.write(Buffer.from(`${JSON.stringify(value)}\n`));
}

/** It ends in a report, in an error, or in a document to transform. */
export function validating(
  validators: Validator[],
  { names, documentName, report: format, showsSource, sourceNote, annotates }: ValidationChoices,
  maxFindings: number,
  outcome: Outcome,
): SourceCheck {
  const schemas = validators.map((validator, index) => ({ name: names[index], validator }));
  const check: SourceCheck = (subject, options, sink) => {
    const validation = new Validation(subject, schemas, {
      ...options,
      maxFindings,
      format,
      documentName,
      sourceNote,
    });
    const { report } = validation;
    check.report = () => validation.svrlResource();
    if (annotates && showsSource) outcome.validation = validation.annotated();
    else if (report.findings.length > 0 || format !== undefined) outcome.validation = report;
    if (format === undefined && report.valid) return validation.document;
    if (format === 'svrl') return void validation.writeSvrl(sink);

    const shown = showsSource && format !== 'json' ? validation.annotated() : report;
    if (format === undefined) {
      const message = `The document is not valid: ${describeCounts(report)}.`;
      throw new ApplyXsltError('document-invalid', message, { validation: shown });
    }
    return writeJson(shown, sink);
  };
  return check;
}
