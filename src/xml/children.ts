import { ownText } from './string-value.js';
import { contentStart, kindOf, NodeKind, nodes } from './tree.js';

const NOT_SPACE = /[^ \t\r\n]/;

/** `onText` is called if the parent also holds text other than white space. */
export function childElements(parent: number, onText?: () => void): number[] {
  const elements: number[] = [];
  for (let node = contentStart(parent); node < nodes.end[parent]; node = nodes.end[node]) {
    const kind = kindOf(node);
    if (kind === NodeKind.Element) elements.push(node);
    else if (onText !== undefined && kind === NodeKind.Text && NOT_SPACE.test(ownText(node))) onText();
  }
  return elements;
}
