// Finds the node that an observation is about, and the path that leads to it.

import { clarkName } from '../xml/names.js';
import { attributeOf, typeNamed } from '../xml/navigation.js';
import { countBelow } from '../xml/node-sets.js';
import { kindOf, nameOf, NO_NODE, NodeKind, nodes, scopeOf } from '../xml/tree.js';
import type { Address } from './observations.js';

/** One step, in the forms that Schematron processors write: an axis, a node test, and predicates. */
const STEP =
  /\s*\/?(@|attribute::|child::)?(?:Q\{([^}]*)\}|([^/[(:]+):)?([^/[(]+)(\([^)]*\))?((?:\[(?:'[^']*'|[^\]'])*\])*)/y;

/** Each step repeats a namespace, which the document may make as long as it likes. */
const MAX_PATH_LENGTH = 10_000;

const KIND_TESTS = new Map([
  ['text', NodeKind.Text],
  ['comment', NodeKind.Comment],
  ['processing-instruction', NodeKind.Instruction],
]);

function stepName(node: number): string {
  const { uri, local } = nameOf(node);
  const kindTest = [...KIND_TESTS].find(([, kind]) => kind === kindOf(node));
  if (kindTest !== undefined) return `${kindTest[0]}()`;
  return (
    (kindOf(node) === NodeKind.Attribute ? '@' : '') + (uri === '' ? local : `Q${clarkName(uri, local)}`)
  );
}

export class Locator {
  private listed?: number[];
  /** By parent and test, so that many findings among many siblings take linear time. */
  private readonly selections = new Map<string, number[]>();

  constructor(private readonly root: number) {}

  /** Gives NO_NODE for what it cannot follow. */
  find(at: Address | string): number {
    if (typeof at === 'string') return at.trim() === '/' ? this.root : this.follow(this.root, at.trim());
    const element = this.elements[at.element] ?? NO_NODE;
    const attribute = /^@Q\{(.*)\}([^}]+)$/s.exec(at.step ?? '');
    const node = attribute
      ? attributeOf(element, typeNamed(NodeKind.Attribute, attribute[1], attribute[2]))
      : this.follow(element, at.step ?? '');
    return node === NO_NODE ? element : node;
  }

  /** It needs no namespace bindings. For names in no namespace, it is XPath 1.0. Nothing if it is too long. */
  pathOf(node: number): string | undefined {
    let path = '';
    for (; node !== this.root; node = nodes.parent[node]) {
      const kind = kindOf(node);
      const type = kind === NodeKind.Element ? nodes.type[node] : kind;
      const isAlike = (other: number): boolean =>
        (kind === NodeKind.Element ? nodes.type[other] : kindOf(other)) === type;
      const position =
        kind === NodeKind.Attribute
          ? ''
          : `[${countBelow(this.select(nodes.parent[node], type, isAlike), node) + 1}]`;
      path = `/${stepName(node)}${position}${path}`;
      if (path.length > MAX_PATH_LENGTH) return undefined;
    }
    return path || '/';
  }

  /** The inverse of an address. */
  numberOf(element: number): number {
    return countBelow(this.elements, element);
  }

  /** The root, and then its elements in order. */
  private get elements(): number[] {
    if (this.listed === undefined) {
      this.listed = [this.root];
      for (let node = this.root; node < nodes.end[this.root]; node++)
        if (kindOf(node) === NodeKind.Element) this.listed.push(node);
    }
    return this.listed;
  }

  private follow(start: number, path: string): number {
    let node = start;
    for (let at = 0; at < path.length && node !== NO_NODE;) {
      STEP.lastIndex = at;
      const [step] = STEP.exec(path) ?? [];
      if (step === undefined) return NO_NODE;
      at += step.length;
      const [, test, position = '1'] = /^([^]*?)(?:\[(\d+)\])?$/.exec(step)!;
      node = this.select(node, test, filterOf(test))[Number(position) - 1] ?? NO_NODE;
    }
    return node;
  }

  private select(parent: number, test: string | number, passes: (node: number) => boolean): number[] {
    const key = `${parent} ${test}`;
    let selection = this.selections.get(key);
    if (selection === undefined) {
      selection = [];
      for (let node = parent + 1; node < nodes.end[parent]; node = nodes.end[node])
        if (passes(node)) selection.push(node);
      this.selections.set(key, selection);
    }
    return selection;
  }
}

function filterOf(test: string): (node: number) => boolean {
  STEP.lastIndex = 0;
  const [, axis, braced, prefix, name, parentheses, predicates] = STEP.exec(test)!;
  const named = /local-name\(\)\s*=\s*'([^']*)'/.exec(predicates)?.[1] ?? name.trim();
  const uri = braced ?? /namespace-uri\(\)\s*=\s*'([^']*)'/.exec(predicates)?.[1];
  if (parentheses !== undefined) {
    const target = parentheses.replace(/[()'"\s]/g, '');
    return (node) =>
      kindOf(node) === KIND_TESTS.get(name) && (target === '' || nameOf(node).local === target);
  }
  const kind = axis === undefined || axis === 'child::' ? NodeKind.Element : NodeKind.Attribute;
  return (node) => {
    if (kindOf(node) !== kind) return false;
    const actual = nameOf(node);
    if (named !== '*' && actual.local !== named) return false;
    if (uri !== undefined) return actual.uri === uri;
    if (prefix === undefined) return actual.prefix === '' || name === '*';
    // A prefix that the document does not bind is the schema's own.
    const scope = scopeOf(kind === NodeKind.Element ? node : nodes.parent[node]);
    return actual.uri === (scope.lookUp(prefix) ?? actual.uri);
  };
}
