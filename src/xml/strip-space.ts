import { XML_NAMESPACE } from './names.js';
import { typeNamed } from './navigation.js';
import { countBelow } from './node-sets.js';
import { ownText } from './string-value.js';
import { forgetTextFrom } from './text-pages.js';
import { type DocumentFacts, KIND_MASK, NodeKind, nodes, type TreeDocument } from './tree.js';

const SPACE = 0x20;

/**
 * Removes the white-space text nodes of the elements whose name's id `strips` accepts, unless xml:space keeps them.
 * It closes the gaps in the document's run, so no node of it but the root may have been handed out.
 */
export function stripSpace({ root, facts }: TreeDocument, strips: (nameId: number) => boolean): void {
  const spaceAttribute = typeNamed(NodeKind.Attribute, XML_NAMESPACE, 'space');
  const { type, name, parent, end, scope, offset, text } = nodes;
  const oldEnd = end[root];
  const removed: number[] | undefined = facts.ids || facts.entityRanges ? [] : undefined;
  // `open` is the innermost open element, at its new place. Until an element is closed, its `end` is the old one.
  let open = root;
  const preserves = [false];
  let next = root + 1;
  let textEnd = offset[next];
  for (let node = root + 1; node < oldEnd; node++) {
    while (end[open] <= node) {
      end[open] = next;
      open = parent[open];
      preserves.pop();
    }

    const start = offset[node];
    const stop = offset[node + 1];
    const nodeType = type[node];
    if (nodeType === NodeKind.Text && !preserves[preserves.length - 1] && isSpace(text, start, stop)) {
      if (open !== root && strips(name[open])) {
        removed?.push(node - root);
        continue;
      }
    }
    if (nodeType === spaceAttribute) preserves[preserves.length - 1] = ownText(node) === 'preserve';

    const isElement = (nodeType & KIND_MASK) === NodeKind.Element;
    type[next] = nodeType;
    name[next] = name[node];
    scope[next] = scope[node];
    parent[next] = open;
    end[next] = isElement ? end[node] : next + 1;
    offset[next] = textEnd;
    for (let at = start; at < stop; at++) text[textEnd++] = text[at];
    if (isElement) {
      open = next;
      preserves.push(preserves[preserves.length - 1]);
    }
    next++;
  }

  for (; open !== root; open = parent[open]) end[open] = next;
  end[root] = next;
  offset[next] = textEnd;
  forgetTextFrom(offset[root]);
  if (removed !== undefined) renumber(facts, removed);
}

function isSpace(text: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (text[at] > SPACE) return false;
  return true;
}

function renumber(facts: DocumentFacts, removed: number[]): void {
  const moved = (index: number): number => index - countBelow(removed, index);
  facts.ids &&= new Map(Array.from(facts.ids, ([id, index]) => [id, moved(index)]));
  facts.entityRanges &&= facts.entityRanges.map(({ start, end, uri }) => ({
    start: moved(start),
    end: moved(end),
    uri,
  }));
}
