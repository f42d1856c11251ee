import { TreeBuilder } from '../../../xml/builder.js';
import { names, type QName } from '../../../xml/names.js';
import { contentStart, documentOf, nodes } from '../../../xml/tree.js';
import { type StaticType, Uses } from '../../../xpath1/analyze/environment.js';
import type { NodeSet, Value } from '../../../xpath1/runtime/values.js';
import { madeDocumentUri } from '../runtime/documents.js';
import type { Run } from '../runtime/run.js';

interface ValueOfType {
  string: string;
  number: number;
  boolean: boolean;
  node: number;
  nodes: NodeSet;
  any: Value;
}

type Arguments<P extends readonly StaticType[]> = { -readonly [I in keyof P]: ValueOfType[P[I]] };

/** An extension function. Its arguments arrive converted to their types; the last `optional` may be missing. */
export interface Extension {
  parameters: StaticType[];
  returns: StaticType;
  optional?: number;
  uses?: Uses;
  call: (run: Run, ...args: never[]) => Value;
}

export type ExtensionModule = Record<string, Extension>;

export function extension<const P extends StaticType[], R extends StaticType>(
  parameters: P,
  returns: R,
  call: (run: Run, ...args: Arguments<P>) => ValueOfType[R],
  options: Pick<Extension, 'optional' | 'uses'> = {},
): Extension {
  return { parameters, returns, call: call as unknown as Extension['call'], ...options };
}

/** Each call of such a function makes new nodes, so no result of it can be kept or evaluated ahead. */
export const MAKES_NODES = Uses.Locals | Uses.Run;

/** The top-level nodes of a new tree. */
export function newNodes(run: Run, build: (builder: TreeBuilder) => void): NodeSet {
  const builder = new TreeBuilder(madeDocumentUri(documentOf(run.root).facts.uri));
  build(builder);
  const { root } = builder.finish();
  const list: number[] = [];
  for (let node = contentStart(root); node < nodes.end[root]; node = nodes.end[node]) list.push(node);
  return list;
}

export function newElements(run: Run, name: QName, texts: string[]): NodeSet {
  const scope = name.uri === '' ? names.emptyScope : names.emptyScope.declare(name.prefix, name.uri);
  return newNodes(run, (builder) => {
    for (const text of texts) {
      builder.startElement(name, scope);
      builder.text(text);
      builder.endElement();
    }
  });
}
