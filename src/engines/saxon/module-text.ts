// Writes a stylesheet module, as our parser read it, in the plain form that SaxonJS's parser gets right.

import { ApplyXsltError, type Place } from '../../errors.js';
import { effectiveBaseUri, startsEntity } from '../../xml/base-uri.js';
import { FN_NAMESPACE, XSD_NAMESPACE, XSLT_NAMESPACE } from '../../xml/names.js';
import { ownText } from '../../xml/string-value.js';
import {
  baseUriOf,
  contentStart,
  documentOf,
  kindOf,
  nameOf,
  NodeKind,
  nodes,
  scopeOf,
} from '../../xml/tree.js';
import type { StaticValue } from '../engine.js';
import { declarationsOf } from './dom.js';
import { addPlace, nextLine, type PlaceTable } from './places.js';
import { principalHref, reportOf } from './result-document.js';

const JAVASCRIPT_NAMESPACES = ['http://saxonica.com/ns/interactiveXSLT', 'http://saxonica.com/ns/globalJS'];

/** SaxonJS refuses a fragment in an import, so an embedded module's id travels at the end of the query. */
const EMBEDDED_MARK = '?embedded-stylesheet=';

/** What writing the modules of one stylesheet gathers. */
export interface ModuleNotes {
  places: PlaceTable;
  /** As `Q{uri}local`. The compiled form does not tell them from other parameters. */
  staticParameters: Set<string>;
  /** Those on the top element of the first module, which is the principal one. */
  namespaces?: [prefix: string, uri: string][];
  /** xslt3 is not given them; they are written into the declarations. */
  readonly staticValues?: ReadonlyMap<string, StaticValue>;
}

/** SaxonJS takes a URI such as `plugin:a/b.xsl` for a relative one, so such a URI is given this prefix. */
const OPAQUE_MARK = 'http://opaque.invalid/';
const OPAQUE_URI = /^(?!file:)[a-z][a-z\d+.-]+:(?!\/\/)/i;

function disguised(href: string): string {
  return (OPAQUE_URI.test(href) ? OPAQUE_MARK : '') + href.replace('#', EMBEDDED_MARK);
}

/** Restores the references to modules in a URI or a message from SaxonJS. */
export function undisguised(text: string): string {
  return text.replaceAll(EMBEDDED_MARK, '#').replaceAll(OPAQUE_MARK, '');
}

/** SaxonJS writes only HTML5 and fails on any other version, even on XML's default of 1.0. */
export function isUsableVersion(version: string): boolean {
  return /^\s*(1\.1|5(\.0)?)\s*$/.test(version);
}

