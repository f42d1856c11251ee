// The stylesheets that fn:transform runs. Each is compiled once in a thread, for as long as its modules are unchanged.

import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { isAtomic, type Item, QNameValue, typeOf } from '../../../xdm/items.js';
import { serializeToString } from '../../../xdm/serialize/result.js';
import { effectiveBaseUri } from '../../../xml/base-uri.js';
import type { Resource } from '../../../xml/input.js';
import { documentOf, NO_NODE, nodes, type TreeDocument } from '../../../xml/tree.js';
import { type DynamicContext, urlOf } from '../../../xpath31/dynamic-context.js';
import type { CallSite } from '../../../xpath31/functions/definition.js';
import { type Resolver, withRead } from '../../engine.js';
import { fingerprintOf, type Reading } from '../../shared/readings.js';
import type { Invocation, ResultOpener, Values, Xslt30CompileContext } from '../invocation.js';
import { invalidOptions, type TransformOptions } from './options.js';

/** In characters of generated code. */
const MAX_KEPT = 8 * 1024 * 1024;
/** Stands for a principal module that was given as text or nodes. */
const GIVEN = 'transform:given';

export interface InnerStylesheet {
  /** The length of its generated code. */
  size: number;
  stripped(node: number): number;
  transform(invocation: Invocation, open: ResultOpener): void;
}

/** The engine's own compiler, which is handed in because it needs fn:transform in turn. */
export type InnerCompiler = (uri: string, context: Xslt30CompileContext) => InnerStylesheet;

interface Principal {
  uri: string;
  /** The same for the same module. */
  key: string;
  given?: Resource;
}

interface Entry {
  stylesheet: InnerStylesheet;
  readings: Reading[];
}

const kept = new LRUCache<string, Entry>({ maxSize: MAX_KEPT });
/** What a run has used, and so need not check again. */
const usedInRun = (): Map<string, InnerStylesheet> => new Map();
const principalsOfNodes = new WeakMap<TreeDocument, Map<string, Principal>>();

function principalOfText(text: string, baseUri: string): Principal {
  const given = { uri: baseUri, bytes: Buffer.from(text), charset: 'UTF-8' };
  return { uri: GIVEN, key: fingerprintOf(given), given };
}

function principalOfNode(node: number, baseUri: string): Principal {
  const document = documentOf(node);
  const known = principalsOfNodes.get(document) ?? new Map<string, Principal>();
  const place = `${node} ${baseUri}`;
  if (!known.has(place))
    known.set(place, principalOfText(serializeToString([node], { method: 'xml' }), baseUri));
  principalsOfNodes.set(document, known);
  return known.get(place)!;
}

function principalOf(options: TransformOptions, { baseUri }: CallSite): Principal {
  const names = ['stylesheet', 'package'].flatMap((what) =>
    ['location', 'node', 'text'].map((form) => `${what}-${form}`),
  );
  const name = options.oneOf(...names) ?? invalidOptions('transform() needs a stylesheet.');
  const absolute = (reference: string): string =>
    urlOf(reference, baseUri)?.href ?? invalidOptions(`"${reference}" cannot be resolved to a URI.`);
  if (name.endsWith('location')) {
    const uri = absolute(options.text(name)!);
    return { uri, key: uri };
  }
  const stated = options.text('stylesheet-base-uri');
  const base = stated === undefined ? undefined : absolute(stated);
  if (name.endsWith('text')) return principalOfText(options.text(name)!, base ?? GIVEN);
  const node = options.item<number>(name, 'node()')!;
  // Its own xml:base is still to be applied.
  const outer =
    nodes.parent[node] === NO_NODE ? documentOf(node).facts.uri : effectiveBaseUri(nodes.parent[node]);
  return principalOfNode(node, base ?? (outer || GIVEN));
}

/** Nothing if a value is not atomic, and so cannot be told from another. */
function keyOfValues(values: Values): string | undefined {
  if (![...values.values()].every((value) => value.every(isAtomic))) return undefined;
  const describe = (item: Item): unknown =>
    isAtomic(item) && [typeOf(item).name, String(item), item instanceof QNameValue && item.uri];
  const text = JSON.stringify([...values].map(([name, value]) => [name, value.map(describe)]));
  return createHash('sha256').update(text).digest('base64url');
}

function compiled(
  compile: InnerCompiler,
  { uri, given, key: digest }: Principal,
  staticValues: Values,
  run: DynamicContext,
  key?: string,
): InnerStylesheet {
  const { limits } = run.dynamicOptions;
  const outer = run.dynamicOptions.resolver as Resolver;
  if (given !== undefined) outer.admitModule?.(digest, given.bytes.length);

  // Reading the modules again also tells the caller's caches that its result depends on them.
  const earlier = key === undefined ? undefined : kept.get(key);
  if (
    earlier?.readings.every(
      ({ uri, purpose, fingerprint }) => fingerprintOf(outer.read(uri, purpose)) === fingerprint,
    )
  ) {
    return earlier.stylesheet;
  }

  const readings: Reading[] = [];
  const read: Resolver['read'] = (wanted, purpose) => {
    if (wanted === GIVEN) return given;
    const resource = outer.read(wanted, purpose);
    readings.push({ uri: wanted, purpose, fingerprint: fingerprintOf(resource) });
    return resource;
  };
  const resolver = withRead(outer, read);
  const stylesheet = compile(uri, { resolver, limits, staticValues, takesFunctionItems: true });

  if (key !== undefined)
    kept.set(key, { stylesheet, readings }, { size: Math.min(stylesheet.size, MAX_KEPT) });
  return stylesheet;
}

export function stylesheetFor(
  options: TransformOptions,
  site: CallSite,
  compile: InnerCompiler,
): InnerStylesheet {
  const principal = principalOf(options, site);
  const staticValues = options.values('static-params');
  const valuesKey = staticValues.size === 0 ? '' : keyOfValues(staticValues);
  if (valuesKey === undefined || options.item('cache', 'xs:boolean') === false)
    return compiled(compile, principal, staticValues, site.run);
  const key = `${principal.key} ${valuesKey}`;
  const used = site.run.state(usedInRun);
  if (!used.has(key)) used.set(key, compiled(compile, principal, staticValues, site.run, key));
  return used.get(key)!;
}
