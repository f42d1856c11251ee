// Reads an element by its rule in the vocabulary, after use-when and shadow attributes (XSLT 3.0 §3.13).

import { atomize, effectiveBoolean } from '../../../xdm/atomize.js';
import type { Sequence } from '../../../xdm/items.js';
import { XSLT_NAMESPACE } from '../../../xml/names.js';
import { isBlank, isXsl, lexicalName, type OutlineElement, type OutlineNode } from '../../../xml/outline.js';
import type { Expression } from '../../../xpath31/parse/syntax.js';
import { invalid } from '../../shared/modules.js';
import { Declined, declineSaxonJs } from '../declined.js';
import { checkElement } from './constraints.js';
import {
  excludedUris,
  extensionUris,
  firstKnownCollation,
  isForwardsCompatible,
  placed,
  refuse,
  STANDARD_ATTRIBUTES,
  type StaticContext,
} from './context.js';
import type {
  Instruction,
  Kind,
  LiteralElement,
  LiteralText,
  Part,
  UnknownInstruction,
  Xsl,
} from './model.js';
import { boolean, decimal, expression, modeName, validation, valueTemplate } from './values.js';
import { type ElementRule, elementRules, instructions } from './vocabulary/index.js';

/** Evaluates a static expression (XSLT 3.0 §9.7), and gives the value to `use`, whose errors are static too. */
export type StaticEvaluator = <T>(
  expression: Expression,
  context: StaticContext,
  use: (value: Sequence) => T,
) => T;

/** An element that use-when has let through. */
export interface Prepared {
  element: OutlineElement;
  context: StaticContext;
  /** Those that XSLT gives a meaning, by local name: in no namespace on its own elements, and in its own on others. */
  attributes: Map<string, string>;
}

type Child = Prepared | string;

/** White space is stripped inside these elements, whatever xml:space says (XSLT 3.0 §4.3). */
const HAS_NO_TEXT =
  /^(?:accumulator|analyze-string|apply-(?:imports|templates)|attribute-set|call-template|character-map|choose|evaluate|fork|merge|merge-source|mode|next-(?:iteration|match))$/;
/** Likewise just before these. */
const FOLLOWS_NO_TEXT = /^(?:param|sort|context-item|on-completion)$/;
const MISPLACED_CODES = new Map([
  ['include', 'XTSE0170'],
  ['import', 'XTSE0190'],
]);
const version = decimal('XTSE0110');
const { attributes: elementAttributes } = instructions.element;
const LITERAL_ATTRIBUTES: ElementRule['attributes'] = {
  'inherit-namespaces': elementAttributes['inherit-namespaces'],
  'use-attribute-sets': elementAttributes['use-attribute-sets'],
  validation,
  type: elementAttributes.type,
};

const isInstruction = (local: string): boolean => Object.hasOwn(instructions, local);

const contentModels = new Map<string, { named: Set<string>; form: RegExp }>();

/** The children are matched as one string, in which each is its name and a comma. */
function contentModel(content: string): { named: Set<string>; form: RegExp } {
  let model = contentModels.get(content);
  if (model === undefined) {
    const form = new RegExp(`^(?:${content.replace(/[\w-]+/g, '(?:$&,)').replaceAll(' ', '')})$`);
    model = { named: new Set(content.match(/[\w-]+/g)), form };
    contentModels.set(content, model);
  }
  return model;
}

export class ElementReader {
  constructor(private readonly evaluate: StaticEvaluator) {}

  /** Nothing if use-when leaves it out. A module's top element stays, and `isExcluded` speaks for its content. */
  prepare(element: OutlineElement, outer: StaticContext): Prepared | undefined {
    const prepared = this.prepareUseWhen(element, outer);
    return this.isExcluded(prepared) ? undefined : this.prepareRest(prepared);
  }

  /** Settles only what use-when may depend on. */
  prepareUseWhen(element: OutlineElement, outer: StaticContext): Prepared {
    const ownUri = isXsl(element) ? '' : XSLT_NAMESPACE;
    const attributes = new Map<string, string>();
    for (const { name, value } of element.attributes.values())
      if (name.uri === ownUri) attributes.set(name.local, value);
    const prepared = { element, attributes, context: { ...outer, ...element.origin } };
    placed(element.origin, () => {
      this.expandShadow(prepared, '_xpath-default-namespace');
      prepared.context.defaultElementNamespace =
        attributes.get('xpath-default-namespace')?.trim() ?? outer.defaultElementNamespace;
      this.expandShadow(prepared, '_use-when');
    });
    return prepared;
  }

