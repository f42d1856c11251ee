// The formatting objects, as a view of the result tree. An object is made when layout reaches it, and its parent does
// not keep it, so the objects of finished pages take no memory.

import { FO_NAMESPACE, XHTML_NAMESPACE, XML_NAMESPACE } from '../../xml/names.js';
import { ownText } from '../../xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind, nodes } from '../../xml/tree.js';
import type { Warnings } from '../mistakes.js';
import { OWN_ATTRIBUTES, type Values } from './definitions.js';
import { Style } from './style.js';

export const FOX_NAMESPACE = 'http://xmlgraphics.apache.org/fop/extensions';

/** The objects in which white space can be text. */
const MIXED = new Set(['block', 'inline', 'basic-link', 'bidi-override', 'leader', 'title']);
/** The objects that make no area, and hold whatever their parent may hold. */
export const NEUTRAL = new Set([
  'wrapper',
  'multi-switch',
  'multi-case',
  'multi-toggle',
  'multi-properties',
  'retrieve-marker',
  'retrieve-table-marker',
]);
/** FOP's own properties that are honoured. */
const EXTENSIONS = new Set(['border-radius', 'background-image-width', 'background-image-height']);
const NO_MARKERS: readonly number[] = [];
const FROM_COLUMN = /from-table-column\(\s*([\w.-]*)\s*\)/g;

export function attributeText(element: number, local: string, uri = ''): string | undefined {
  for (let node = element + 1; node < nodes.end[element] && kindOf(node) === NodeKind.Attribute; node++) {
    const name = nameOf(node);
    if (name.local === local && name.uri === uri) return ownText(node);
  }
  return undefined;
}

/** HTML that a stylesheet let through is taken for a wrapper, so that its text is kept. Nothing for an extension. */
export function objectName(element: number): string | undefined {
  const { local, uri } = nameOf(element);
  if (uri === FO_NAMESPACE) return local;
  return uri === '' || uri === XHTML_NAMESPACE ? 'wrapper' : undefined;
}

function propertyName(attribute: number): string | undefined {
  const { local, uri } = nameOf(attribute);
  if (uri === '') return OWN_ATTRIBUTES.has(local) ? undefined : local;
  if (uri === XML_NAMESPACE) return local === 'lang' ? 'xml:lang' : undefined;
  return uri === FOX_NAMESPACE && EXTENSIONS.has(local) ? local : undefined;
}

export class FoObject {
  /** The local name, or `#text`. */
  readonly name: string;
  /** For a cell, the column that from-table-column() reads. It must be set before the style is asked for. */
  column: FoObject | undefined = undefined;
  private computed: Style | undefined = undefined;
  private foundMarkers: readonly number[] | undefined = undefined;

  /** The parent need not be the node's own: what a marker holds inherits from where it is retrieved. */
  constructor(
    readonly node: number,
    readonly parent: FoObject | undefined,
    readonly warnings: Warnings,
  ) {
    this.name = kindOf(node) === NodeKind.Text ? '#text' : objectName(node)!;
  }

  get style(): Style {
    return (this.computed ??= this.findStyle());
  }

  get values(): Values {
    return this.style.values;
  }

  get text(): string {
    return ownText(this.node);
  }

  /** The first node past its descendants. */
  get end(): number {
    return nodes.end[this.node];
  }

  /** Trimmed, and nothing if that leaves nothing. */
  attribute(local: string, uri = ''): string | undefined {
    return attributeText(this.node, local, uri)?.trim() || undefined;
  }

  /** A whole number of at least 1. */
  count(local: string): number | undefined {
    const value = Math.round(Number(this.attribute(local)));
    return Number.isFinite(value) ? Math.max(1, value) : undefined;
  }

  warn(problem: string, kind?: string): void {
    this.warnings.about(this.name === '#text' ? nodes.parent[this.node] : this.node, problem, kind);
  }

