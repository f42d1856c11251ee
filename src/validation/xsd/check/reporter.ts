// Turns what the walk finds at a node into observations, and words the names in them.

import { quoted } from '../../../xdm/errors.js';
import { clarkName } from '../../../xml/names.js';
import { kindOf, nameOf, NodeKind, nodes, scopeOf } from '../../../xml/tree.js';
import { Locator } from '../../locator.js';
import type { Observations } from '../../observations.js';
import { localOf, namespaceOf } from '../components.js';
import type { Term } from '../content/terms.js';
import { alternatives, type Refusal } from '../values/refusal.js';
import { describeWildcard } from '../wildcards.js';

export function expandedName(node: number): string {
  const { uri, local } = nameOf(node);
  return clarkName(uri, local);
}

/** Such as "the attribute id". */
export function describeNode(node: number): string {
  return `the ${kindOf(node) === NodeKind.Attribute ? 'attribute' : 'element'} ${nameOf(node).lexical}`;
}

export function sentence(text: string): string {
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

/** A name as it would have to be written at an element, or else with its namespace. */
export function spelled(name: string, element: number, kind: NodeKind = NodeKind.Element): string {
  const [uri, local] = [namespaceOf(name), localOf(name)];
  const { bindings } = scopeOf(element);
  const unprefixed = kind === NodeKind.Element ? (bindings.get('') ?? '') : '';
  if (uri === unprefixed) return local;
  if (uri === '') return `${local} (in no namespace)`;

  const prefix = ['xml', ...bindings.keys()].find(
    (each) => each !== '' && scopeOf(element).lookUp(each) === uri,
  );
  return prefix === undefined ? name : `${prefix}:${local}`;
}

export function describeTerms(terms: Term[], element: number): string {
  const described = terms.map((term) => {
    if (term.kind === 'wildcard') return `an element ${describeWildcard(term)}`;
    return (term.isAbstract ? 'a substitute for ' : '') + spelled(term.name, element);
  });
  return alternatives([...new Set(described)]);
}

export class Reporter {
  private readonly locator: Locator;

  constructor(
    root: number,
    private readonly observations: Observations,
  ) {
    this.locator = new Locator(root);
  }

  /** Nothing more could change the report. */
  get isSettled(): boolean {
    return this.observations.isSettled;
  }

  /** For what is wrong in a start tag. */
  atStart(node: number, rule: string, message: string): void {
    this.add(node, rule, message, false);
  }

  /** For what only an element's end can show. Like Xerces, it gives the line of the end tag. */
  atEnd(node: number, rule: string, message: string): void {
    this.add(node, rule, message, kindOf(node) === NodeKind.Element);
  }

  refuse(node: number, text: string, { rule, reason }: Refusal): void {
    this.atEnd(node, rule, `The value ${quoted(text)} of ${describeNode(node)} ${reason}.`);
  }

  private add(node: number, id: string, message: string, isAtEnd: boolean): void {
    const isAttribute = kindOf(node) === NodeKind.Attribute;
    const { uri, local } = nameOf(node);
    const element = this.locator.numberOf(isAttribute ? nodes.parent[node] : node);
    const at = { element, step: isAttribute ? `@Q{${uri}}${local}` : undefined, isAtEnd };
    this.observations.note('error', id, message, at);
  }
}
