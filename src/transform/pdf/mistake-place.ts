// Looks for the place in a stylesheet that wrote a faulty formatting object. A run keeps no such record, as that would
// slow every run. So the literal result elements are compared with it, and a place is named only if one alone fits.

import { ApplyXsltError, type Place } from '../../errors.js';
import type { FoMistake } from '../../fo/index.js';
import type { Resource } from '../../xml/input.js';
import { XSLT_NAMESPACE } from '../../xml/names.js';
import { attributeOf, typeNamed } from '../../xml/navigation.js';
import { parseXml } from '../../xml/parse.js';
import { ownText, stringValue } from '../../xml/string-value.js';
import {
  baseUriOf,
  contentStart,
  documentOf,
  nameOf,
  NO_NODE,
  NodeKind,
  nodes,
  type TreeDocument,
} from '../../xml/tree.js';

/** Their content goes where they stand. */
const TRANSPARENT = ['if', 'choose', 'when', 'otherwise', 'for-each', 'for-each-group', 'iterate'];

export function placeOf(element: number): Place {
  const { root, facts } = documentOf(element);
  const { lines, columns } = facts.positions!;
  return { file: baseUriOf(element), line: lines[element - root], column: columns[element - root] };
}

function valueOf(element: number, type: number): string | undefined {
  const attribute = attributeOf(element, type);
  return attribute === NO_NODE ? undefined : ownText(attribute);
}

function hasSameAttributes(literal: number, made: number): boolean {
  for (let node = literal + 1, end = contentStart(literal); node < end; node++) {
    if (nameOf(node).uri === XSLT_NAMESPACE) continue;
    const value = valueOf(made, nodes.type[node]);
    if (value === undefined || (!ownText(node).includes('{') && ownText(node) !== value)) return false;
  }
  return true;
}

/** As far up as its template shows. */
function couldMake(literal: number, made: number): boolean {
  if (nodes.type[literal] !== nodes.type[made] || !hasSameAttributes(literal, made)) return false;
  let parent = nodes.parent[literal];
  while (nameOf(parent).uri === XSLT_NAMESPACE && TRANSPARENT.includes(nameOf(parent).local))
    parent = nodes.parent[parent];
  const isLiteral = nameOf(parent).local !== '' && nameOf(parent).uri !== XSLT_NAMESPACE;
  return !isLiteral || couldMake(parent, nodes.parent[made]);
}

function elementsOf(modules: TreeDocument[], type: number): number[] {
  const found: number[] = [];
  for (const { root } of modules)
    for (let node = root; node < nodes.end[root]; node++) if (nodes.type[node] === type) found.push(node);
  return found;
}

function candidatesFor({ node: made, property, value }: FoMistake, modules: TreeDocument[]): number[] {
  const literals = elementsOf(modules, nodes.type[made]).filter((literal) => couldMake(literal, made));
  if (property === undefined) return literals;

  const name = typeNamed(NodeKind.Attribute, '', 'name');
  const instructions = elementsOf(modules, typeNamed(NodeKind.Element, XSLT_NAMESPACE, 'attribute')).filter(
    (instruction) =>
      valueOf(instruction, name) === property && stringValue(instruction).trim() === value?.trim(),
  );
  const bearers = literals.filter(
    (literal) => valueOf(literal, typeNamed(NodeKind.Attribute, '', property)) !== undefined,
  );
  return bearers.length + instructions.length > 0 ? bearers.concat(instructions) : literals;
}

export function placeInStylesheet(
  mistake: FoMistake,
  moduleUris: readonly string[],
  read: (uri: string, purpose: 'module' | 'entity') => Resource | undefined,
): Place | undefined {
  try {
    const modules = moduleUris
      .flatMap((uri) => read(uri, 'module') ?? [])
      .map((module) => parseXml(module, { positions: true, readEntity: (uri) => read(uri, 'entity') }));
    const candidates = candidatesFor(mistake, modules);
    return candidates.length === 1 ? placeOf(candidates[0]) : undefined;
  } catch (error) {
    // The mistake matters more than a module that can no longer be read.
    if (error instanceof ApplyXsltError) return undefined;
    throw error;
  }
}
