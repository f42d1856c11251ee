// The validation of a job's source, which ends in a report, in an error, or in a document to transform.

import { ApplyXsltError } from '../../errors.js';
import { describeCounts } from '../../validation/report.js';
import { type Subject, Validation } from '../../validation/validation.js';
import type { RuleOptions, Validator } from '../../validation/validator.js';
import { resultType, type ResultSink } from '../../xml/serialize/output.js';
import type { TreeDocument } from '../../xml/tree.js';
import type { Outcome, ValidationChoices } from '../pool/protocol.js';

/** Gives the source if it is to be transformed. */
export type SourceCheck = (
  subject: Subject,
  options: RuleOptions,
  sink: ResultSink,
) => TreeDocument | undefined;

export function sourceCheck(
  validators: Validator[],
  { names, report: format, showsSource }: ValidationChoices,
  maxFindings: number,
  outcome: Outcome,
): SourceCheck {
  const schemas = validators.map((validator, index) => ({ name: names[index], validator }));
  return (subject, options, sink) => {
    const validation = new Validation(subject, schemas, { ...options, maxFindings, format });
    const { report } = validation;
    if (report.findings.length > 0) outcome.validation = report;
    if (format === undefined && report.valid) return validation.document;
    if (format === 'svrl') return void validation.writeSvrl(sink);

    const shown = showsSource && format !== 'json' ? validation.annotated() : report;
    if (format === undefined) {
      const message = `The document is not valid: ${describeCounts(report)}.`;
      throw new ApplyXsltError('document-invalid', message, { validation: shown });
    }
    sink.start(resultType('json', undefined, 'UTF-8'));
    sink.write(Buffer.from(`${JSON.stringify(shown)}\n`));
    return undefined;
  };
}