function escaped(text: string): string {
  return text.replace(/[&<>"\t\n\r\u0085\u2028]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function placeOf(element: number): Required<Place> {
  const { root, facts } = documentOf(element);
  const { lines, columns } = facts.positions!;
  return { file: baseUriOf(element), line: lines[element - root], column: columns[element - root] };
}

export function attributesOf(element: number): Map<string, string> {
  const attributes = new Map<string, string>();
  for (let node = element + 1, end = contentStart(element); node < end; node++) {
    attributes.set(nameOf(node).lexical, ownText(node));
  }
  return attributes;
}

function expandedName(lexical: string, element: number): string {
  if (lexical.startsWith('Q{')) return lexical;
  const colon = lexical.indexOf(':');
  const uri = colon === -1 ? '' : scopeOf(element).lookUp(lexical.slice(0, colon));
  return `Q{${uri}}${lexical.slice(colon + 1)}`;
}

function dropUnusableVersions(attributes: Map<string, string>, versionAttribute: string): void {
  for (const name of [versionAttribute, 'html-version']) {
    const version = attributes.get(name);
    if (version !== undefined && !version.includes('{') && !isUsableVersion(version)) attributes.delete(name);
  }
}

function expressionFor(value: StaticValue): string {
  if (typeof value === 'object') return value.xpath;
  if (typeof value === 'boolean') return `Q{${FN_NAMESPACE}}${value}()`;
  return `Q{${XSD_NAMESPACE}}untypedAtomic('${String(value).replaceAll("'", "''")}')`;
}

/** Changes the attributes that SaxonJS would get wrong. Returns the markup to put ahead of the element's content. */
function adaptInstruction(element: number, attributes: Map<string, string>, notes: ModuleNotes): string {
  let lead = '';
  switch (nameOf(element).local) {
    case 'import':
    case 'include':
      if (attributes.has('href')) attributes.set('href', disguised(attributes.get('href')!));
      break;
    case 'param':
      if (/^\s*(yes|true|1)\s*$/.test(attributes.get('static') ?? '')) {
        const name = expandedName(attributes.get('name')?.trim() ?? '', element);
        notes.staticParameters.add(name);
        const value = notes.staticValues?.get(name.replace(/^Q(\{\})?/, ''));
        if (value === undefined) break;
        attributes.set('select', expressionFor(value));
        attributes.delete('required');
      }
      break;
    case 'output':
      dropUnusableVersions(attributes, 'version');
      break;
    case 'result-document':
      dropUnusableVersions(attributes, 'output-version');
      if (!attributes.get('href') && !attributes.has('_href')) {
        const format = attributes.get('format')?.trim();
        const reported = new Map(attributes);
        if (format !== undefined && !format.includes('{')) {
          reported.set('format', encodeURIComponent(expandedName(format, element)));
        }
        attributes.set('href', principalHref(reported));
      } else lead = reportOf(attributes, escaped);
      attributes.set('encoding', 'UTF-8');
  }
  return lead;
}

function refuseJavaScript(element: number, values: Iterable<string>): void {
  for (const value of values) {
    const namespace = JAVASCRIPT_NAMESPACES.find(
      (uri) => value.trim() === uri || value.includes(`Q{${uri}}`),
    );
    if (namespace === undefined) continue;
    throw new ApplyXsltError(
      'refused',
      `The stylesheet uses the namespace ${namespace}, which runs JavaScript. Remove it, or set allowJavaScript.`,
      placeOf(element),
    );
  }
}

/** `top` is the module's outermost element, in a document parsed with positions. See places.ts for the lines. */
export function moduleText(top: number, notes: ModuleNotes, allowJavaScript: boolean): string {
  notes.namespaces ??= [...scopeOf(top).bindings];
  const open: number[] = [];
  let text = '';
  const closeUpTo = (node: number): void => {
    while (open.length > 0 && nodes.end[open.at(-1)!] <= node) text += `</${nameOf(open.pop()!).lexical}>`;
  };

  for (let node = top; node < nodes.end[top]; node++) {
    closeUpTo(node);
    if (kindOf(node) === NodeKind.Text) {
      const value = ownText(node);
      // A text value template can name a function by its URI.
      if (!allowJavaScript && value.includes('Q{')) refuseJavaScript(nodes.parent[node], [value]);
      text += escaped(value);
    } else if (kindOf(node) === NodeKind.Element) {
      const attributes = new Map([...declarationsOf(node, node === top), ...attributesOf(node)]);
      if (!allowJavaScript) refuseJavaScript(node, attributes.values());
      if (startsEntity(node)) attributes.set('xml:base', effectiveBaseUri(node));
      const lead = nameOf(node).uri === XSLT_NAMESPACE ? adaptInstruction(node, attributes, notes) : '';

      text += `<${nameOf(node).lexical}`;
      for (const [name, value] of attributes) text += ` ${name}="${escaped(value)}"`;
      text += `${'\n'.repeat(node === top ? nextLine(notes.places) - 1 : 1)}>${lead}`;

      const { file, line, column } = placeOf(node);
      addPlace(notes.places, file, line, column);
      open.push(node);
    }
  }
  closeUpTo(nodes.end[top]);
  return text;
}
