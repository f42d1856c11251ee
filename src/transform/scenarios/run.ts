// One document's check in a worker, in the steps of KoSIT's validator (https://github.com/itplr-kosit/validator).

import { ApplyXsltError, isFailedRead } from '../../errors.js';
import type { AnnotatedReport, Finding } from '../../validation-report.js';
import { SVRL_NAMESPACE, svrlOutputOf } from '../../validation/svrl.js';
import { type Subject, Validation, type ValidationOptions } from '../../validation/validation.js';
import type { Validator } from '../../validation/validator.js';
import { effectiveBoolean } from '../../xdm/atomize.js';
import { XPathError } from '../../xdm/errors.js';
import { typeNamed } from '../../xml/navigation.js';
import { serializeDocument } from '../../xml/serialize/libxslt/document.js';
import type { ResultSink } from '../../xml/serialize/output.js';
import { NodeKind, nodes, type TreeDocument } from '../../xml/tree.js';
import { evaluateOn, passes } from '../operators-xpath.js';
import type { Outcome } from '../pool/protocol.js';
import type { LoadedStep } from '../worker/pipeline.js';
import type { SourceCheck } from '../worker/source-checks.js';
import { findingsOfRules, joined, noScenario, pagesOf } from './details.js';
import { errorDocument, reportInput, type StepResults } from './report-input.js';
import type { CheckJob, Scenario, Verdict } from './scenario.js';

const HAS_DOCTYPE = 'The document has a DOCTYPE, which KoSIT’s validator does not allow.';

interface Loaded {
  /** The rules, and then the report. */
  steps: LoadedStep[];
  validators: Validator[];
  maxFindings: number;
}

function failure(message: string, schema = '', rule?: string): Finding {
  return { severity: 'error', message, schema, rule };
}

/** Gives the document, or why it is not well-formed. */
function parsed(subject: Subject): TreeDocument | Finding {
  try {
    const document = subject.open(false);
    return document.facts.hasDoctype ? failure(HAS_DOCTYPE) : document;
  } catch (error) {
    if (!(error instanceof ApplyXsltError) || error.code !== 'body-malformed') throw error;
    return { ...failure(error.message), line: error.details.line, column: error.details.column };
  }
}

/** Its first tree without positions is the one that has already been parsed. */
function reusing(subject: Subject, document: TreeDocument | Finding): Subject {
  const unused = 'root' in document ? [document] : [];
  return {
    ...subject,
    open: (wantsPositions) => (!wantsPositions && unused.pop()) || subject.open(wantsPositions),
  };
}

function hasFailedAssertion(output: number | undefined): boolean {
  const failed = typeNamed(NodeKind.Element, SVRL_NAMESPACE, 'failed-assert');
  return output !== undefined && nodes.type.subarray(output, nodes.end[output]).includes(failed);
}

class Check {
  private readonly results: StepResults = { outputs: [], processingErrors: [] };
  private validation?: Validation;

  constructor(
    private readonly job: CheckJob,
    private readonly loaded: Loaded,
    private readonly subject: Subject,
    private readonly options: ValidationOptions,
  ) {}

  run(document: TreeDocument | Finding, sink: ResultSink): Verdict {
    const { job, results } = this;
    const { scenario } = job;
    const report = this.reportOn(
      scenario === undefined ? this.withoutScenario(document) : this.validated(scenario),
    );
    serializeDocument(report, { method: 'xml', encoding: 'UTF-8', indent: false }, sink);

    const isAccepted = results.processingErrors.length === 0 && this.accepts(report);
    const verdict: Verdict = { status: isAccepted ? 'accepted' : 'rejected', scenario: scenario?.name };
    if (results.processingErrors.length > 0) verdict.status = 'failed';
    if (!job.wantsDetails) return verdict;
    return { ...verdict, findings: this.findings(isAccepted), pages: pagesOf(report) };
  }

  /** Gives the report's `input-document`. */
  private withoutScenario(document: TreeDocument | Finding): TreeDocument {
    const { results } = this;
    if ('root' in document) return document;
    results.syntaxError = document;
    results.processingErrors.push(document);
    return errorDocument(document);
  }

  /** So does this. */
  private validated({ schemas, rules }: Scenario): TreeDocument {
    const { results, loaded } = this;
    const name = schemas.map((schema) => schema.name).join(', ');
    const validation = new Validation(
      this.subject,
      [{ name, validator: loaded.validators[0] }],
      this.options,
    );
    this.validation = validation;
    results.schemaErrors = validation.report.findings.filter(({ severity }) => severity === 'error');
    if (validation.report.valid)
      results.outputs = rules.map((rule, index) =>
        this.outputOf(rule.name, loaded.steps[index], validation.document),
      );
    return validation.document;
  }

  private outputOf(name: string, { stylesheet }: LoadedStep, source: TreeDocument): number | undefined {
    let reason = 'Its result is not svrl:schematron-output.';
    try {
      const output = svrlOutputOf(stylesheet.runToTree({ ...this.options, source }).root);
      if (output !== undefined) return output;
    } catch (error) {
      if (!(error instanceof ApplyXsltError) || (error.code !== 'transform-failed' && !isFailedRead(error)))
        throw error;
      reason = error.message;
    }
    this.results.processingErrors.push(
      failure(`"${name}" could not be checked. ${reason}`, name, 'rule-stopped'),
    );
    return undefined;
  }

  private reportOn(document: TreeDocument): TreeDocument {
    const { job, loaded } = this;
    const source = reportInput(job, this.results);
    const step = loaded.steps.at(job.scenario?.rules.length ?? 0);
    const parameters = new Map([['input-document', document]]);
    return step === undefined ? source : step.stylesheet.runToTree({ ...this.options, source, parameters });
  }

  private accepts(report: TreeDocument): boolean {
    const { schemaErrors, outputs, processingErrors } = this.results;
    if (schemaErrors === undefined || schemaErrors.length > 0) return false;
    const { acceptMatch } = this.job.scenario!;
    if (acceptMatch === undefined) return !outputs.some(hasFailedAssertion);

    try {
      return effectiveBoolean(evaluateOn(report, acceptMatch));
    } catch (error) {
      if (!(error instanceof XPathError)) throw error;
      processingErrors.push(failure(`The scenario's acceptMatch fails. ${error.message}`));
      return false;
    }
  }

  private findings(isAccepted: boolean): AnnotatedReport {
    const { job, results, validation } = this;
    const { processingErrors } = results;
    if (validation === undefined) return joined(job, false, [], [results.syntaxError ?? noScenario(job)]);
    const ofRules = findingsOfRules(this.subject, job, results, this.options);
    return joined(job, isAccepted, [validation.annotated(), ofRules], processingErrors);
  }
}

export function checking(job: CheckJob, loaded: Loaded, outcome: Outcome): SourceCheck {
  return (subject, options, sink) => {
    const document = job.fault === undefined ? parsed(subject) : failure(job.fault);
    const matching = job.tests.flatMap((test, index) =>
      'root' in document && passes(document, test) ? index : [],
    );
    const check = new Check(job, loaded, reusing(subject, document), {
      ...options,
      maxFindings: loaded.maxFindings,
    });
    outcome.scenario = matching.join() === job.matching.join() ? check.run(document, sink) : matching;
    return undefined;
  };
}
