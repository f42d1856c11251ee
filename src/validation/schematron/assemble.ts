// Replaces `include`, and `extends` with an href, by what they name (ISO/IEC 19757-3 §6.2).

import { clarkName, XML_NAMESPACE } from '../../xml/names.js';
import type { OutlineElement, OutlineNode } from '../../xml/outline.js';
import { percentDecode } from '../../xml/platform.js';
import { attribute, isElement, required, type SchemaFiles, targetOf } from '../schema-files.js';
import { schemaFault } from '../validator.js';

export const SCHEMATRON_NAMESPACE = 'http://purl.oclc.org/dsdl/schematron';
const XML_ID = clarkName(XML_NAMESPACE, 'id');

/** Files that include each other many times over multiply; no real schema comes near this. */
const MAX_ELEMENTS = 1_000_000;

export function isSch(node: OutlineNode, local?: string): boolean {
  return (
    isElement(node) &&
    node.name.uri === SCHEMATRON_NAMESPACE &&
    (local ?? node.name.local) === node.name.local
  );
}

export function childrenNamed({ children }: OutlineElement, ...locals: string[]): OutlineElement[] {
  return children.filter(isElement).filter((child) => isSch(child) && locals.includes(child.name.local));
}

function withId(id: string, element: OutlineElement): OutlineElement | undefined {
  if ((attribute(element, 'id') ?? attribute(element, XML_ID)) === id) return element;
  for (const child of element.children.filter(isElement)) {
    const found = withId(id, child);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function assemble(top: OutlineElement, files: SchemaFiles): OutlineElement {
  let count = 0;
  const find = (reference: OutlineElement): OutlineElement => {
    const href = required(reference, 'href').trim();
    const [uri, id] = targetOf(href, reference).href.split('#');
    const file = files.read(uri);
    const target = file && id ? withId(percentDecode(id), file) : file;
    if (target === undefined) throw schemaFault(reference.origin.place, `"${href}" does not exist.`);
    if (isSch(target)) return target;
    throw schemaFault(reference.origin.place, `"${href}" is not ISO Schematron.`);
  };
  const expand = (node: OutlineNode, open: OutlineElement[]): OutlineNode[] => {
    if (!isElement(node)) return [node];
    if (++count > MAX_ELEMENTS)
      throw schemaFault(node.origin.place, 'The includes make the schema too large.');
    const isExtension = isSch(node, 'extends') && node.attributes.has('href');
    if (!isExtension && !isSch(node, 'include'))
      return [{ ...node, children: node.children.flatMap((child) => expand(child, open)) }];
    const target = find(node);
    if (open.includes(target))
      throw schemaFault(node.origin.place, `"${attribute(node, 'href')}" includes itself.`);
    // A schema cannot stand inside another, so including one can only mean its content.
    const replacement = isExtension || isSch(target, 'schema') ? target.children : [target];
    return replacement.flatMap((part) => expand(part, [...open, target]));
  };
  return expand(top, [top])[0] as OutlineElement;
}