  /** Its text and objects, or those of another element as if they were its own. Other namespaces are left out. */
  children(element = this.node): FoObject[] {
    const children: FoObject[] = [];
    const end = nodes.end[element];
    for (let node = contentStart(element); node < end; node = nodes.end[node]) {
      const kind = kindOf(node);
      const isWanted =
        kind === NodeKind.Text
          ? this.keepsText(node)
          : kind === NodeKind.Element && objectName(node) !== undefined;
      if (isWanted) children.push(new FoObject(node, this, this.warnings));
    }
    return children;
  }

  childrenNamed(name: string): FoObject[] {
    return this.children().filter((child) => child.name === name);
  }

  child(name: string): FoObject | undefined {
    return this.children().find((child) => child.name === name);
  }

  /** Its fo:marker children, as nodes. */
  markers(): readonly number[] {
    if (this.foundMarkers !== undefined) return this.foundMarkers;
    let markers: number[] | undefined;
    for (let node = contentStart(this.node), { end } = this; node < end; node = nodes.end[node]) {
      if (kindOf(node) === NodeKind.Element && objectName(node) === 'marker') (markers ??= []).push(node);
    }
    this.foundMarkers = markers ?? NO_MARKERS;
    return this.foundMarkers;
  }

  /** The first marker of a class within it, at any depth. */
  firstMarker(className: string): number | undefined {
    for (const marker of this.descendants('marker')) {
      if (attributeText(marker, 'marker-class-name')?.trim() === className) return marker;
    }
    return undefined;
  }

  /** Whether something may ask on which page it is. */
  get isAnchor(): boolean {
    if (this.name === 'index-range-end') return true;
    return (
      this.attribute('id') !== undefined ||
      this.attribute('index-key') !== undefined ||
      this.markers().length > 0
    );
  }

  get isOnlyChild(): boolean {
    const parent = nodes.parent[this.node];
    for (let node = contentStart(parent); node < nodes.end[parent]; node = nodes.end[node]) {
      if (node !== this.node && kindOf(node) === NodeKind.Element) return false;
    }
    return true;
  }

  /** Itself, or its nearest ancestor of this name. */
  closest(name: string): FoObject | undefined {
    return this.name === name ? this : this.parent?.closest(name);
  }

  /** The elements within it that have this name, as nodes. */
  *descendants(name: string): Generator<number> {
    for (let node = this.node + 1, { end } = this; node < end; node++) {
      if (kindOf(node) === NodeKind.Element && nameOf(node).local === name) yield node;
    }
  }

  holds(name: string): boolean {
    return this.descendants(name).next().done !== true;
  }

  /** Text between a flow's blocks is what a built-in template let through, and FOP has never shown it to anyone. */
  private keepsText(node: number): boolean {
    if (this.isMixed()) return true;
    if (!/[^ \t\r\n]/.test(ownText(node))) return false;
    const isKept = this.name !== 'flow' && this.name !== 'static-content';
    if (!isKept) this.warn('holds text outside any block, which is left out');
    return isKept;
  }

  private isMixed(): boolean {
    return (
      MIXED.has(this.name) || (NEUTRAL.has(this.name) && this.parent !== undefined && this.parent.isMixed())
    );
  }

  private findStyle(): Style {
    const outer = this.parent?.style;
    if (this.name === '#text') return outer!;
    const isForeign = nameOf(this.node).uri !== FO_NAMESPACE;

    const attributes: [string, string][] = [];
    let key = this.name;
    for (
      let node = this.node + 1, { end } = this;
      node < end && kindOf(node) === NodeKind.Attribute;
      node++
    ) {
      const name = propertyName(node);
      if (name === undefined || isForeign) continue;
      const value = this.withColumnValues(name, ownText(node).trim());
      attributes.push([name, value]);
      key += `\0${name}\0${value}`;
    }

    let style = outer?.derived.get(key);
    if (style === undefined) {
      style = new Style(this.name, attributes, outer, (problem) => this.warn(problem));
      outer?.derived.set(key, style);
    }
    return style;
  }

  /** XSL 1.1 §5.10.4. */
  private withColumnValues(name: string, value: string): string {
    if (!value.includes('from-table-column')) return value;
    const column = this.closest('table-cell')?.column;
    return value.replace(FROM_COLUMN, (_, other: string) => column?.attribute(other || name) ?? 'inherit');
  }
}
