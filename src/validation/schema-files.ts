// The files of a schema, read into the same small trees as the modules of a stylesheet.

import type { CompileContext } from '../engines/engine.js';
import { type ModuleReading, readModule } from '../engines/shared/modules.js';
import { ApplyXsltError, type Warning } from '../errors.js';
import type { OutlineElement, OutlineNode } from '../xml/outline.js';
import { schemaFault } from './validator.js';

export function attribute(element: OutlineElement, name: string): string | undefined {
  return element.attributes.get(name)?.value;
}

export function required(element: OutlineElement, name: string): string {
  const value = attribute(element, name);
  if (value !== undefined) return value;
  throw schemaFault(element.origin.place, `The element ${element.name.local} needs the attribute ${name}.`);
}

/** Makes attributes in no namespace, of the values that are given. */
export function plainAttributes(values: Record<string, string | undefined>): OutlineElement['attributes'] {
  const attributes: OutlineElement['attributes'] = new Map();
  for (const [local, value] of Object.entries(values))
    if (value !== undefined) attributes.set(local, { name: { prefix: '', local, uri: '' }, value });
  return attributes;
}

export function isElement(node: OutlineNode): node is OutlineElement {
  return typeof node !== 'string';
}

/** The absolute URI of what an element refers to. */
export function targetOf(href: string, { origin }: OutlineElement): URL {
  if (URL.canParse(href, origin.baseUri)) return new URL(href, origin.baseUri);
  throw schemaFault(origin.place, `"${href}" is not a URL.`);
}

export class SchemaFiles {
  readonly warnings: Warning[] = [];
  private readonly tops = new Map<string, OutlineElement | undefined>();
  private readonly reading: ModuleReading;

  constructor(readonly context: CompileContext) {
    this.reading = { context, warnings: this.warnings, joinsTexts: true, keepsSpace: true };
  }

  /** All that were asked for. */
  get uris(): string[] {
    return [...this.tops.keys()];
  }

  /** The root element, or nothing if the file does not exist. */
  read(uri: string): OutlineElement | undefined {
    if (!this.tops.has(uri)) this.tops.set(uri, readModule(uri, this.reading));
    return this.tops.get(uri);
  }

  /** For a file that was named as a schema, and so must exist. */
  readSchema(uri: string): OutlineElement {
    const top = this.read(uri);
    if (top !== undefined) return top;
    throw new ApplyXsltError('schema-not-found', `The schema ${uri} does not exist.`, { file: uri });
  }
}
