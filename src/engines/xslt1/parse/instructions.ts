// Reads the content of templates (XSLT 1.0 §5 to §15).

import { clarkName, XSLT_NAMESPACE } from '../../../xml/names.js';
import { isBlank, isXsl, type OutlineNode } from '../../../xml/outline.js';
import { CONTEXT_NODE, type Expression, relativePath } from '../../../xpath1/parse/syntax.js';
import { type ElementReader, isGuard } from './element-reader.js';
import type { Binding, Branch, Instruction, Sort } from './model.js';
import { readResultDocument } from './result-documents.js';
import { attributesOfElement, FUNCTIONS_NAMESPACE, laterAttributes, laterElements } from './vocabulary.js';

export const CHILD_NODES = relativePath({ axis: 'child', test: { kind: 'node' }, predicates: [] });

export function readBody(parent: ElementReader, children = parent.element.children): Instruction[] {
  const body: Instruction[] = [];
  for (const child of children) {
    const instruction: Instruction | undefined =
      typeof child === 'string'
        ? { kind: 'text', origin: parent.origin, value: child, isRaw: false }
        : readInstruction(parent.child(child));
    const last = body.at(-1);
    if (instruction?.kind === 'text' && last?.kind === 'text' && last.isRaw === instruction.isRaw) {
      last.value += instruction.value;
    } else if (instruction !== undefined) body.push(instruction);
  }
  return body;
}

/** The parameters and body of a template or function. */
export function readRoutine(reader: ElementReader): { parameters: Binding[]; body: Instruction[] } {
  const [declarations, rest] = splitLeading(reader.element.children, 'param');
  const parameters = declarations.map((element) => readBinding(reader.child(element)));
  // libxslt lets a parameter follow content. A caller may set it; its default is evaluated where it stands.
  const late = rest.filter((child) => isXsl(child, 'param')).map((element) => reader.child(element));
  for (const parameter of late) parameter.warn('XTSE0010', 'xsl:param should come before any other content.');
  const lateBindings = late.map((parameter) => ({ ...readBinding(parameter), isLate: true }));
  return { parameters: [...parameters, ...lateBindings], body: readBody(reader, rest) };
}

export function readBinding(
  reader: ElementReader,
  name = reader.expandedName(reader.required('name')),
): Binding {
  const select = reader.optionalExpression('select');
  if (select === undefined) return { origin: reader.origin, name, body: readBody(reader) };
  if (!reader.element.children.every(isBlank)) {
    reader.warn('XTSE0620', `${reader.name} has a "select" attribute, so its content is ignored.`);
  }
  return { origin: reader.origin, name, select, body: [] };
}

/** The leading elements of one name, which white space kept by xml:space may separate, and what follows them. */
function splitLeading(
  children: OutlineNode[],
  local: string,
): [Exclude<OutlineNode, string>[], OutlineNode[]] {
  const firstOther = children.findIndex((child) => !isXsl(child, local) && !isBlank(child));
  const leading = firstOther < 0 ? children : children.slice(0, firstOther);
  const end = leading.findLastIndex((child) => isXsl(child, local)) + 1;
  return [children.slice(0, end).filter((child) => typeof child !== 'string'), children.slice(end)];
}

function readInstruction(reader: ElementReader): Instruction | undefined {
  const { uri, local } = reader.element.name;
  if (uri === XSLT_NAMESPACE) return readXslInstruction(reader);
  if (uri === FUNCTIONS_NAMESPACE && local === 'result') {
    return { kind: 'result', origin: reader.origin, binding: readBinding(reader, '') };
  }
  return reader.inherited.extensionUris.has(uri) ? readUnknown(reader) : readLiteralElement(reader);
}

