// The instructions that make nodes (XSLT 3.0 §11). They write to an Output; only if their value is asked for does a
// tree get built.

import { type Code, data, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING, type SequenceType } from '../../../xdm/sequence-type.js';
import type { Name } from '../../../xml/outline.js';
import { NodeKind } from '../../../xml/tree.js';
import { Effects } from '../../../xpath31/effects.js';
import { sequence } from '../../../xpath31/plan/flow.js';
import { converted } from '../../../xpath31/plan/forms.js';
import { freeingTrees } from '../../../xpath31/plan/freeing.js';
import { valueOf, writeTo } from '../../../xpath31/plan/generate.js';
import { computed, type Plan, type Traits, traitsOf } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { atomizedType, nodeOfKind, one, UNTYPED } from '../../../xpath31/plan/types.js';
import { computedName } from '../../shared/names.js';
import type { LiteralElement, LiteralText, Xsl } from '../parse/model.js';
import { planAttributeSets } from './calls.js';
import { programOf } from './expressions.js';
import { planBody, planValue } from './instructions.js';
import { optionalValue, present } from './optional-attributes.js';
import {
  firstText,
  isTextNodes,
  NO_SEPARATOR,
  planOptionalTemplate,
  planTemplate,
  simpleContent,
  SPACE,
  type Text,
  type TextNode,
  writeText,
} from './text.js';

type Writer = (emit: Emitter, out: Code) => void;

/** A plan for what is written to an Output. */
export function written(
  type: SequenceType,
  parts: readonly Traits[],
  scope: Scope,
  write: Writer,
  effects = Effects.MakesNodes,
): Plan {
  const value = (emit: Emitter): Code => {
    const out = emit.variable(js`new SequenceOutput(${scope.context.baseUri})`);
    write(emit, out);
    return converted(js`${out}.finish()`, ANYTHING, type, emit);
  };
  const traits = traitsOf(parts, effects);
  const atomized = (): Plan =>
    freeingTrees(
      computed(atomizedType(type), [traits], (emit) => {
        const out = emit.variable(js`new AtomizingOutput(${scope.context.baseUri})`);
        write(emit, out);
        return converted(js`${out}.finish()`, ANYTHING, atomizedType(type), emit);
      }),
    );
  return { type, free: traits.free, effects: traits.effects, write, value, atomized };
}

export const asUntyped = (text: Plan): Plan => computed(one(UNTYPED), [text], (emit) => valueOf(text, emit));

function nodeType(nodeKind: NodeKind, name?: Name): SequenceType {
  return one({ kind: 'node', nodeKind, name: name && { uri: name.uri, local: name.local } });
}

export function documentNode(content: Plan, scope: Scope, builder = js`DocumentOutput`): Plan {
  const write: Writer = (emit, out) => {
    emit.line(js`${out}.startDocument();`);
    writeTo(out, content, emit);
    emit.line(js`${out}.endDocument();`);
  };
  const value = (emit: Emitter): Code => {
    if (isTextNodes(content))
      return js`textDocument(${valueOf(simpleContent(content, NO_SEPARATOR), emit)}, ${scope.context.baseUri})`;
    const out = emit.variable(js`new ${builder}(${scope.context.baseUri})`);
    writeTo(out, freeingTrees(content), emit);
    return js`${out}.finish()`;
  };
  const atomized = isTextNodes(content)
    ? (): Plan => asUntyped(simpleContent(content, NO_SEPARATOR))
    : undefined;
  return {
    type: one(nodeOfKind(NodeKind.Root)),
    ...traitsOf([content], Effects.MakesNodes),
    write,
    value,
    atomized,
  };
}

export function textNode(text: Text, scope: Scope, disablesEscaping = false): TextNode {
  programOf(scope).disablesEscaping ||= disablesEscaping;
  const write: Writer = (emit, out) => {
    if (disablesEscaping) return emit.line(js`${out}.rawText(${valueOf(text, emit)});`);
    writeText(text, emit, {
      string: (value) => js`${out}.text(${value});`,
      node: (node) => js`${out}.textFrom(${node});`,
      literal: (literal) => js`${out}.literalText(${literal});`,
    });
  };
  return { ...written(nodeType(NodeKind.Text), [text], scope, write), atomized: () => asUntyped(text), text };
}

export function planText(instruction: LiteralText | Xsl<'text' | 'value-of'>, scope: Scope): Plan {
  if (instruction.kind === 'literal-text')
    return textNode(planTemplate(instruction.value, scope, true), scope);
  const text =
    instruction.kind === 'value-of'
      ? contentOf(instruction, scope)
      : planTemplate(
          (instruction.body as LiteralText[]).flatMap(({ value }) => value),
          scope,
          true,
        );
  return textNode(text, scope, instruction['disable-output-escaping']);
}

