// The properties that layout reads, XSL 1.1 §7. Each component of a compound property stands for itself here, and
// shorthands.ts reduces everything else to these.

import { BLACK, type Color, TRANSPARENT } from './colors.js';
import { fixedLength, type Length, POINT, WHOLE, ZERO } from './lengths.js';
import * as read from './readers.js';

export interface Definition<T> {
  read: read.Reader<T>;
  initial: T;
  isInherited: boolean;
}

function own<T>(reader: read.Reader<T>, initial: NoInfer<T>): Definition<T> {
  return { read: reader, initial, isInherited: false };
}

function inherited<T>(reader: read.Reader<T>, initial: NoInfer<T>): Definition<T> {
  return { read: reader, initial, isInherited: true };
}

/** One definition under each of several names. */
function each<const Name extends string, T>(names: Name[], definition: T): Record<Name, T> {
  return Object.fromEntries(names.map((name) => [name, definition])) as Record<Name, T>;
}

export const SIDES = ['top', 'right', 'bottom', 'left'] as const;
export type Side = (typeof SIDES)[number];

function onSides<const Start extends string, const End extends string>(
  start: Start,
  end: End,
): `${Start}${Side}${End}`[] {
  return SIDES.map((side) => `${start}${side}${end}` as const);
}

/** From the weakest to the strongest, where collapsed borders meet (CSS 2 §17.6.2). */
export const BORDER_STYLES = [
  'none',
  'inset',
  'groove',
  'outset',
  'ridge',
  'dotted',
  'dashed',
  'solid',
  'double',
  'hidden',
] as const;
export type BorderStyle = (typeof BORDER_STYLES)[number];

export type Alignment = 'start' | 'center' | 'end' | 'justify' | 'left' | 'right';
export type Break = 'auto' | 'column' | 'page' | 'even-page' | 'odd-page';
type Fit = 'auto' | 'scale-to-fit' | 'scale-down-to-fit' | 'scale-up-to-fit';

export const FORCE = Infinity;
/** For a border that has the colour of the text. */
export const CURRENT_COLOR: Color = -2;

const { oneOf, keywords, withKeywords, length, lengthOrAuto, absoluteLength, integerBetween } = read;

const alignment = withKeywords(oneOf<Alignment>('start', 'center', 'end', 'justify', 'left', 'right'), {
  inside: 'start',
  outside: 'end',
});
const precedence = withKeywords(read.number, { force: FORCE });
const isRetained = keywords<boolean>({ retain: true, discard: false });
const spacing = withKeywords(absoluteLength, { normal: 0 });
const count = integerBetween(1, 10_000);
const fit: read.Reader<Length | Fit> = withKeywords(length, {
  auto: 'auto',
  'scale-to-fit': 'scale-to-fit',
  'scale-down-to-fit': 'scale-down-to-fit',
  'scale-up-to-fit': 'scale-up-to-fit',
});
const CENTER: Length = { ...ZERO, share: 0.5 };
const position = withKeywords(length, { left: ZERO, top: ZERO, center: CENTER, right: WHOLE, bottom: WHOLE });
const alignmentPoint = withKeywords(length, {
  ...each(['auto', 'baseline', 'alphabetic', 'ideographic', 'after-edge', 'text-after-edge'], ZERO),
  ...each(['middle', 'central', 'mathematical'], { ...ZERO, share: -0.5 }),
  ...each(['before-edge', 'text-before-edge', 'hanging'], { ...ZERO, share: -1 }),
});

