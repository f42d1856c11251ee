// Gathers a grammar's files through the resolver, so that libxml2 itself reads nothing and sees only UTF-8.

import { clarkName, XML_NAMESPACE } from '../../xml/names.js';
import { isBlank, type OutlineElement, type OutlineNode } from '../../xml/outline.js';
import { type MappedXml, writeMapped } from '../mapped-xml.js';
import { attribute, isElement, plainAttributes, type SchemaFiles, targetOf } from '../schema-files.js';
import { schemaFault } from '../validator.js';

export const RNG_NAMESPACE = 'http://relaxng.org/ns/structure/1.0';
const XML_BASE = clarkName(XML_NAMESPACE, 'base');

/** Each file gets its index as its name. The first is the principal one. */
export class GrammarModules {
  readonly modules: MappedXml[] = [];
  private readonly indexes = new Map<OutlineElement, number>();

  constructor(
    private readonly files: SchemaFiles,
    top: OutlineElement,
  ) {
    this.indexOf(top);
  }

  /** Their root elements, as they were written. */
  get tops(): OutlineElement[] {
    return [...this.indexes.keys()];
  }

  private indexOf(top: OutlineElement): number {
    const known = this.indexes.get(top);
    if (known !== undefined) return known;

    // Files may refer to each other in a circle, so the index is taken first.
    const index = this.indexes.size;
    this.indexes.set(top, index);
    this.modules[index] = writeMapped(this.essenceOf(top));
    return index;
  }

  /** Without annotations, which are most of a published schema. */
  private essenceOf(element: OutlineElement): OutlineElement {
    const { local } = element.name;
    const href = local === 'include' || local === 'externalRef' ? attribute(element, 'href') : undefined;
    const renamed = plainAttributes({
      href: href === undefined ? href : String(this.included(element, href.trim())),
    });
    const attributes = new Map([...element.attributes, ...renamed]);
    attributes.delete(XML_BASE);

    const matters = (child: OutlineNode): boolean =>
      isElement(child)
        ? child.name.uri === RNG_NAMESPACE
        : local === 'value' || local === 'param' || !isBlank(child);
    const children = element.children
      .filter(matters)
      .map((child) => (isElement(child) ? this.essenceOf(child) : child));
    return { ...element, attributes, children };
  }

  private included(element: OutlineElement, href: string): number {
    const top = this.files.read(targetOf(href, element).href);
    if (top === undefined) throw schemaFault(element.origin.place, `The file "${href}" does not exist.`);
    return this.indexOf(top);
  }
}