  isExcluded({ attributes, context }: Prepared): boolean {
    const test = attributes.get('use-when');
    if (test === undefined) return false;
    return !placed(context, () =>
      this.evaluate(expression(test, context, 'use-when'), context, effectiveBoolean),
    );
  }

  prepareRest(prepared: Prepared): Prepared {
    const { element, attributes, context } = prepared;
    placed(context, () => {
      for (const attribute of [...attributes.keys()])
        if (attribute[0] === '_') this.expandShadow(prepared, attribute);
      for (const [attribute, value] of attributes) {
        if (attribute !== 'version' || !isXsl(element, 'output')) applyStandard(context, attribute, value);
      }
    });
    return prepared;
  }

  /** The attributes alone. */
  readAttributes<K extends Kind>(prepared: Prepared, kind: K): Xsl<K> {
    const { element, context } = prepared;
    const result = { kind, context, body: [], parts: [] };
    placed(context, () => {
      const foreign = [...element.attributes.values()].find(({ name }) => name.uri === XSLT_NAMESPACE);
      if (foreign !== undefined && !isForwardsCompatible(context))
        refuse('XTSE0090', `xsl:${kind} cannot have the attribute ${lexicalName(foreign.name)}.`);
      Object.assign(result, readValues(prepared, elementRules.get(kind)!.attributes, 'XTSE0090'));
    });
    return result as unknown as Xsl<K>;
  }

  read<K extends Kind>(prepared: Prepared, kind: K): Xsl<K> {
    const result = this.readAttributes(prepared, kind) as Xsl<Kind>;
    const { content, selectOrBody } = elementRules.get(kind)!;
    const children = this.children(prepared);
    checkContent(prepared, children, content);
    for (const child of children) {
      const local = typeof child !== 'string' && isXsl(child.element) ? child.element.name.local : '';
      if (elementRules.has(local) && !isInstruction(local) && contentModel(content!).named.has(local))
        result.parts.push(this.read(child as Prepared, local as Part['kind']));
      else this.addInstruction(result.body, child, prepared.context);
    }
    if (selectOrBody !== undefined && 'select' in result && result.body.length > 0)
      throw invalid(
        result.context,
        selectOrBody,
        `xsl:${kind} cannot have both a "select" attribute and content.`,
      );
    checkElement(result);
    return result as Xsl<K>;
  }

  private children({ element, context }: Prepared): Child[] {
    const hasNoText = isXsl(element) && HAS_NO_TEXT.test(element.name.local);
    const followsNoText = (next: OutlineNode | undefined): boolean =>
      next !== undefined && isXsl(next) && FOLLOWS_NO_TEXT.test(next.name.local);
    return element.children.flatMap<Child>((child, index) => {
      if (typeof child !== 'string') return this.prepare(child, context) ?? [];
      return isBlank(child) && (hasNoText || followsNoText(element.children[index + 1])) ? [] : child;
    });
  }

  private addInstruction(body: Instruction[], child: Child, outer: StaticContext): void {
    if (typeof child === 'string') {
      body.push(literalText(child, outer));
      return;
    }

    const { element, context } = child;
    const { uri, local } = element.name;
    if (uri === XSLT_NAMESPACE && isInstruction(local)) {
      const instruction = this.read(child, local as keyof typeof instructions);
      if (instruction.kind !== 'fallback') body.push(instruction);
    } else if (uri === XSLT_NAMESPACE || context.extensionUris.has(uri))
      body.push(this.unknownInstruction(child));
    else body.push(this.literalElement(child));
  }

  private unknownInstruction({ element, context }: Prepared): UnknownInstruction {
    declineSaxonJs(element.name, context.place);
    const fallbacks = element.children.flatMap((child) => {
      const prepared = isXsl(child, 'fallback') ? this.prepare(child, context) : undefined;
      return prepared === undefined ? [] : this.read(prepared, 'fallback');
    });
    if (isXsl(element) && !(isForwardsCompatible(context) && fallbacks.length > 0)) {
      const { local } = element.name;
      const fault = elementRules.has(local) ? 'is not allowed here' : 'is not an element of XSLT 3.0';
      throw invalid(context, MISPLACED_CODES.get(local) ?? 'XTSE0010', `xsl:${local} ${fault}.`);
    }
    return { kind: 'unknown', context, name: element.name, fallbacks };
  }

