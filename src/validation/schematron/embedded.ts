// Gathers the Schematron that the files of a grammar hold among their annotations into one schema.

import type { OutlineElement, OutlineNode } from '../../xml/outline.js';
import { isElement } from '../schema-files.js';
import { isSch, SCHEMATRON_NAMESPACE } from './assemble.js';

/** Grammars such as DocBook 5.0 still embed Schematron 1.5, whose patterns mean the same. */
export const OLD_SCHEMATRON_NAMESPACE = 'http://www.ascc.net/xml/schematron';

/** What these hold is prose, in which Schematron is only quoted. */
const PROSE = 'documentation';

const CHECKING = ['pattern', 'group', 'rules', 'include', 'assert', 'report'];

function asIso(element: OutlineElement): OutlineElement {
  const { name } = element;
  const children = element.children.map((child): OutlineNode => (isElement(child) ? asIso(child) : child));
  return {
    ...element,
    name: name.uri === OLD_SCHEMATRON_NAMESPACE ? { ...name, uri: SCHEMATRON_NAMESPACE } : name,
    children,
  };
}

function wrapped(local: string, children: OutlineElement[]): OutlineElement {
  const [{ name, origin }] = children;
  return { name: { ...name, local }, origin, attributes: new Map(), children };
}

function gather(element: OutlineElement, parts: OutlineElement[]): void {
  const { uri, local } = element.name;
  if (uri !== SCHEMATRON_NAMESPACE && uri !== OLD_SCHEMATRON_NAMESPACE) {
    if (local === PROSE) return;
    for (const child of element.children) if (isElement(child)) gather(child, parts);
    return;
  }

  const part = asIso(element);
  if (local === 'schema') parts.push(...part.children.filter(isElement));
  else parts.push(local === 'rule' ? wrapped('pattern', [part]) : part);
}

/** Nothing if there are no rules. */
export function embeddedSchematron(tops: OutlineElement[]): OutlineElement | undefined {
  const parts: OutlineElement[] = [];
  for (const top of tops) gather(top, parts);

  const first = parts.find((part) => CHECKING.some((local) => isSch(part, local)));
  return first && { ...wrapped('schema', [first]), children: parts };
}
