import { type DefaultTreeAdapterTypes, parse } from 'parse5';

type Node = DefaultTreeAdapterTypes.Node;

export interface HtmlElement {
  name: string;
  attributes: Record<string, string>;
  /** With white space collapsed. */
  text: string;
}

function textOf(node: Node): string {
  if ('value' in node) return node.value;
  return 'childNodes' in node ? node.childNodes.map(textOf).join('') : '';
}

function elementsOf(node: Node): HtmlElement[] {
  const inside = 'childNodes' in node ? node.childNodes.flatMap(elementsOf) : [];
  if (!('tagName' in node)) return inside;
  const attributes = Object.fromEntries(node.attrs.map(({ name, value }) => [name, value]));
  return [
    {
      name: node.tagName,
      attributes,
      text: textOf(node)
        .replace(/[ \t\n]+/g, ' ')
        .trim(),
    },
    ...inside,
  ];
}

/** Parses a page as a browser does. */
export function parseHtml(html: string) {
  const elements = elementsOf(parse(html));
  const named = (name: string) => elements.filter((element) => element.name === name);
  return {
    elements,
    texts: (name: string) => named(name).map(({ text }) => text),
    attributes: (name: string, attribute: string) =>
      named(name).map(({ attributes }) => attributes[attribute]),
  };
}
