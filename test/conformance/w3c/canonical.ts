// Trees as text that is equal just when their canonical XML is.

import { DocumentOutput } from '#dist/xdm/output/output.js';
import type { Sequence } from '#dist/xdm/items.js';
import { decodeText } from '#dist/xml/decode.js';
import { parseXml } from '#dist/xml/parse.js';
import { ownText } from '#dist/xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind, nodes, scopeOf } from '#dist/xml/tree.js';
import type { Resource } from '#dist/xml/input.js';

const escaped = (text: string) => text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);

function declarations(element: number, outer: ReadonlyMap<string, string>) {
  const { bindings } = scopeOf(element);
  const changed = [...bindings].filter(([prefix, uri]) => outer.get(prefix) !== uri);
  // XML 1.0 can undeclare only the default namespace.
  if (outer.has('') && !bindings.has('')) changed.push(['', '']);
  return changed.map(([prefix, uri]) => ` xmlns${prefix && ':'}${prefix}="${uri}"`).sort();
}

/** The content of a node. Without prefixes, names are expanded and namespace declarations left out. */
export function canonical(
  parent: number,
  hasPrefixes: boolean,
  outer: ReadonlyMap<string, string> = new Map(),
) {
  const name = (node: number) => {
    const { lexical, uri, local } = nameOf(node);
    return hasPrefixes || uri === '' ? lexical : `{${uri}}${local}`;
  };
  let text = '';
  for (let node = contentStart(parent); node < nodes.end[parent]; node = nodes.end[node]) {
    const kind = kindOf(node);
    if (kind === NodeKind.Text) text += escaped(ownText(node));
    else if (kind === NodeKind.Comment) text += `<!--${ownText(node)}-->`;
    else if (kind === NodeKind.Instruction) text += `<?${name(node)} ${ownText(node)}?>`;
    else {
      const attributes = Array.from({ length: contentStart(node) - node - 1 }, (_, index) => node + 1 + index)
        .map((attribute) => ` ${name(attribute)}="${escaped(ownText(attribute))}"`)
        .sort();
      const inScope = new Map([...[...outer].filter(([prefix]) => prefix !== ''), ...scopeOf(node).bindings]);
      const tag = [name(node), ...(hasPrefixes ? declarations(node, outer) : []), ...attributes].join('');
      text += `<${tag}>${canonical(node, hasPrefixes, inScope)}</${name(node)}>`;
    }
  }
  return text;
}

/** The document that serializing a sequence starts from. */
export function normalized(items: Sequence) {
  const out = new DocumentOutput(undefined);
  out.items(items);
  return out.finish();
}

/** A node whose content is the XML, which may be a fragment. In a whole document, space around the top is lost. */
export function parseContent(resource: Resource) {
  try {
    return { parent: parseXml(resource).root, isDocument: true };
  } catch {
    const content = decodeText(resource).replace(/^\s*<\?xml\s[^>]*\?>/, '');
    const wrapped = { uri: resource.uri, bytes: Buffer.from(`<top>${content}</top>`) };
    return { parent: parseXml(wrapped).root + 1, isDocument: false };
  }
}
