// The computed properties of an element, XSL 1.1 §5.1. Elements with the same attributes and the same parent's style
// share one Style, so a table of any length computes only a few.

import { quoted } from '../mistakes.js';
import { type Box, boxOf } from './box.js';
import type { Color } from './colors.js';
import {
  type Definition,
  DEFINITIONS,
  IGNORED_PROPERTIES,
  isProperty,
  type Property,
  type Values,
} from './definitions.js';
import { type ExpressionScope, type Numeric, numberOf } from './expressions.js';
import { fixedLength, type Length, lengthIn, scaled, sumOf, WHOLE } from './lengths.js';
import { absoluteName, expand, type Specified } from './shorthands.js';

const DECORATIONS = ['underline', 'overline', 'line-through'] as const;
/** The colour of each line that is drawn along the text. */
export type Decorations = Partial<Record<(typeof DECORATIONS)[number], Color>>;

/** Their margins are measured from a new reference area, so no inherited indent is added (§5.3.2). */
const REFERENCE_AREAS = new Set(['block-container', 'inline-container', 'table-cell']);
const COPIES =
  /^(?:inherit|(from-parent|inherited-property-value|from-nearest-specified-value)\(\s*([\w.-]*)\s*\))$/;
const NUMBERS_THAT_ARE_LENGTHS = /size$|width$|spacing$|thickness$|^border-separation/;

const DEFINED = Object.entries(DEFINITIONS) as [Property, Definition<unknown>][];
const INHERITED = DEFINED.filter(([, { isInherited }]) => isInherited).map(([name]) => name);
/** It starts with nulls so that V8 keeps one shape for all its copies, whatever kinds of number they get. */
const INITIAL = Object.fromEntries(DEFINED.map(([name]) => [name, null])) as unknown as Values;
for (const [name, { initial }] of DEFINED) Object.assign(INITIAL, { [name]: initial });

function isIgnored(name: string): boolean {
  const whole = name.split('.')[0];
  return IGNORED_PROPERTIES.has(name) || IGNORED_PROPERTIES.has(whole) || isProperty(whole);
}

export class Style {
  readonly values: Values;
  readonly box: Box;
  readonly decorations: Decorations;
  /** The styles of children, by their names and attributes. */
  readonly derived = new Map<string, Style>();
  private readonly specified: Map<string, Specified>;
  /** What a child has if it specifies nothing. */
  private bequest: Values | undefined;

  constructor(
    private readonly element: string,
    attributes: [string, string][],
    private readonly parent: Style | undefined,
    warn: (problem: string) => void,
  ) {
    const mode = attributes.find(([name]) => name === 'writing-mode')?.[1];
    this.values = { ...(parent?.valuesOfChildren() ?? INITIAL) };
    if (mode !== undefined && mode !== 'inherit')
      this.values.direction = mode.startsWith('rl') ? 'rtl' : 'ltr';
    if (mode?.startsWith('tb'))
      warn(`has writing-mode=${quoted(mode)}, but its text is set in horizontal lines`);

    this.specified = expand(attributes, this.isRightToLeft);
    // Other lengths may be in ems.
    if (this.specified.has('font-size')) this.compute('font-size', warn);
    for (const name of this.specified.keys()) if (name !== 'font-size') this.compute(name, warn);

    this.box = boxOf(this.values);
    this.indentByMargin('left', this.isRightToLeft ? 'end-indent' : 'start-indent');
    this.indentByMargin('right', this.isRightToLeft ? 'start-indent' : 'end-indent');
    this.decorations = this.decorated(parent?.decorations ?? {});
  }

  get isRightToLeft(): boolean {
    return this.values.direction === 'rtl';
  }

  get lineHeight(): number {
    const { fixed, share } = this.values['line-height'];
    return fixed + Math.round(share * this.values['font-size']);
  }

  /** How far the content is from the left and right edges of a reference area of this width. */
  indentsIn(width: number): [left: number, right: number] {
    const start = lengthIn(this.values['start-indent'], width);
    const end = lengthIn(this.values['end-indent'], width);
    return this.isRightToLeft ? [end, start] : [start, end];
  }

  specifies(name: Property): boolean {
    return this.specified.has(name);
  }

  private valuesOfChildren(): Values {
    if (this.bequest === undefined) {
      if (this.parent !== undefined && this.specified.size === 0) return this.parent.valuesOfChildren();
      const bequest: Record<Property, unknown> = { ...INITIAL };
      for (const name of INHERITED) bequest[name] = this.values[name];
      this.bequest = bequest as Values;
    }
    return this.bequest;
  }