const TEXT = {
  'font-size': inherited(read.fontSize, 12 * POINT),
  'font-family': inherited(read.text, 'sans-serif'),
  'font-weight': inherited(read.fontWeight, 400),
  'font-style': inherited(
    withKeywords(oneOf('normal', 'italic'), { oblique: 'italic', backslant: 'italic' }),
    'normal',
  ),
  color: inherited(read.color, BLACK),
  visibility: inherited(oneOf('visible', 'hidden', 'collapse'), 'visible'),
  'line-height': inherited(read.lineHeight, { ...ZERO, share: 1.2 }),
  'line-stacking-strategy': inherited(oneOf('max-height', 'line-height', 'font-height'), 'max-height'),
  'line-height-shift-adjustment': inherited(oneOf('consider-shifts', 'disregard-shifts'), 'consider-shifts'),
  'letter-spacing': inherited(spacing, 0),
  'word-spacing': inherited(spacing, 0),
  'text-align': inherited(alignment, 'start'),
  'text-align-last': inherited(withKeywords(alignment, { relative: 'relative' }), 'relative'),
  ...each(['text-indent', 'last-line-end-indent'], inherited(length, ZERO)),
  'text-transform': inherited(oneOf('none', 'capitalize', 'uppercase', 'lowercase'), 'none'),
  'text-decoration': own(read.text, ''),
  'wrap-option': inherited(oneOf('wrap', 'no-wrap'), 'wrap'),
  'white-space-collapse': inherited(read.flag, true),
  'white-space-treatment': inherited(
    oneOf(
      'ignore',
      'preserve',
      'ignore-if-before-linefeed',
      'ignore-if-after-linefeed',
      'ignore-if-surrounding-linefeed',
    ),
    'ignore-if-surrounding-linefeed',
  ),
  'linefeed-treatment': inherited(
    oneOf('ignore', 'preserve', 'treat-as-space', 'treat-as-zero-width-space'),
    'treat-as-space',
  ),
  ...each(['language', 'country'], inherited(read.text, 'none')),
  hyphenate: inherited(read.flag, false),
  'hyphenation-character': inherited(read.text, '-'),
  ...each(['hyphenation-push-character-count', 'hyphenation-remain-character-count'], inherited(count, 2)),
  'hyphenation-ladder-count': inherited(withKeywords(count, { 'no-limit': Infinity }), Infinity),
  'writing-mode': inherited(read.text, 'lr-tb'),
  direction: inherited(oneOf('ltr', 'rtl'), 'ltr'),
  'unicode-bidi': own(oneOf('normal', 'embed', 'bidi-override'), 'normal'),
};

const INLINES = {
  'baseline-shift': own(withKeywords(length, { baseline: ZERO, sub: 'sub', super: 'super' }), ZERO),
  'alignment-baseline': own(read.text, 'auto'),
  'alignment-adjust': own(alignmentPoint, ZERO),
  ...each(['space-start', 'space-end'], own(length, ZERO)),
  'leader-pattern': inherited(oneOf('space', 'rule', 'dots', 'use-content'), 'space'),
  'leader-pattern-width': inherited(withKeywords(length, { 'use-font-metrics': ZERO }), ZERO),
  'leader-length.minimum': inherited(length, ZERO),
  'leader-length.optimum': inherited(length, fixedLength(12 * POINT)),
  'leader-length.maximum': inherited(length, WHOLE),
  'rule-style': inherited(oneOf(...BORDER_STYLES), 'solid'),
  'rule-thickness': inherited(read.borderWidth, POINT),
  ...each(['content-width', 'content-height'], own(fit, 'auto')),
  scaling: own(oneOf('uniform', 'non-uniform'), 'uniform'),
};

const BOXES = {
  ...each(onSides('border-', '-width'), own(read.borderWidth, POINT)),
  ...each(onSides('border-', '-style'), own(oneOf(...BORDER_STYLES), 'none')),
  ...each(onSides('border-', '-color'), own(read.color, CURRENT_COLOR)),
  ...each(onSides('border-', '-width.conditionality'), own(isRetained, false)),
  ...each(onSides('padding-', ''), own(length, ZERO)),
  ...each(onSides('padding-', '.conditionality'), own(isRetained, false)),
  ...each(onSides('margin-', ''), own(withKeywords(length, { auto: ZERO }), ZERO)),
  'border-radius': own(absoluteLength, 0),
  ...each(['space-before.minimum', 'space-before.optimum', 'space-before.maximum'], own(length, ZERO)),
  ...each(['space-after.minimum', 'space-after.optimum', 'space-after.maximum'], own(length, ZERO)),
  ...each(['space-before.precedence', 'space-after.precedence'], own(precedence, 0)),
  ...each(['space-before.conditionality', 'space-after.conditionality'], own(isRetained, false)),
  ...each(['start-indent', 'end-indent'], inherited(length, ZERO)),
  'background-color': own(read.color, TRANSPARENT),
  'background-image': own((value) => (value === 'none' ? '' : read.uriIn(value)), '' as string),
  'background-repeat': own(oneOf('repeat', 'repeat-x', 'repeat-y', 'no-repeat'), 'repeat'),
  ...each(['background-position-horizontal', 'background-position-vertical'], own(position, ZERO)),
  ...each(['background-image-width', 'background-image-height'], own(lengthOrAuto, 'auto')),
  ...each(['width', 'height', 'min-height', 'max-width', 'max-height'], own(lengthOrAuto, 'auto')),
  ...each([...SIDES], own(lengthOrAuto, 'auto')),
  'absolute-position': own(oneOf('auto', 'absolute', 'fixed'), 'auto'),
  'reference-orientation': own(integerBetween(-270, 270), 0),
  'display-align': inherited(oneOf('auto', 'before', 'center', 'after'), 'auto'),
  overflow: own(oneOf('auto', 'visible', 'hidden', 'scroll', 'error-if-overflow', 'repeat'), 'auto'),
  float: own(oneOf('none', 'before', 'start', 'end', 'left', 'right', 'inside', 'outside'), 'none'),
  clear: own(read.text, 'none'),
};

