// Makes XSLT elements, each with the place and the namespaces of the Schematron element that it stands for.

import { clarkName, FN_NAMESPACE, XML_NAMESPACE, XSD_NAMESPACE, XSLT_NAMESPACE } from '../../xml/names.js';
import { isXsl, type Origin, type OutlineElement, type OutlineNode } from '../../xml/outline.js';
import type { Attributes } from '../observations.js';
import { attribute, isElement, plainAttributes, required } from '../schema-files.js';
import { SVRL_NAMESPACE } from '../svrl.js';
import { isSch } from './assemble.js';
import type { Model } from './model.js';

/** Schemas use these without declaring them, since the usual processors let them. */
const USUAL_PREFIXES = Object.entries({
  xs: XSD_NAMESPACE,
  xsd: XSD_NAMESPACE,
  fn: FN_NAMESPACE,
  math: `${FN_NAMESPACE}/math`,
  map: `${FN_NAMESPACE}/map`,
  array: `${FN_NAMESPACE}/array`,
});

const XSLT_PREFIX = 'applyxslt.xsl';
const XML_BASE = clarkName(XML_NAMESPACE, 'base');
const XML_LANG = clarkName(XML_NAMESPACE, 'lang');

type Bindings = Origin['namespaces'];

export class XsltBuilder {
  /** By the bindings in the schema. Equal ones are shared, so that the writer need not compare them. */
  private readonly forQueries = new Map<Bindings, Bindings>();

  constructor(private readonly model: Model) {}

  xsl(
    source: OutlineElement,
    local: string,
    attributes: Attributes = {},
    ...children: OutlineNode[]
  ): OutlineElement {
    const own = source.origin.namespaces;
    let namespaces = this.forQueries.get(own);
    if (namespaces === undefined) {
      const prefixed = [...own].filter(([prefix]) => prefix !== '');
      namespaces = new Map([
        ...this.bindings(this.model.top.origin.namespaces),
        ...prefixed,
        ...this.model.namespaces,
      ]);
      this.forQueries.set(own, namespaces);
    }
    const name = { prefix: XSLT_PREFIX, local, uri: XSLT_NAMESPACE };
    return {
      name,
      origin: { ...source.origin, namespaces },
      attributes: plainAttributes(attributes),
      children,
    };
  }

  /** Makes a declaration's references relative to the file that it came from. */
  based(element: OutlineElement): OutlineElement {
    const base = {
      name: { prefix: 'xml', local: 'base', uri: XML_NAMESPACE },
      value: element.origin.baseUri,
    };
    return { ...element, attributes: new Map([...element.attributes, [XML_BASE, base]]) };
  }

  /** XSLT, or a literal element, that the schema holds. */
  foreign(element: OutlineElement): OutlineElement {
    const own = element.origin.namespaces;
    const namespaces = new Map([...this.bindings(own), ...own]);
    const children = element.children.flatMap((child) => {
      if (!isElement(child)) return child;
      return isSch(child) ? this.inline(child) : this.foreign(child);
    });
    return { ...element, origin: { ...element.origin, namespaces }, children };
  }

  variable(element: OutlineElement): OutlineElement {
    const select = attribute(element, 'value');
    const as = this.model.version === '1.0' ? undefined : attribute(element, 'as');
    const content = select === undefined ? this.foreign(element).children : [];
    return this.xsl(element, 'variable', { name: required(element, 'name').trim(), select, as }, ...content);
  }

  /** An element of SVRL. */
  svrl(
    source: OutlineElement,
    local: string,
    attributes: Attributes,
    ...content: OutlineNode[]
  ): OutlineElement {
    const made = Object.entries(attributes).flatMap(([name, value]) =>
      value === undefined ? [] : this.xsl(source, 'attribute', { name }, value),
    );
    return this.xsl(
      source,
      'element',
      { name: `svrl:${local}`, namespace: SVRL_NAMESPACE },
      ...made,
      ...content,
    );
  }

  /** The message of an assertion, a diagnostic or a property. */
  text(source: OutlineElement): OutlineElement {
    return this.svrl(source, 'text', { 'xml:lang': attribute(source, XML_LANG) }, ...this.message(source));
  }

  private bindings(own: Bindings): [string, string][] {
    const declared = [...own].filter(([prefix]) => prefix !== '');
    return [...USUAL_PREFIXES, ...declared, ...this.model.namespaces, [XSLT_PREFIX, XSLT_NAMESPACE]];
  }

  private message(source: OutlineElement): OutlineNode[] {
    return source.children.flatMap((child) =>
      isElement(child) ? this.inline(child) : this.xsl(source, 'text', {}, child),
    );
  }

  private inline(element: OutlineElement): OutlineNode[] {
    if (isSch(element, 'value-of'))
      return [this.xsl(element, 'value-of', { select: required(element, 'select') })];
    if (isSch(element, 'name'))
      return [this.xsl(element, 'value-of', { select: attribute(element, 'path') ?? 'name()' })];
    if (isSch(element, 'let')) return [this.variable(element)];
    if (isSch(element)) return [this.svrl(element, element.name.local, {}, ...this.message(element))];
    return [
      isXsl(element) ? this.foreign(element) : { ...this.foreign(element), children: this.message(element) },
    ];
  }
}