function contentOf(instruction: Xsl<'value-of' | 'attribute'>, scope: Scope): Text {
  const value = planValue(instruction, scope);
  const separator = planOptionalTemplate(instruction.separator, scope);
  if (separator !== undefined || instruction.select === undefined)
    return simpleContent(value, separator ?? NO_SEPARATOR);
  return instruction.kind === 'value-of' && scope.context.isBackwardsCompatible
    ? firstText(value)
    : simpleContent(value, SPACE);
}

export function planLeaf(
  instruction: Xsl<'comment' | 'namespace' | 'processing-instruction'>,
  scope: Scope,
): Plan {
  const text = simpleContent(planValue(instruction, scope), SPACE);
  if (instruction.kind === 'comment')
    return written(nodeType(NodeKind.Comment), [text], scope, (emit, out) =>
      emit.line(js`writeComment(${out}, ${valueOf(text, emit)});`),
    );
  const name = planTemplate(instruction.name, scope);
  const [kind, writer] =
    instruction.kind === 'namespace'
      ? [NodeKind.Namespace, js`writeNamespace`]
      : [NodeKind.Instruction, js`writeInstruction`];
  return written(nodeType(kind), [name, text], scope, (emit, out) =>
    emit.line(js`${writer}(${out}, ${valueOf(name, emit)}, ${valueOf(text, emit)});`),
  );
}

interface NodeName extends Traits {
  /** If it is known when compiling. */
  fixed?: Name;
  code(emit: Emitter): Code;
}

function fixedName(fixed: Name): NodeName {
  const code = (emit: Emitter): Code =>
    emit.shared(js`names.intern(${fixed.prefix}, ${fixed.local}, ${fixed.uri})`);
  return { free: [], effects: Effects.None, fixed, code };
}

function planName({ kind, name, namespace, context }: Xsl<'element' | 'attribute'>, scope: Scope): NodeName {
  const lexical = planTemplate(name, scope);
  const uri = planOptionalTemplate(namespace, scope);
  if (present(lexical, uri).every(({ literals }) => literals !== undefined)) {
    const outcome = computedName(
      kind,
      String(lexical.literals![0]),
      uri && String(uri.literals![0]),
      context.namespaces,
    );
    if ('local' in outcome) return fixedName(outcome);
  }
  const code = (emit: Emitter): Code => {
    const maker = emit.shared(js`new NameMaker(${kind}, ${scope.site(emit)}.namespaces)`);
    return emit.constant(js`${maker}.make(${valueOf(lexical, emit)}, ${optionalValue(uri, emit)})`);
  };
  return { ...traitsOf(present(lexical, uri)), code };
}

function attributeNode(name: NodeName, text: Text, scope: Scope): Plan {
  return written(nodeType(NodeKind.Attribute, name.fixed), [name, text], scope, (emit, out) => {
    const qName = name.code(emit);
    writeText(text, emit, {
      string: (value) => js`${out}.attribute(${qName}, ${value});`,
      node: (node) => js`${out}.attributeFrom(${qName}, ${node});`,
      literal: (literal) => js`${out}.literalAttribute(${qName}, ${literal});`,
    });
  });
}

export function planAttribute(attribute: Xsl<'attribute'>, scope: Scope): Plan {
  return attributeNode(planName(attribute, scope), contentOf(attribute, scope), scope);
}

function elementNode(
  name: NodeName,
  declarations: [string, string][],
  element: LiteralElement | Xsl<'element'>,
  attributes: Plan[],
  scope: Scope,
): Plan {
  const content = sequence([planAttributeSets(element, scope), ...attributes, planBody(element, scope)]);
  return written(nodeType(NodeKind.Element, name.fixed), [name, content], scope, (emit, out) => {
    const own = emit.shared(js`scopeWith(${data(declarations.map(([prefix, uri]) => ({ prefix, uri })))})`);
    emit.line(js`${out}.startElement(${name.code(emit)}, ${own}, ${element['inherit-namespaces'] ?? true});`);
    writeTo(out, content, emit);
    emit.line(js`${out}.endElement();`);
  });
}

export function planElement(element: Xsl<'element'>, scope: Scope): Plan {
  return elementNode(planName(element, scope), [], element, [], scope);
}

/** XSLT 3.0 §11.1.3 and §11.1.4. */
export function planLiteralElement(element: LiteralElement, scope: Scope): Plan {
  const { aliases } = programOf(scope).model;
  const { namespaces, excludedUris, extensionUris } = element.context;
  const aliased = (name: Name): Name => ({ ...name, ...aliases.get(name.uri) });
  const targets = Array.from(aliases.values(), ({ uri }) => uri);
  const isCopied = (uri: string): boolean =>
    (aliases.get(uri)?.uri ?? uri) === uri &&
    (targets.includes(uri) || !(excludedUris.has(uri) || extensionUris.has(uri)));
  const attributes = element.attributes.map(({ name, value }) =>
    attributeNode(fixedName(name.uri === '' ? name : aliased(name)), planTemplate(value, scope), scope),
  );
  return elementNode(
    fixedName(aliased(element.name)),
    [...namespaces].filter(([, uri]) => isCopied(uri)),
    element,
    attributes,
    scope,
  );
}
