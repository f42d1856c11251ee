// Reduces an element's attributes to the properties of definitions.ts: shorthands (XSL 1.1 §5.2, §7.31), corresponding
// properties (§5.3) and the components of compound ones (§5.11).

import { parseColor } from './colors.js';
import { BORDER_STYLES, SIDES } from './definitions.js';

type Setting = [name: string, value: string];
type Expansion = (value: string) => Setting[];

const RANGE = ['minimum', 'optimum', 'maximum'];
const PART = /(?:[^\s('"]|\((?:[^()]|\([^()]*\))*\)|'[^']*'|"[^"]*")+/g;
const MAX_SHORTHAND_LENGTH = 1000;

/** Splits at the spaces that are not within an expression. */
function partsOf(value: string): string[] {
  if (value.length > MAX_SHORTHAND_LENGTH || /\s([-+*]|div|mod)\s/.test(value)) return [value];
  return value.match(PART) ?? [value];
}

const all =
  (...names: string[]): Expansion =>
  (value) =>
    names.map((name) => [name, value]);

const components = (name: string, list: string[]): Expansion => all(...list.map((part) => `${name}.${part}`));

function aroundSides(start: string, end: string): Expansion {
  return (value) => {
    const [top, right = top, bottom = top, left = right] = partsOf(value);
    return [top, right, bottom, left].map((part, index) => [start + SIDES[index] + end, part]);
  };
}

function border(sides: readonly string[]): Expansion {
  const aspectOf = (part: string): string => {
    if ((BORDER_STYLES as readonly string[]).includes(part)) return 'style';
    return /^([\d.+-]|thin$|medium$|thick$)/.test(part) ? 'width' : 'color';
  };
  return (value) => {
    const aspects: Setting[] =
      value === 'inherit'
        ? all('width', 'style', 'color')(value)
        : partsOf(value).map((part) => [aspectOf(part), part]);
    return sides.flatMap((side) =>
      aspects.map(([aspect, part]): Setting => [`border-${side}-${aspect}`, part]),
    );
  };
}

/** Each value stands for values of the properties, in their order. */
function choice(names: string[], meanings: Record<string, string[]>, otherwise?: Expansion): Expansion {
  return (value) => {
    if (!Object.hasOwn(meanings, value)) return (otherwise ?? all(...names))(value);
    return meanings[value].map((meaning, index): Setting => [names[index], meaning]);
  };
}

function font(value: string): Setting[] {
  const names = ['font-style', 'font-weight', 'font-size', 'line-height', 'font-family'];
  const parts =
    /^((?:(?:normal|italic|oblique|small-caps|bold|bolder|lighter|[1-9]00)\s+)*)([^\s/]+)(?:\s*\/\s*(\S+))?\s+(.+)$/s.exec(
      value,
    );
  if (parts === null) return value === 'inherit' ? all(...names)(value) : [['font-size', value]];
  const [, manner, size, height = 'normal', family] = parts;
  const style = /italic|oblique/.exec(manner)?.[0] ?? 'normal';
  const weight = /bold(er)?|lighter|\d+/.exec(manner)?.[0] ?? 'normal';
  return [style, weight, size, height, family].map((part, index) => [names[index], part]);
}

function backgroundPosition(value: string): Setting[] {
  const [first, second = 'center'] = partsOf(value);
  const isSwapped = /top|bottom/.test(first) || /left|right/.test(second);
  return [
    ['background-position-horizontal', isSwapped ? second : first],
    ['background-position-vertical', isSwapped ? first : second],
  ];
}

function background(value: string): Setting[] {
  const settings: Setting[] = [];
  const position: string[] = [];
  for (const part of partsOf(value)) {
    if (part.startsWith('url(') || part === 'none') settings.push(['background-image', part]);
    else if (part.includes('repeat')) settings.push(['background-repeat', part]);
    else if (part === 'inherit' || parseColor(part) !== undefined) settings.push(['background-color', part]);
    else if (part !== 'scroll' && part !== 'fixed') position.push(part);
  }
  return position.length === 0 ? settings : [...settings, ...backgroundPosition(position.join(' '))];
}

function pair(first: string, second: string): Expansion {
  return (value) => {
    const [one, other = one] = partsOf(value);
    return [...all(first)(one), ...all(second)(other)];
  };
}

function pageBreak(side: string, neighbour: string): Expansion {
  return choice([`break-${side}`, `keep-with-${neighbour}.within-page`], {
    always: ['page'],
    left: ['even-page'],
    right: ['odd-page'],
    avoid: ['auto', 'always'],
  });
}

function margin(side: string, space: string): Expansion {
  return (value) => [
    [`margin-${side}`, value],
    ...components(space, RANGE)(value === 'auto' ? '0pt' : value),
    [`${space}.conditionality`, 'retain'],
  ];
}

const keepOf = (name: string): Expansion => components(name, ['within-line', 'within-column', 'within-page']);
const SEPARATIONS = ['inline', 'block'].map((way) => `border-separation.${way}-progression-direction`);
const SURROUNDING = 'ignore-if-surrounding-linefeed';

/** The more general come first, so that the more precise overrule them. */
const SHORTHANDS = new Map<string, Expansion>(
  Object.entries({
    border: border(SIDES),
    'border-width': aroundSides('border-', '-width'),
    'border-style': aroundSides('border-', '-style'),
    'border-color': aroundSides('border-', '-color'),
    ...Object.fromEntries(SIDES.map((side) => [`border-${side}`, border([side])])),
    padding: aroundSides('padding-', ''),
    margin: aroundSides('margin-', ''),
    'space-before': components('space-before', RANGE),
    'space-after': components('space-after', RANGE),
    'margin-top': margin('top', 'space-before'),
    'margin-bottom': margin('bottom', 'space-after'),
    font,
    background,
    'background-position': backgroundPosition,
    'border-spacing': pair(SEPARATIONS[0], SEPARATIONS[1]),
    'border-separation': pair(SEPARATIONS[0], SEPARATIONS[1]),
    size: (value) => (/\d/.test(value) ? pair('page-width', 'page-height')(value) : []),
    'page-break-before': pageBreak('before', 'previous'),
    'page-break-after': pageBreak('after', 'next'),
    'page-break-inside': choice(['keep-together.within-page'], { avoid: ['always'] }),
    'keep-together': keepOf('keep-together'),
    'keep-with-next': keepOf('keep-with-next'),
    'keep-with-previous': keepOf('keep-with-previous'),
    'leader-length': components('leader-length', RANGE),
    position: choice(['absolute-position'], { static: ['auto'], relative: ['auto'] }),
    'white-space': choice(
      ['linefeed-treatment', 'white-space-collapse', 'white-space-treatment', 'wrap-option'],
      {
        normal: ['treat-as-space', 'true', SURROUNDING, 'wrap'],
        nowrap: ['treat-as-space', 'true', SURROUNDING, 'no-wrap'],
        pre: ['preserve', 'false', 'preserve', 'no-wrap'],
        'pre-wrap': ['preserve', 'false', 'preserve', 'wrap'],
        'pre-line': ['preserve', 'true', SURROUNDING, 'wrap'],
      },
    ),
    'vertical-align': choice(
      ['alignment-baseline'],
      {
        middle: ['middle'],
        top: ['before-edge'],
        bottom: ['after-edge'],
        'text-top': ['text-before-edge'],
        'text-bottom': ['text-after-edge'],
      },
      all('baseline-shift'),
    ),
    'xml:lang': (value) => {
      const [language, country = 'none'] = value.split(/[-_]/);
      return [...all('language')(language), ...all('country')(country)];
    },
  }),
);
const RANKS = new Map([...SHORTHANDS.keys()].map((name, index) => [name, index]));

/** What is kept of the ranges that layout does not stretch. */
const SYNONYMS = new Map(
  Object.entries({
    'inline-progression-dimension': 'width',
    'inline-progression-dimension.optimum': 'width',
    'inline-progression-dimension.minimum': 'min-width',
    'inline-progression-dimension.maximum': 'max-width',
    'block-progression-dimension': 'height',
    'block-progression-dimension.optimum': 'height',
    'block-progression-dimension.minimum': 'min-height',
    'block-progression-dimension.maximum': 'max-height',
    'space-start.optimum': 'space-start',
    'space-end.optimum': 'space-end',
    'letter-spacing.optimum': 'letter-spacing',
    'word-spacing.optimum': 'word-spacing',
    'line-height.optimum': 'line-height',
  }),
);

/** The absolute property that corresponds to one that is relative to the writing mode. */
export function absoluteName(name: string, isRightToLeft: boolean): string {
  if (!name.startsWith('border-') && !name.startsWith('padding-')) return SYNONYMS.get(name) ?? name;
  return name
    .replace('.length', '')
    .replace('-before', '-top')
    .replace('-after', '-bottom')
    .replace('-start', isRightToLeft ? '-right' : '-left')
    .replace('-end', isRightToLeft ? '-left' : '-right');
}

/** A property's text, and the attribute that it came from. */
export interface Specified {
  text: string;
  attribute: Setting;
}

export function expand(attributes: Setting[], isRightToLeft: boolean): Map<string, Specified> {
  const rankOf = ([name]: Setting): number => {
    if (RANKS.has(name)) return RANKS.get(name)!;
    if (name.includes('.')) return RANKS.size + 2;
    return absoluteName(name, isRightToLeft) === name ? RANKS.size + 1 : RANKS.size;
  };

  const specified = new Map<string, Specified>();
  for (const attribute of attributes.toSorted((one, other) => rankOf(one) - rankOf(other))) {
    const name = absoluteName(attribute[0], isRightToLeft);
    let settings = SHORTHANDS.get(name)?.(attribute[1]) ?? [[name, attribute[1]]];
    if (name === 'margin') settings = settings.flatMap((one) => SHORTHANDS.get(one[0])?.(one[1]) ?? [one]);
    for (const [property, text] of settings) specified.set(property, { text, attribute });
  }
  return specified;
}