  private literalElement(prepared: Prepared): LiteralElement {
    const { element, context } = prepared;
    const result = placed<LiteralElement>(context, () => ({
      ...readValues(prepared, LITERAL_ATTRIBUTES, 'XTSE0805'),
      kind: 'literal-element',
      context,
      name: element.name,
      attributes: [...element.attributes.values()]
        .filter(({ name }) => name.uri !== XSLT_NAMESPACE)
        .map(({ name, value }) => ({ name, value: valueTemplate(value, context) })),
      body: [],
    }));
    for (const child of this.children(prepared)) this.addInstruction(result.body, child, context);
    checkElement(result);
    return result;
  }

  private expandShadow({ element, attributes, context }: Prepared, shadow: string): void {
    const source = attributes.get(shadow);
    if (source === undefined || !isXsl(element) || shadow[1] === '_') return;
    const texts = valueTemplate(source, context).map((part) =>
      typeof part === 'string' ? part : this.evaluate(part, context, (value) => atomize(value).join(' ')),
    );
    attributes.delete(shadow);
    attributes.set(shadow.slice(1), texts.join(''));
  }
}

function applyStandard(context: StaticContext, attribute: string, value: string): void {
  switch (attribute) {
    case 'version':
      context.version = version(value, context, attribute);
      break;
    case 'expand-text':
      context.expandsText = boolean(value, context, attribute);
      break;
    case 'default-mode':
      context.defaultMode = modeName(value, context);
      break;
    case 'default-collation':
      context.defaultCollation = firstKnownCollation(value, context);
      break;
    case 'default-validation':
      validation(value, context, attribute);
      break;
    case 'exclude-result-prefixes':
      context.excludedUris = new Set([...context.excludedUris, ...excludedUris(value, context)]);
      break;
    case 'extension-element-prefixes':
      context.extensionUris = new Set([...context.extensionUris, ...extensionUris(value, context)]);
  }
}

function readValues(
  { element, attributes, context }: Prepared,
  table: ElementRule['attributes'],
  unknownCode: string,
): object {
  const name = lexicalName(element.name);
  if (attributes.has('type') && 'type' in table)
    throw new Declined(
      'schema awareness (a "type" attribute)',
      context.place,
      attributes.has('validation') ? 'XTSE1505' : 'XTSE1660',
    );
  if ('validation' in table && attributes.has('validation'))
    validation(attributes.get('validation')!, context, 'validation');
  for (const attribute in table) {
    if ('isRequired' in table[attribute] && !attributes.has(attribute))
      refuse('XTSE0010', `${name} needs a "${attribute}" attribute.`);
  }
  const values: Record<string, unknown> = {};
  for (const [attribute, source] of attributes) {
    if (Object.hasOwn(table, attribute)) values[attribute] = table[attribute](source, context, attribute);
    else if (!STANDARD_ATTRIBUTES.has(attribute) && !isForwardsCompatible(context))
      refuse(unknownCode, `${name} has no attribute "${isXsl(element) ? '' : 'xsl:'}${attribute}".`);
  }
  return values;
}

function literalText(text: string, context: StaticContext): LiteralText {
  const value = context.expandsText ? placed(context, () => valueTemplate(text, context)) : [text];
  return { kind: 'literal-text', context, value };
}

function checkContent({ element, context }: Prepared, children: Child[], content: string | undefined): void {
  if (content === 'body*') return;
  const name = lexicalName(element.name);
  if (content === undefined) {
    if (children.length > 0) throw invalid(context, 'XTSE0260', `${name} must be empty.`);
    return;
  }

  const { named, form } = contentModel(content);
  const symbols = children.map((child) => {
    if (typeof child === 'string') return named.has('characters') ? 'characters' : 'body';
    const { local } = child.element.name;
    return isXsl(child.element) && named.has(local) && elementRules.has(local) ? local : 'body';
  });
  if (form.test(symbols.map((symbol) => `${symbol},`).join(''))) return;

  const stray = named.has('body') ? undefined : children[symbols.indexOf('body')];
  if (typeof stray === 'object')
    throw invalid(stray.context, 'XTSE0010', `${lexicalName(stray.element.name)} is not allowed in ${name}.`);
  const expected = content.replace(/[\w-]+/g, (word) => (word === 'body' ? 'instruction' : `xsl:${word}`));
  throw invalid(
    context,
    'XTSE0010',
    stray === undefined
      ? `The content of ${name} must have the form ${expected}.`
      : `Text is not allowed in ${name}.`,
  );
}
