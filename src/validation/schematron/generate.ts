// Writes a schema as a stylesheet. Its result is a row of records, each ended by a processing instruction:
//
//   <?MARK 12 37 @id?>   entry 12 of the table fired at the attribute `id` of the document's 37th element
//
// All that is known beforehand stays in the table, which keeps the code small. A message that must be computed
// comes before its instruction, as SVRL.

import { normalizeSpace } from '../../runtime/strings.js';
import { isXsl, type OutlineElement, type OutlineNode } from '../../xml/outline.js';
import { type Attributes, type Heading, type Observation, severityOf } from '../observations.js';
import { attribute, isElement, required } from '../schema-files.js';
import { messageOfTest } from '../svrl.js';
import { childrenNamed, isSch } from './assemble.js';
import { candidatesOf, NAME_KEY, outline } from './candidates.js';
import type { Assertion, Model, Pattern, Rule } from './model.js';
import { XsltBuilder } from './xslt-builder.js';

/** The target of the instructions. It is random, so that no copied node can pass for one. */
export const MARK_PARAMETER = 'applyxslt.mark';
/** Whether to write a record for each pattern and each rule that fires. */
export const HEADINGS_PARAMETER = 'applyxslt.headings';
const RECORD = 'applyxslt.record';
const SOURCE = 'applyxslt.source';

export type TableEntry = Heading | Observation;

const STEPS = {
  'self::* or not(..)': undefined,
  'self::text()': "concat('text()[', count(preceding-sibling::text()) + 1, ']')",
  'self::comment()': "concat('comment()[', count(preceding-sibling::comment()) + 1, ']')",
  'self::processing-instruction()':
    "concat('processing-instruction()[', count(preceding-sibling::processing-instruction()) + 1, ']')",
  'true()': "concat('@', name())",
};

function picked(element: OutlineElement, ...names: string[]): Attributes {
  return Object.fromEntries(names.map((name) => [name, attribute(element, name)]));
}

function plainText({ children }: OutlineElement): string {
  return normalizeSpace(children.filter((child) => !isElement(child)).join(''));
}

