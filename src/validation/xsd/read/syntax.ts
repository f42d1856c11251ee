// Checks the syntax of one schema document, and reduces it to plain data.

import type { Warning } from '../../../errors.js';
import { normalizeSpace } from '../../../runtime/strings.js';
import { XSD_NAMESPACE } from '../../../xml/names.js';
import { isBlank, lexicalName, type OutlineElement } from '../../../xml/outline.js';
import { isElement } from '../../schema-files.js';
import { schemaFault, type XsdVersion } from '../../validator.js';
import type { Namespaces } from '../components.js';
import { Needs11, type SchemaDocument, type SchemaNode } from './source.js';
import { isIncluded } from './versioning.js';
import {
  ATTRIBUTES_OF_1_1,
  ELEMENTS_OF_1_1,
  FACETS,
  type Form,
  formOf,
  isValidAttribute,
} from './vocabulary.js';

/** The white space in these means something. */
const VERBATIM = ['value', 'default', 'fixed', 'test'];

const REFERENCES = ['include', 'import', 'redefine', 'override'];

/** An attribute that these do not know is only warned of. On a declaration, a misspelt one would weaken the check. */
const LENIENT = ['schema', 'notation', ...FACETS];

export interface Reading {
  version: XsdVersion;
  /** Whether the schema may still turn out to be XSD 1.1. */
  isVersionOpen: boolean;
  warnings: Warning[];
  /** Called if the document as a whole is for another version. */
  onLeftOut(top: OutlineElement): void;
  /** Called with each element that names another document. */
  onReference(element: OutlineElement, node: SchemaNode): void;
}

function fault({ origin }: OutlineElement, message: string): never {
  throw schemaFault(origin.place, message);
}

class DocumentReader {
  readonly scopes = new Map<Namespaces, number>();
  private readonly ids = new Set<string>();

  constructor(private readonly reading: Reading) {}

  nodeOf(element: OutlineElement, parent: string): SchemaNode {
    const { name, origin } = element;
    const form = name.uri === XSD_NAMESPACE ? formOf(parent, name.local) : undefined;
    if (form === undefined) fault(element, `XSD has no element ${lexicalName(name)}.`);
    if (ELEMENTS_OF_1_1.includes(name.local)) this.needs11(element, lexicalName(name));

    if (!this.scopes.has(origin.namespaces)) this.scopes.set(origin.namespaces, this.scopes.size);
    const node: SchemaNode = {
      kind: name.local,
      attributes: this.attributesOf(element, form),
      children: this.isIncluded(element) ? this.childrenOf(element, form) : [],
      line: origin.place.line,
      column: origin.place.column,
      scope: this.scopes.get(origin.namespaces)!,
    };
    if (REFERENCES.includes(node.kind)) this.reading.onReference(element, node);
    return node;
  }

  private isIncluded(element: OutlineElement): boolean {
    const { version, isVersionOpen } = this.reading;
    if (isIncluded(element, version)) return true;
    if (isVersionOpen && isIncluded(element, '1.1')) this.needs11(element, 'vc:minVersion');
    if (element.name.local === 'schema') this.reading.onLeftOut(element);
    return false;
  }

  private attributesOf(element: OutlineElement, form: Form): SchemaNode['attributes'] {
    const kind = element.name.local;
    const attributes: SchemaNode['attributes'] = {};
    for (const { name, value: given } of element.attributes.values()) {
      const { local } = name;
      // Saxon and Xerces each have an attribute for the message of an assertion.
      if (name.uri !== '' && local === 'message') attributes.message = normalizeSpace(given);
      if (name.uri !== '' && name.uri !== XSD_NAMESPACE) continue;

      const value = VERBATIM.includes(local) ? given : normalizeSpace(given);
      if (name.uri !== '' || !form.attributes.has(local))
        this.flaw(
          element,
          `${lexicalName(element.name)} cannot have the attribute ${lexicalName(name)} here.`,
          LENIENT.includes(kind),
        );
      else if (local === 'id') this.checkId(element, value);
      else if (isValidAttribute(kind, local, value)) attributes[local] = value;
      else {
        this.flaw(
          element,
          `"${value}" is not a valid value for the attribute ${local}.`,
          kind === 'notation',
        );
        attributes[local] = value;
      }

      if (ATTRIBUTES_OF_1_1.includes(local) || ATTRIBUTES_OF_1_1.includes(`${kind}/${local}`))
        this.needs11(element, `the attribute ${local}`);
    }

    const missing = form.required.find((name) => attributes[name] === undefined);
    if (missing !== undefined) fault(element, `${lexicalName(element.name)} needs the attribute ${missing}.`);
    return attributes;
  }

  private checkId(element: OutlineElement, id: string): void {
    if (this.ids.has(id)) this.warn(element, `The id "${id}" is used twice.`);
    else if (!isValidAttribute('', 'id', id)) this.warn(element, `"${id}" is not a valid id.`);
    this.ids.add(id);
  }

  private childrenOf(element: OutlineElement, form: Form): SchemaNode[] {
    const kind = element.name.local;
    const children: SchemaNode[] = [];
    let hasElement = false;
    for (const child of element.children) {
      if (!isElement(child)) {
        if (!isBlank(child)) this.warn(element, `${lexicalName(element.name)} cannot hold text.`);
      } else if (child.name.local === 'annotation') {
        const isAnywhere = kind === 'schema' || kind === 'redefine' || kind === 'override';
        if (hasElement && !isAnywhere) this.warn(child, 'An annotation must come first, and only once.');
        hasElement = true;
      } else if (this.isIncluded(child)) {
        children.push(this.nodeOf(child, kind));
        hasElement = true;
      }
    }

    const kinds = children.map((child) => child.kind);
    if (form.content.test(kinds.map((name) => `${name} `).join(''))) return children;
    const found = kinds.filter((name, index) => name !== kinds[index - 1]).join(', ');
    const problem =
      found === '' ? 'cannot be empty' : `cannot hold these children, or not in this order: ${found}`;
    return fault(element, `${lexicalName(element.name)} ${problem}.`);
  }

  private flaw(element: OutlineElement, message: string, isHarmless: boolean): void {
    if (isHarmless) this.warn(element, message);
    else fault(element, message);
  }

  private warn({ origin }: OutlineElement, message: string): void {
    this.reading.warnings.push({ ...origin.place, message });
  }

  private needs11({ origin }: OutlineElement, feature: string): void {
    if (this.reading.version === '1.0') throw new Needs11(origin.place, feature);
  }
}

export function readDocument(top: OutlineElement, reading: Reading): SchemaDocument {
  if (top.name.uri !== XSD_NAMESPACE || top.name.local !== 'schema')
    fault(top, `This is not an XSD schema: its root element is ${lexicalName(top.name)}.`);

  const reader = new DocumentReader(reading);
  const node = reader.nodeOf(top, '');
  return {
    file: top.origin.place.file,
    top: node,
    scopes: [...reader.scopes.keys()].map((scope) => [...scope]),
  };
}
