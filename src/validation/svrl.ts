// The Schematron Validation Report Language (ISO/IEC 19757-3, annex D), read and written.

import { normalizeSpace } from '../runtime/strings.js';
import type { ValidationReport } from '../validation-report.js';
import { names } from '../xml/names.js';
import { childrenOf } from '../xml/navigation.js';
import { createSerializer } from '../xml/serialize/libxslt/document.js';
import type { ResultSink } from '../xml/serialize/output.js';
import { copyNode } from '../xml/serialize/receiver.js';
import { ownText, stringValue } from '../xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind, nodes } from '../xml/tree.js';
import {
  type Attributes,
  type Heading,
  type Observation,
  type Observations,
  severityOf,
} from './observations.js';

export const SVRL_NAMESPACE = 'http://purl.oclc.org/dsdl/svrl';

const SIGNS_OF_A_RULE: (string | undefined)[] = ['fired-rule', 'failed-assert', 'successful-report', 'error'];

function svrlNameOf(node: number): string | undefined {
  return kindOf(node) === NodeKind.Element && nameOf(node).uri === SVRL_NAMESPACE
    ? nameOf(node).local
    : undefined;
}

function attributesOf(element: number): Attributes {
  const attributes: Attributes = {};
  for (let node = element + 1, end = contentStart(element); node < end; node++)
    if (nameOf(node).uri === '') attributes[nameOf(node).local] = ownText(node);
  return attributes;
}

/** What an element that holds svrl:text, diagnostics and properties says. */
export function readContent(content: number): Pick<Observation, 'message' | 'diagnostics' | 'content'> {
  const textsOf = (name: string): string[] =>
    childrenOf(content)
      .filter((child) => svrlNameOf(child) === name)
      .map((child) => normalizeSpace(stringValue(child)));
  return { message: textsOf('text').join(' '), diagnostics: textsOf('diagnostic-reference'), content };
}

/** An assertion need not have a message. */
export function messageOfTest({ kind, attributes }: Pick<Observation, 'kind' | 'attributes'>): string {
  return `The test ${normalizeSpace(attributes.test ?? '')} is ${kind === 'successful-report'}.`;
}

function observationOf(node: number, kind: Observation['kind'], rule: Attributes): Observation {
  const { location, ...attributes } = attributesOf(node);
  const severity = severityOf(attributes.severity, attributes.flag, attributes.role, rule.flag, rule.role);
  const observation: Observation = {
    severity,
    kind,
    attributes,
    at: location || undefined,
    ...readContent(node),
  };
  observation.message ||= messageOfTest(observation);
  return observation;
}

/** A processor writes svrl:error where a rule failed to run. */
function noteError(node: number, observations: Observations): void {
  const { code, location } = attributesOf(node);
  const cause = [code?.replace(/^(Q\{.*\}|err:)/, ''), normalizeSpace(stringValue(node))]
    .filter(Boolean)
    .join(': ');
  observations.note(
    'error',
    'rule-stopped',
    `A rule could not be checked. ${cause}`.trim(),
    location || undefined,
  );
}

export function svrlOutputOf(root: number): number | undefined {
  return childrenOf(root).find((node) => svrlNameOf(node) === 'schematron-output');
}

/** Reads svrl:schematron-output, and tells whether it shows that any rule fired. */
export function readSvrl(top: number, observations: Observations): boolean {
  let rule: Attributes = {};
  let hasFired = false;
  // Some processors nest what the standard lists flat.
  for (let node = top; node < nodes.end[top] && !observations.isSettled; node++) {
    const kind = svrlNameOf(node);
    if (kind === 'failed-assert' || kind === 'successful-report')
      observations.add(observationOf(node, kind, rule));
    else if (kind === 'error') noteError(node, observations);
    else if (kind === 'fired-rule' || kind === 'active-pattern' || kind === 'ns-prefix-in-attribute-values') {
      const attributes = attributesOf(node);
      rule = kind === 'fired-rule' ? attributes : {};
      // These name the document by its internal URI.
      observations.head({ kind, attributes: { ...attributes, document: undefined, documents: undefined } });
    }
    hasFired ||= SIGNS_OF_A_RULE.includes(kind);
  }
  return hasFired;
}

/** One report for all the schemas that ran. The report's findings are those of the observations, in order. */
export function writeSvrl(
  observations: Observations,
  report: ValidationReport,
  sink: ResultSink,
  isDetailed: boolean,
): void {
  const { findings, document, sourceNote, schemas = [] } = report;
  const out = createSerializer({ method: 'xml', encoding: 'UTF-8', mediaType: 'application/xml' }, sink);
  const scope = names.emptyScope.declare('svrl', SVRL_NAMESPACE);
  const write = (indent: string, local: string, attributes: Attributes, content?: () => void): void => {
    out.text(indent);
    out.startElement(names.intern('svrl', local, SVRL_NAMESPACE), scope);
    for (const [name, value] of Object.entries(attributes))
      if (value !== undefined) out.attribute(names.intern('', name, ''), value);
    content?.();
    out.endElement();
  };
  const writeText = (indent: string, text: string): void => write(indent, 'text', {}, () => out.text(text));
  const isBinding = (item: object): item is Heading =>
    'kind' in item && item.kind === 'ns-prefix-in-attribute-values';

  const title = `${document ?? 'A document'} checked against ${schemas.join(', ')}`;
  write('', 'schematron-output', { title }, () => {
    if (sourceNote !== undefined) writeText('\n  ', sourceNote);
    if (observations.isTruncated)
      writeText('\n  ', `The report is truncated to ${findings.length} findings.`);
    const bindings = new Map(
      observations.trail.filter(isBinding).map((item) => [item.attributes.prefix, item]),
    );
    let count = 0;
    for (const item of [...bindings.values(), ...observations.trail.filter((other) => !isBinding(other))]) {
      if ('kind' in item) {
        write('\n  ', item.kind, item.attributes);
        continue;
      }
      const { kind, attributes, content } = item.observation;
      const { message, location = '/', severity, schema, line, column } = findings[count++];
      // Without a label, a reader of SVRL would take a warning of our own for an error.
      const role = attributes.test === undefined && severity !== 'error' ? severity : undefined;
      const details = isDetailed
        ? { severity, schema, line: line?.toString(), column: column?.toString() }
        : {};
      write(
        '\n  ',
        kind,
        { test: '', ...attributes, role: attributes.role ?? role, location, ...details },
        () => {
          if (content === undefined) writeText('', message);
          else for (const child of childrenOf(content)) copyNode(out, child);
        },
      );
    }
    out.text('\n');
  });
  out.end();
}