function readXslInstruction(reader: ElementReader): Instruction | undefined {
  const { origin, element } = reader;
  const kind = element.name.local;
  const isRaw = (): boolean => reader.flag('disable-output-escaping') ?? false;
  const computedName = (): ReturnType<ElementReader['valueTemplate']> =>
    reader.valueTemplate(reader.required('name'));
  switch (kind) {
    case 'text':
      if (element.children.some((child) => typeof child !== 'string')) {
        reader.fail('XTSE0010', 'xsl:text can hold only text.');
      }
      return { kind, origin, value: element.children.join(''), isRaw: isRaw() };
    case 'value-of':
      return { kind, origin, select: reader.expression('select'), isRaw: isRaw() };
    case 'copy-of':
      return { kind, origin, select: reader.expression('select') };
    case 'element':
    case 'attribute': {
      const namespace = reader.optionalValueTemplate('namespace');
      const attributeSets = reader.names('use-attribute-sets');
      return {
        kind,
        origin,
        name: computedName(),
        namespace,
        attributeSets,
        body: readBody(reader),
      } as Instruction;
    }
    case 'comment':
      return { kind, origin, body: readBody(reader) };
    case 'processing-instruction':
      if (reader.optional('name') === undefined) {
        reader.warn('XTSE0010', `${reader.name} has no "name"; it is ignored.`);
        return undefined;
      }
      return { kind, origin, name: computedName(), body: readBody(reader) };
    case 'copy':
      return { kind, origin, attributeSets: reader.names('use-attribute-sets'), body: readBody(reader) };
    case 'number':
      return readNumber(reader);
    case 'apply-templates': {
      const select = reader.optionalExpression('select') ?? CHILD_NODES;
      const sorts = element.children
        .filter((child) => isXsl(child, 'sort'))
        .map((sort) => readSort(reader.child(sort)));
      return {
        kind,
        origin,
        select,
        mode: reader.mode(),
        sorts,
        args: readArguments(reader),
      };
    }
    case 'apply-imports':
      if (element.children.some((child) => isXsl(child, 'with-param')))
        reader.inherited.diagnostics.hintsAtLaterXslt = true;
      return { kind, origin };
    case 'call-template':
      return {
        kind,
        origin,
        name: reader.expandedName(reader.required('name')),
        args: readArguments(reader),
      };
    case 'for-each': {
      const [sortElements, rest] = splitLeading(element.children, 'sort');
      const sorts = sortElements.map((sort) => readSort(reader.child(sort)));
      return { kind, origin, select: reader.expression('select'), sorts, body: readBody(reader, rest) };
    }
    case 'if':
      return { kind: 'choose', origin, branches: readBranches(reader, [element]) };
    case 'choose':
      return { kind, origin, branches: readBranches(reader, branchElements(reader)) };
    case 'variable':
    case 'param':
      return { kind: 'variable', origin, binding: { ...readBinding(reader), isLate: kind === 'param' } };
    case 'message':
      return { kind, origin, terminates: reader.flag('terminate') ?? false, body: readBody(reader) };
    case 'fallback':
      return undefined;
    default:
      if (!attributesOfElement.has(kind)) return readUnknown(reader);
      if (reader.inherited.isForwardsCompatible && !['sort', 'when', 'otherwise'].includes(kind))
        return readUnknown(reader);
      return reader.fail('XTSE0010', `${reader.name} is not allowed here.`);
  }
}

/** XSLT 1.0 §15. */
function readUnknown(reader: ElementReader): Instruction | undefined {
  const { origin, element, inherited } = reader;
  const fallbacks = element.children.filter((child) => isXsl(child, 'fallback'));
  const document = readResultDocument(reader, () => readBody(reader));
  if (fallbacks.length > 0) {
    const body = fallbacks.map<Instruction>((fallback) => ({
      kind: 'choose',
      origin,
      branches: [{ origin, body: readBody(reader.child(fallback)) }],
    }));
    const lexical = 'element-available';
    const test: Expression = {
      kind: 'call',
      name: lexical,
      lexical,
      args: [{ kind: 'string', value: reader.name }],
    };
    const own: Branch[] = document === undefined ? [] : [{ origin, test, body: [document] }];
    return { kind: 'choose', origin, branches: [...own, { origin, body }] };
  }
  if (document !== undefined) return document;
  const message = `The instruction ${reader.name} is not available.`;
  const isLater = isXsl(element) && laterElements.has(element.name.local);
  if (isLater && !inherited.isGuarded) inherited.diagnostics.needsLaterXslt = true;
  if (isXsl(element) && !isLater && !inherited.isForwardsCompatible) {
    reader.warn('XTSE0010', `XSLT 1.0 has no instruction ${reader.name}; it is ignored.`);
    return undefined;
  }
  if (isXsl(element) && !inherited.isGuarded) reader.warn('XTDE1450', message);
  // Chromium passed over an instruction that it lacked.
  if (inherited.browserRules && isXsl(element)) return undefined;
  return { kind: 'failure', origin, w3cCode: 'XTDE1450', message };
}

