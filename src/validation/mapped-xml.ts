// libxml2 and the engines take text, and name a line when they find a fault. So each element is written on a line
// of its own, and the line tells where in the user's files the element came from.

import type { Place } from '../errors.js';
import { lexicalName, type OutlineElement } from '../xml/outline.js';
import { escapedText, XML_ATTRIBUTE_ESCAPES } from '../xml/serialize/escapes.js';

export interface MappedXml {
  text: string;
  /** By line, from 0. */
  places: Place[];
}

/** Text is escaped like an attribute, since its line ends would otherwise move the elements after it. */
function escaped(text: string): string {
  return escapedText(text, XML_ATTRIBUTE_ESCAPES);
}

/** No white space is added to the content: each line ends inside a tag. */
export function writeMapped(top: OutlineElement): MappedXml {
  const pieces: string[] = [];
  const places: Place[] = [];
  const write = (element: OutlineElement, outer: ReadonlyMap<string, string>): void => {
    const { namespaces, place } = element.origin;
    const name = lexicalName(element.name);
    places.push(place);
    pieces.push(`<${name}`);
    if (namespaces !== outer) {
      if (outer.has('') && !namespaces.has('')) pieces.push(' xmlns=""');
      for (const [prefix, uri] of namespaces)
        if (outer.get(prefix) !== uri) pieces.push(` xmlns${prefix && ':'}${prefix}="${escaped(uri)}"`);
    }
    for (const { name, value } of element.attributes.values())
      pieces.push(` ${lexicalName(name)}="${escaped(value)}"`);
    pieces.push('\n>');
    for (const child of element.children) {
      if (typeof child === 'string') pieces.push(escaped(child));
      else write(child, namespaces);
    }
    pieces.push(`</${name}>`);
  };
  write(top, new Map());
  return { text: pieces.join(''), places };
}

/** For the line on which an element's start tag begins. It ends on the next. */
export function placeOfLine({ places }: Pick<MappedXml, 'places'>, line: number | undefined): Place {
  return places[(line ?? 1) - 1] ?? places[0];
}