  private compute(name: string, warn: (problem: string) => void): void {
    const { text, attribute } = this.specified.get(name)!;
    if (!isProperty(name)) {
      if (!isIgnored(name))
        warn(`has the attribute ${attribute[0]}, which is no property of XSL-FO and is ignored`);
      return;
    }

    const value = this.valueOf(name, text);
    if (value !== undefined) {
      (this.values as Record<Property, unknown>)[name] = value;
      return;
    }
    this.discard(attribute);
    if (text !== '')
      warn(`has ${attribute[0]}=${quoted(attribute[1])}, which is no valid value and is ignored`);
  }

  /** One wrong part spoils all of a shorthand. */
  private discard(attribute: Specified['attribute']): void {
    const unspecified = this.parent?.valuesOfChildren() ?? INITIAL;
    for (const [name, { attribute: source }] of this.specified) {
      if (source !== attribute) continue;
      this.specified.delete(name);
      if (isProperty(name)) Object.assign(this.values, { [name]: unspecified[name] });
    }
  }

  private valueOf(name: Property, text: string): unknown {
    const copy = COPIES.exec(text);
    if (copy !== null) {
      const [, how = 'from-parent', other] = copy;
      const isSame =
        !other || name.startsWith(absoluteName(other, this.isRightToLeft)) || this.isShorthand(other, name);
      if (isSame) return this.ancestorFor(how, name)[name];
    }

    const scope: ExpressionScope = {
      fontSize: this.values['font-size'],
      call: (how, property) => this.call(how, property ?? name),
    };
    return (DEFINITIONS[name] as Definition<unknown>).read(text, scope, this.values[name]);
  }

  private isShorthand(shorthand: string, name: Property): boolean {
    return this.specified.get(name)!.attribute[0] === shorthand;
  }

  private ancestorFor(how: string, name: Property): Values {
    let ancestor = this.parent;
    if (how === 'from-nearest-specified-value') {
      while (ancestor !== undefined && !ancestor.specifies(name)) ancestor = ancestor.parent;
    }
    return ancestor?.values ?? INITIAL;
  }

  /** §5.10.4. */
  private call(how: string, property: string): Numeric | undefined {
    if (how === 'body-start' || how === 'label-end') return { length: this.listEdge(how), power: 1 };
    const name = [absoluteName(property, this.isRightToLeft), `${property}.optimum`].find(isProperty);
    if (name === undefined) return undefined;

    const values = this.ancestorFor(how, name);
    const value = values[name];
    if (name === 'line-height') {
      return { length: fixedLength(lengthIn(values[name], values['font-size'])), power: 1 };
    }
    if (typeof value === 'object') return { length: value, power: 1 };
    if (typeof value !== 'number') return undefined;
    return NUMBERS_THAT_ARE_LENGTHS.test(name) ? { length: fixedLength(value), power: 1 } : numberOf(value);
  }

  /** §7.30.11 and §7.30.12. FOP takes the indent from the item and the distances from this element, not from the list. */
  private listEdge(how: 'body-start' | 'label-end'): Length {
    let item = this.parent;
    while (item !== undefined && item.element !== 'list-item') item = item.parent;
    const { values } = this;
    const bodyStart = sumOf(
      (item?.values ?? INITIAL)['start-indent'],
      values['provisional-distance-between-starts'],
    );
    if (how === 'body-start') return bodyStart;
    return sumOf(WHOLE, scaled(bodyStart, -1), values['provisional-label-separation']);
  }

  /** §5.3.2. */
  private indentByMargin(side: 'left' | 'right', indent: 'start-indent' | 'end-indent'): void {
    if (!this.specifies(`margin-${side}`) || this.specifies(indent)) return;
    if (this.element === 'simple-page-master' || this.element.startsWith('region-')) return;
    const { values, box } = this;
    const own = sumOf(values[`margin-${side}`], box.padding[side], fixedLength(box.borders[side].width));
    values[indent] = REFERENCE_AREAS.has(this.element) ? own : sumOf(values[indent], own);
  }

  /** §7.17.4. A decoration reaches the descendants, in the colour of the element that asked for it. */
  private decorated(outer: Decorations): Decorations {
    const asked = this.values['text-decoration'];
    if (asked === '') return outer;
    const words = asked.split(/\s+/);
    const decorations = words.includes('none') ? {} : { ...outer };
    for (const line of DECORATIONS) {
      if (words.includes(line)) decorations[line] = this.values.color;
      if (words.includes(`no-${line}`)) delete decorations[line];
    }
    return decorations;
  }
}
