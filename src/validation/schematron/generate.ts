// Writes a schema as a stylesheet, whose result is a row of records (records.ts). All that is known beforehand stays
// in a table, which keeps the code small.

import type { Place } from '../../errors.js';
import { normalizeSpace } from '../../runtime/strings.js';
import { isXsl, type OutlineElement, type OutlineNode } from '../../xml/outline.js';
import { type Attributes, type Heading, type Observation, severityOf } from '../observations.js';
import { attribute, isElement, required } from '../schema-files.js';
import { messageOfTest } from '../svrl.js';
import { childrenNamed, isSch } from './assemble.js';
import { candidatesOf, NAME_KEY, outline } from './candidates.js';
import type { Assertion, Model, Pattern, Rule } from './model.js';
import { FIRED, HEADINGS_PARAMETER, MARK_PARAMETER, RECORD, recordDeclarations, SOURCE } from './records.js';
import { XsltBuilder } from './xslt-builder.js';

const CONTENT = 'applyxslt.content';

export type TableEntry = Heading | Observation;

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
  /** For naming the assertion at which a run stops. */
  readonly assertionIds: (Place & { id: string })[] = [];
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
      ...recordDeclarations(xsl),
      xsl('key', { name: NAME_KEY, match: '*', use: 'local-name()' }),
      ...model.variables.map((variable) => build.variable(variable)),
      xsl('template', { match: '/', priority: '1000' }, ...bindings, ...parts.flatMap(({ start }) => start)),
      ...parts.flatMap(({ templates }) => templates),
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
        ...(documents !== undefined && this.model.version === '1.0'
          ? [this.missingDocuments(element, documents)]
          : []),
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
    const fired: Heading = {
      kind: 'fired-rule',
      attributes: picked(element, 'context', 'id', 'role', 'flag'),
    };
    const heading = build.xsl(
      element,
      'if',
      { test: `$${HEADINGS_PARAMETER}` },
      this.call(element, FIRED, fired),
    );
    const sign = body.some((part) => 'element' in part) ? [build.xsl(element, 'text', {}, ' ')] : [];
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
    return { ...template, children: [heading, ...sign, ...content, ...descent] };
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
    const isComputed = details.length > 0 || element.children.some(isElement);
    const record = this.call(element, RECORD, { severity, kind, attributes, message }, isComputed);
    if (attributes.id !== undefined) this.assertionIds.push({ ...element.origin.place, id: attributes.id });

    const subject = attribute(element, 'subject') ?? attribute(rule, 'subject');
    const atSubject = (select: string): OutlineElement =>
      xsl(
        'choose',
        {},
        xsl('when', { test: select }, xsl('for-each', { select: `(${select})[1]` }, record)),
        xsl('otherwise', {}, record),
      );
    const content = [
      ...(isComputed
        ? [
            xsl(
              'variable',
              { name: CONTENT },
              ...details.map((detail) => this.detail(detail)),
              build.text(element),
            ),
          ]
        : []),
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

  /** Adds an entry to the table, and calls a template of records.ts with its number. */
  private call(source: OutlineElement, name: string, entry: TableEntry, hasContent = false): OutlineElement {
    const xsl = this.build.xsl.bind(this.build, source);
    const select = String(this.table.push(entry) - 1);
    const content = hasContent ? [xsl('with-param', { name: 'content', select: `$${CONTENT}` })] : [];
    return xsl('call-template', { name }, xsl('with-param', { name: 'entry', select }), ...content);
  }

  /** XSLT 1.0 takes a missing document for an empty one, in which no rule could fail. */
  private missingDocuments(pattern: OutlineElement, documents: string): OutlineElement {
    const message = `The pattern could not be checked, because none of its documents (${normalizeSpace(documents)}) exists.`;
    const record = this.call(pattern, RECORD, {
      severity: 'error',
      kind: 'failed-assert',
      attributes: { id: 'check-incomplete' },
      message,
    });
    return this.build.xsl(
      pattern,
      'if',
      { test: `(${documents}) and not(document((${documents}), /))` },
      record,
    );
  }
}
