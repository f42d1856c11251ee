// Reads the catalogs of the W3C's test suites for XPath (qt3tests) and XSLT (xslt30-test), which share most of a format.

import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseXml } from '#dist/xml/parse.js';
import { ownText } from '#dist/xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind, nodes, scopeOf, withTrees } from '#dist/xml/tree.js';
import { fileResolver } from '../../support/file-transform.js';

/** An element of a catalog. */
export class Entry {
  readonly name: string;
  readonly attributes: Partial<Record<string, string>> = {};
  /** Without the default namespace, which is the catalog's own. */
  readonly namespaces: Map<string, string>;
  readonly children: Entry[] = [];
  readonly text: string = '';

  constructor(
    element: number,
    readonly baseUri: string,
  ) {
    this.name = nameOf(element).local;
    this.namespaces = new Map([...scopeOf(element).bindings].filter(([prefix]) => prefix !== ''));
    for (let node = element + 1; node < nodes.end[element]; node = nodes.end[node]) {
      const kind = kindOf(node);
      if (kind === NodeKind.Attribute) this.attributes[nameOf(node).local] = ownText(node);
      else if (kind === NodeKind.Text) this.text += ownText(node);
      else if (kind === NodeKind.Element && !NOTES.has(nameOf(node).local))
        this.children.push(new Entry(node, baseUri));
    }
  }

  all(name: string) {
    return this.children.filter((child) => child.name === name);
  }

  first(name: string) {
    return this.children.find((child) => child.name === name);
  }

  /** Attributes of type xs:boolean, and those that take yes or no. */
  flag(name: string) {
    const value = this.attributes[name];
    return value === undefined ? undefined : ['true', '1', 'yes'].includes(value.trim());
  }

  /** The absolute URI in an attribute. */
  uri(name: string) {
    const reference = this.attributes[name];
    return reference === undefined ? undefined : (URL.parse(reference, this.baseUri)?.href ?? reference);
  }

  /** The file that it names, or else its own text. */
  bytes() {
    const file = this.uri('file');
    return file === undefined ? Buffer.from(this.text) : readFileSync(fileURLToPath(file));
  }

  /** A name that is written in it, as `local` or `{uri}local`. */
  expand(name: string) {
    const [, braced, prefix, local] = /^(?:Q\{(.*)\}|(.+):)?(.+)$/.exec(name.trim())!;
    const uri = braced ?? this.namespaces.get(prefix) ?? '';
    return uri === '' ? local : `{${uri}}${local}`;
  }
}

const NOTES = new Set(['description', 'created', 'modified', 'keywords', 'link']);

export interface TestCase {
  name: string;
  set: string;
  entry: Entry;
  /** The children of its environment. */
  environment: Entry[];
  /** Its own, and then those of its test set. */
  dependencies: [Entry[], Entry[]];
}

function readCatalog(uri: string) {
  return withTrees(() => {
    const bytes = readFileSync(fileURLToPath(uri));
    let top = contentStart(
      parseXml({ uri, bytes }, { readEntity: (entity) => fileResolver.read(entity, 'entity') }).root,
    );
    while (kindOf(top) !== NodeKind.Element) top = nodes.end[top];
    return new Entry(top, uri);
  });
}

const dependenciesOf = (entry: Entry) => entry.first('dependencies')?.children ?? entry.all('dependency');

/** Each name is a whole test set's, in which `*` stands for any text, or else a part of the names of cases. */
export function* selectedCases(catalogUri: string, names: string[]): Generator<TestCase> {
  const catalog = readCatalog(catalogUri);
  const sets = catalog
    .all('test-set')
    .map((entry) => ({ name: entry.attributes.name!, uri: entry.uri('file')! }));
  const namesSet = (name: string, set: string) =>
    new RegExp(`^${name.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`).test(set);
  const parts = names.filter((name) => !sets.some((set) => namesSet(name, set.name)));
  for (const { name: set, uri } of sets) {
    if (!existsSync(fileURLToPath(uri))) continue;
    const isWhole = names.length === 0 || names.some((name) => namesSet(name, set));
    if (!isWhole && !parts.some((part) => readFileSync(fileURLToPath(uri)).includes(part))) continue;
    const testSet = readCatalog(uri);
    const environments = new Map(
      [catalog, testSet]
        .flatMap((holder) => holder.all('environment'))
        .map((entry) => [entry.attributes.name, entry]),
    );
    const shared = dependenciesOf(testSet);
    for (const entry of testSet.all('test-case')) {
      const name = entry.attributes.name!;
      if (!isWhole && !parts.some((part) => name.includes(part))) continue;
      const own = entry.first('environment');
      const environment = own?.attributes.ref === undefined ? own : environments.get(own.attributes.ref);
      yield {
        name,
        set,
        entry,
        environment: environment?.children ?? [],
        dependencies: [dependenciesOf(entry), shared],
      };
    }
  }
}