function readLiteralElement(reader: ElementReader): Instruction {
  const { origin, element, inherited } = reader;
  const all = [...element.attributes.values()];
  if (all.some(({ name }) => name.uri === XSLT_NAMESPACE && laterAttributes.has(name.local))) {
    inherited.diagnostics.hintsAtLaterXslt = true;
  }
  return {
    kind: 'literal-element',
    origin,
    name: element.name,
    namespaces: [...origin.namespaces].filter(
      ([, uri]) => uri !== XSLT_NAMESPACE && !inherited.excludedUris.has(uri),
    ),
    attributeSets: reader.names(clarkName(XSLT_NAMESPACE, 'use-attribute-sets')),
    attributes: all
      .filter(({ name }) => name.uri !== XSLT_NAMESPACE)
      .map(({ name, value }) => ({ name, value: reader.valueTemplate(value) })),
    body: readBody(reader),
  };
}

function branchElements(choose: ElementReader): Exclude<OutlineNode, string>[] {
  const children = choose.childElements();
  const branches = children.filter((child) => isXsl(child, 'when') || isXsl(child, 'otherwise'));
  if (branches.length < children.length) choose.warn('XTSE0010', 'A stray element in xsl:choose is ignored.');
  if (!branches.some((branch) => isXsl(branch, 'when')))
    choose.warn('XTSE0010', 'xsl:choose has no xsl:when.');
  const otherwise = branches.findIndex((branch) => isXsl(branch, 'otherwise'));
  return otherwise < 0 ? branches : branches.slice(0, otherwise + 1);
}

function readBranches(parent: ElementReader, elements: Exclude<OutlineNode, string>[]): Branch[] {
  let { isGuarded } = parent.inherited;
  return elements.map((element) => {
    isGuarded ||= isGuard(element.attributes.get('test')?.value);
    const reader = parent.child(element, { isGuarded });
    const test = isXsl(element, 'otherwise') ? undefined : reader.expression('test');
    return { origin: reader.origin, test, body: readBody(reader) };
  });
}

function readArguments(caller: ElementReader): Binding[] {
  const byName = new Map<string, Binding>();
  for (const child of caller.childElements()) {
    const reader = caller.child(child);
    if (isXsl(child, 'with-param')) {
      const argument = readBinding(reader);
      if (byName.has(argument.name)) {
        reader.warn(
          'XTSE0670',
          `The parameter "${reader.required('name')}" is passed twice; the last is used.`,
        );
      }
      byName.set(argument.name, argument);
    } else if (!(isXsl(child, 'sort') && isXsl(caller.element, 'apply-templates'))) {
      reader.warn('XTSE0010', `${reader.name} inside ${caller.name} is ignored.`);
    }
  }
  return [...byName.values()];
}

function readSort(reader: ElementReader): Sort {
  return {
    origin: reader.origin,
    select: reader.optionalExpression('select') ?? CONTEXT_NODE,
    order: reader.optionalValueTemplate('order'),
    dataType: reader.optionalValueTemplate('data-type'),
    lang: reader.optionalValueTemplate('lang'),
    caseOrder: reader.optionalValueTemplate('case-order'),
  };
}

function readNumber(reader: ElementReader): Instruction {
  const written = reader.optional('level') ?? 'single';
  const level = written === 'multiple' || written === 'any' ? written : 'single';
  if (level !== written) reader.warn('XTSE0020', `xsl:number has no level "${written}"; "single" is used.`);
  return {
    kind: 'number',
    origin: reader.origin,
    value: reader.optionalExpression('value'),
    level,
    count: reader.optionalPattern('count'),
    from: reader.optionalPattern('from'),
    format: reader.valueTemplate(reader.optional('format') ?? '1'),
    groupingSeparator: reader.optionalValueTemplate('grouping-separator'),
    groupingSize: reader.optionalValueTemplate('grouping-size'),
  };
}
