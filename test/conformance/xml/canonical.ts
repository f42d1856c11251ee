// James Clark's canonical XML, the form in which the W3C suite gives its expected results.

import { ownText } from '#dist/xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind, nodes, scopeOf } from '#dist/xml/tree.js';

const ESCAPES = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};

export const escapeCanonically = (text) => text.replace(/[&<>"\t\n\r]/g, (character) => ESCAPES[character]);

function attributesOf(element) {
  const attributes = [];
  const parent = nodes.parent[element];
  const outer = kindOf(parent) === NodeKind.Element ? nodes.scope[parent] : 0;
  for (let scope = scopeOf(element); scope.id !== outer; scope = scope.outer) {
    attributes.push([scope.prefix === '' ? 'xmlns' : `xmlns:${scope.prefix}`, scope.uri]);
  }
  for (let node = element + 1, end = contentStart(element); node < end; node++) {
    attributes.push([nameOf(node).lexical, ownText(node)]);
  }
  attributes.sort(([one], [other]) => (one < other ? -1 : 1));
  return attributes.map(([name, value]) => ` ${name}="${escapeCanonically(value)}"`).join('');
}

/** Attributes are sorted, comments are left out, and every element has an end tag. */
export function canonical(node) {
  const name = nameOf(node).lexical;
  let content = '';
  for (let child = contentStart(node); child < nodes.end[node]; child = nodes.end[child]) {
    content += canonical(child);
  }
  switch (kindOf(node)) {
    case NodeKind.Element:
      return `<${name}${attributesOf(node)}>${content}</${name}>`;
    case NodeKind.Text:
      return escapeCanonically(ownText(node));
    case NodeKind.Instruction:
      return `<?${name} ${ownText(node)}?>`;
    default:
      return content;
  }
}
