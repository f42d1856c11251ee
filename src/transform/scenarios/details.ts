// What people are shown of a check, besides its report: the findings on their lines, and the report's pages.

import type { AnnotatedReport, Finding } from '../../validation-report.js';
import { readSvrl } from '../../validation/svrl.js';
import {
  type NamedValidator,
  type Subject,
  Validation,
  type ValidationOptions,
} from '../../validation/validation.js';
import { serializeToString } from '../../xdm/serialize/result.js';
import { XHTML_NAMESPACE } from '../../xml/names.js';
import { attributeOf, typeNamed } from '../../xml/navigation.js';
import { ownText } from '../../xml/string-value.js';
import { NO_NODE, NodeKind, nodes, type TreeDocument } from '../../xml/tree.js';
import type { StepResults } from './report-input.js';
import type { CheckJob, Verdict } from './scenario.js';

/** Gives the SVRL that the rules have already written to a Validation, which finds the lines. */
function replay(name: string, output: number | undefined, listsFiredRules: boolean): NamedValidator {
  return {
    name,
    validator: {
      isGrammar: false,
      check(_document, observations) {
        if (output === undefined) return;
        const hasFired = readSvrl(output, observations);
        if (listsFiredRules && !hasFired) observations.noteNoRuleFired();
      },
    },
  };
}

export function findingsOfRules(
  subject: Subject,
  { scenario, listsFiredRules }: CheckJob,
  { outputs }: StepResults,
  options: ValidationOptions,
): AnnotatedReport {
  const { rules, customLevels } = scenario!;
  const replays = outputs.map((output, index) => replay(rules[index].name, output, listsFiredRules![index]));
  const report = new Validation(subject, replays, options).annotated();
  const levels = new Map(customLevels);
  for (const finding of report.findings)
    finding.severity = levels.get(finding.rule ?? '') ?? finding.severity;
  return report;
}

export function noScenario({ names }: CheckJob): Finding {
  const message =
    names.length === 0
      ? 'This is no kind of document that the configuration knows: none of its scenarios matches it.'
      : `More than one scenario matches the document, so none was used: ${names.join('; ')}.`;
  return { severity: 'error', message, schema: '', rule: 'no-scenario' };
}

/** `others` have no excerpt. */
export function joined(
  job: CheckJob,
  isAccepted: boolean,
  parts: AnnotatedReport[],
  others: Finding[],
): AnnotatedReport {
  const report: AnnotatedReport = {
    valid: isAccepted,
    findings: [...parts.flatMap(({ findings }) => findings), ...others],
    excerpts: [...parts.flatMap(({ excerpts }) => excerpts!), ...others.map(() => null)],
    document: job.name,
    sourceNote: job.sourceNote,
    schemas: parts.flatMap(({ schemas }) => schemas!),
  };
  if (parts.some(({ truncated }) => truncated)) report.truncated = true;
  return report;
}

export function pagesOf({ root }: TreeDocument): Verdict['pages'] {
  const html = typeNamed(NodeKind.Element, XHTML_NAMESPACE, 'html');
  const pages: Verdict['pages'] = [];
  for (let node = root; node < nodes.end[root]; node++) {
    if (nodes.type[node] !== html) continue;
    const type = attributeOf(node, typeNamed(NodeKind.Attribute, '', 'data-report-type'));
    pages.push({
      type: type === NO_NODE ? 'report' : ownText(type),
      html: serializeToString([node], {
        method: 'xhtml',
        htmlVersion: 5,
        omitXmlDeclaration: true,
        indent: false,
      }),
    });
  }
  return pages;
}