const BREAKS = {
  ...each(
    ['break-before', 'break-after'],
    own(oneOf<Break>('auto', 'column', 'page', 'even-page', 'odd-page'), 'auto'),
  ),
  ...each(
    ['keep-together.within-line', 'keep-together.within-column', 'keep-together.within-page'],
    inherited(read.keep, 0),
  ),
  ...each(['keep-with-next.within-column', 'keep-with-next.within-page'], own(read.keep, 0)),
  ...each(['keep-with-previous.within-column', 'keep-with-previous.within-page'], own(read.keep, 0)),
  ...each(['orphans', 'widows'], inherited(count, 2)),
  span: own(oneOf('none', 'all'), 'none'),
};

const TABLES_AND_LISTS = {
  'border-collapse': inherited(
    withKeywords(oneOf('collapse', 'separate'), { 'collapse-with-precedence': 'collapse' }),
    'collapse',
  ),
  ...each(
    ['border-separation.block-progression-direction', 'border-separation.inline-progression-direction'],
    inherited(absoluteLength, 0),
  ),
  'table-layout': own(oneOf('auto', 'fixed'), 'auto'),
  'caption-side': inherited(read.text, 'before'),
  'empty-cells': inherited(oneOf('show', 'hide'), 'show'),
  'column-width': own(lengthOrAuto, 'auto'),
  ...each(['table-omit-header-at-break', 'table-omit-footer-at-break'], own(read.flag, false)),
  'provisional-distance-between-starts': inherited(length, fixedLength(24 * POINT)),
  'provisional-label-separation': inherited(length, fixedLength(6 * POINT)),
};

const PAGES = {
  ...each(['page-width', 'page-height'], own(withKeywords(lengthOrAuto, { indefinite: 'auto' }), 'auto')),
  extent: own(length, ZERO),
  precedence: own(read.flag, false),
  'column-count': own(integerBetween(1, 100), 1),
  'column-gap': own(length, fixedLength(18 * POINT)),
};

export const DEFINITIONS = { ...TEXT, ...INLINES, ...BOXES, ...BREAKS, ...TABLES_AND_LISTS, ...PAGES };

export type Property = keyof typeof DEFINITIONS;
export type Values = { [Name in Property]: (typeof DEFINITIONS)[Name]['initial'] };

export const isProperty = (name: string): name is Property => Object.hasOwn(DEFINITIONS, name);

const wordsOf = (list: string): Set<string> => new Set(list.trim().split(/\s+/));

/** These are read from the element itself. They tend to differ on each, so a style that held them could not be shared. */
export const OWN_ATTRIBUTES = wordsOf(`
  id ref-id src role character internal-destination external-destination show-destination starting-state
  master-name master-reference region-name flow-name maximum-repeats page-position odd-or-even blank-or-not-blank
  initial-page-number force-page-count format letter-value grouping-separator grouping-size
  marker-class-name retrieve-class-name retrieve-position retrieve-boundary
  retrieve-position-within-table retrieve-boundary-within-table
  column-number number-columns-repeated number-columns-spanned number-rows-spanned starts-row ends-row
  index-key ref-index-key index-class merge-sequential-page-numbers content-type source-document
  flow-map-name flow-map-reference flow-name-reference region-name-reference`);

/** Properties of XSL 1.1 that have no effect here. Most have none in FOP either. */
export const IGNORED_PROPERTIES = wordsOf(`
  active-state allowed-height-scale allowed-width-scale auto-restore azimuth background-attachment
  border-after-precedence border-before-precedence border-end-precedence border-start-precedence case-name case-title
  change-bar-class change-bar-color change-bar-offset change-bar-placement change-bar-style change-bar-width clip
  color-profile-name cue cue-after cue-before destination-placement-offset dominant-baseline elevation
  font-selection-strategy font-size-adjust font-stretch font-variant glyph-orientation-horizontal
  glyph-orientation-vertical hyphenation-keep indicate-destination intrinsic-scale-value intrusion-displace
  keep-with-next.within-line keep-with-previous.within-line leader-alignment media-usage merge-pages-across-index-key-references
  merge-ranges-across-index-key-references min-width page-citation-strategy page-number-treatment pause pause-after
  pause-before pitch pitch-range play-during relative-align relative-position rendering-intent richness scale-option
  scaling-method score-spaces script speak speak-header speak-numeral speak-punctuation speech-rate
  stress suppress-at-line-break switch-to target-presentation-context target-processing-context
  target-stylesheet text-altitude text-depth text-shadow treat-as-word-space voice-family volume z-index`);