function asksForPosition(node: OutlineNode): boolean {
  if (!isElement(node)) return false;
  const asks = (query: string): boolean => /\b(position|last)\s*\(/.test(outline(query));
  return (
    [...node.attributes.values()].some(({ value }) => asks(value)) || node.children.some(asksForPosition)
  );
}

export class StylesheetWriter {
  readonly table: TableEntry[] = [];
  private readonly build: XsltBuilder;

  constructor(private readonly model: Model) {
    this.build = new XsltBuilder(model);
  }

  write(): OutlineElement {
    const { build, model } = this;
    const { top } = model;
    const xsl = build.xsl.bind(build, top);
    const isImport = (element: OutlineElement): boolean => isXsl(element, 'import');
    const own = model.declarations
      .filter((element) => !isXsl(element, 'output'))
      .map((element) => build.foreign(element));
    const patterns = model.patterns.filter(({ rules }) => rules.length > 0);
    const bindings = [...model.namespaces].map(([prefix, uri]) =>
      this.heading(top, { kind: 'ns-prefix-in-attribute-values', attributes: { prefix, uri } }),
    );
    const parts = patterns.map((pattern, index) => this.pattern(pattern, `applyxslt.pattern${index}`));
    const declarations = [
      ...own.filter(isImport),
      ...own.filter((element) => !isImport(element)),
      ...(own.some((element) => isXsl(element, 'accumulator'))
        ? [xsl('mode', { 'use-accumulators': '#all' })]
        : []),
      xsl('param', { name: MARK_PARAMETER }),
      xsl('param', { name: HEADINGS_PARAMETER, select: 'false()' }),
      xsl('variable', { name: SOURCE, select: '/' }),
      xsl('key', { name: NAME_KEY, match: '*', use: 'local-name()' }),
      ...model.variables.map((variable) => build.variable(variable)),
      xsl('template', { match: '/', priority: '1000' }, ...bindings, ...parts.flatMap(({ start }) => start)),
      ...parts.flatMap(({ templates }) => templates),
      this.recordTemplate(),
    ];
    return { ...xsl('stylesheet', { version: model.version }), children: declarations.map(build.based) };
  }

  private pattern(
    { element, rules }: Pattern,
    mode: string,
  ): { start: OutlineElement[]; templates: OutlineElement[] } {
    const xsl = this.build.xsl.bind(this.build, element);
    const [title] = childrenNamed(element, 'title');
    const attributes = {
      ...picked(element, 'id', 'role'),
      name: title ? plainText(title) : attribute(element, 'name'),
    };
    const candidates = candidatesOf(rules.map((rule) => required(rule.element, 'context')));
    // position() is an element's place among its siblings, which only a walk from parent to child gives.
    const walks = rules.some(({ body }) =>
      body.some((part) => asksForPosition('element' in part ? part.element : part)),
    );
    const inner = candidates.includes('node()') ? '@* | node()' : candidates.includes('@') ? '@* | *' : '*';
    const descent = walks ? [xsl('apply-templates', { select: inner, mode })] : [];

    const visit = xsl('apply-templates', { select: walks ? '.' : candidates, mode });
    const documents = attribute(element, 'documents');
    const base = this.model.version === '1.0' ? '/' : `$${SOURCE}`;
    return {
      start: [
        this.heading(element, { kind: 'active-pattern', attributes }),
        documents === undefined
          ? visit
          : xsl('for-each', { select: `document((${documents}), ${base})` }, visit),
      ],
      templates: [
        // The first rule that matches a node is the only one that fires.
        ...rules.map((rule, index) =>
          this.rule(rule, { mode, priority: String(rules.length - index) }, descent),
        ),
        xsl('template', { match: '/ | node() | @*', mode, priority: '0' }, ...descent),
      ],
    };
  }

  private rule({ element, body }: Rule, attributes: Attributes, descent: OutlineElement[]): OutlineElement {
    const { build } = this;
    const heading = this.heading(element, {
      kind: 'fired-rule',
      attributes: picked(element, 'context', 'id', 'role', 'flag'),
    });
    const checks = body.map((part) => {
      if ('element' in part) return this.assertion(part, element);
      return isSch(part) ? build.variable(part) : build.foreign(part);
    });
    const each = attribute(element, 'visit-each');
    const content =
      each === undefined
        ? checks
        : [{ ...build.xsl(element, 'for-each', { select: each }), children: checks }];
    const template = build.xsl(element, 'template', { match: attribute(element, 'context'), ...attributes });
    return { ...template, children: [heading, ...content, ...descent] };
  }

  private assertion({ element, details }: Assertion, rule: OutlineElement): OutlineElement {
    const { build } = this;
    const xsl = build.xsl.bind(build, element);
    const test = required(element, 'test');
    const kind = isSch(element, 'assert') ? 'failed-assert' : 'successful-report';
    const attributes = picked(element, 'test', 'id', 'flag', 'role', 'severity', 'see');
    const severity = severityOf(
      attributes.severity,
      attributes.flag,
      attributes.role,
      ...Object.values(picked(rule, 'flag', 'role')),
    );
    const message = plainText(element) || messageOfTest({ kind, attributes });
    const record = this.record(element, { severity, kind, attributes, message });

    const isComputed = details.length > 0 || element.children.some(isElement);
    const subject = attribute(element, 'subject') ?? attribute(rule, 'subject');
    const atSubject = (select: string): OutlineElement =>
      xsl(
        'choose',
        {},
        xsl('when', { test: select }, xsl('for-each', { select: `(${select})[1]` }, record)),
        xsl('otherwise', {}, record),
      );
    const content = [
      ...details.map((detail) => this.detail(detail)),
      ...(isComputed ? [build.text(element)] : []),
      subject === undefined ? record : atSubject(subject),
    ];
    if (kind === 'successful-report') return xsl('if', { test }, ...content);
    return xsl('choose', {}, xsl('when', { test }), xsl('otherwise', {}, ...content));
  }

  private detail(element: OutlineElement): OutlineElement {
    const { build } = this;
    const { local } = element.name;
    const attributes = { [local]: attribute(element, 'id'), ...picked(element, 'role', 'scheme') };
    const copies = element.children.filter(
      (child): child is OutlineElement => isXsl(child, 'copy-of') && local === 'property',
    );
    const text = build.text({
      ...element,
      children: element.children.filter((child) => !copies.includes(child as OutlineElement)),
    });
    return build.svrl(
      element,
      `${local}-reference`,
      attributes,
      ...copies.map((copy) => build.foreign(copy)),
      text,
    );
  }

  private heading(source: OutlineElement, heading: Heading): OutlineElement {
    const xsl = this.build.xsl.bind(this.build, source);
    const entry = String(this.table.push(heading) - 1);
    return xsl(
      'if',
      { test: `$${HEADINGS_PARAMETER}` },
      xsl('processing-instruction', { name: `{$${MARK_PARAMETER}}` }, entry),
    );
  }

  private record(source: OutlineElement, observation: Observation): OutlineElement {
    const xsl = this.build.xsl.bind(this.build, source);
    const select = String(this.table.push(observation) - 1);
    return xsl('call-template', { name: RECORD }, xsl('with-param', { name: 'entry', select }));
  }

  /** A node of another document gets no address. */
  private recordTemplate(): OutlineElement {
    const xsl = this.build.xsl.bind(this.build, this.model.top);
    const space = xsl('text', {}, ' ');
    const steps = Object.entries(STEPS).map(([test, select]) =>
      xsl('when', { test }, ...(select === undefined ? [] : [space, xsl('value-of', { select })])),
    );
    const address = xsl(
      'if',
      { test: `count(ancestor-or-self::node()[last()] | $${SOURCE}) = 1` },
      space,
      xsl('text', {}, '0'),
      xsl('for-each', { select: 'ancestor-or-self::*[1]' }, xsl('number', { level: 'any', count: '*' })),
      xsl('choose', {}, ...steps),
    );
    return xsl(
      'template',
      { name: RECORD },
      xsl('param', { name: 'entry' }),
      xsl(
        'processing-instruction',
        { name: `{$${MARK_PARAMETER}}` },
        xsl('value-of', { select: '$entry' }),
        address,
      ),
    );
  }
}
