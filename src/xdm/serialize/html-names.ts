// What the html and xhtml methods know of names (Serialization 3.1 §6, §7 and Appendix D).

import { XHTML_NAMESPACE } from '../../xml/names.js';
import type { Tag } from '../../xml/serialize/tags.js';

/** Bit flags. An element's traits apply only if it counts as HTML, which depends on its namespace and the method. */
export const enum Trait {
  InNoNamespace = 1,
  InXhtml = 2,
  /** XHTML, SVG and MathML, whose prefixes HTML5 cannot have. */
  LosesPrefix = 4,
  VoidInHtml4 = 8,
  VoidInHtml5 = 16,
  Inline = 32,
  Formatted = 64,
  HoldsRawText = 128,
  Head = 256,
  Meta = 512,
  BooleanAttribute = 1024,
  UriAttribute = 2048,
}

export const UNPREFIXED_NAMESPACES = [
  XHTML_NAMESPACE,
  'http://www.w3.org/2000/svg',
  'http://www.w3.org/1998/Math/MathML',
];

const ELEMENTS_OF_URI_ATTRIBUTE = new Map(
  Object.entries({
    action: 'form',
    archive: 'object',
    background: 'body',
    cite: 'blockquote del ins q',
    classid: 'object',
    codebase: 'applet object',
    data: 'object',
    datasrc: 'button div input object select span table textarea',
    for: 'script',
    formaction: 'button input',
    href: 'a area base link',
    icon: 'command',
    longdesc: 'frame iframe img',
    manifest: 'html',
    name: 'a',
    poster: 'video',
    profile: 'head',
    src: 'audio embed frame iframe img input script source track video',
    usemap: 'img input object',
  }).map(([attribute, elements]) => [attribute, new Set(elements.split(' '))]),
);

const ALWAYS_VOID = 'area base br col embed hr img input link meta param';

const NAMES_OF_TRAIT: [Trait, string][] = [
  [Trait.VoidInHtml4, `${ALWAYS_VOID} basefont frame isindex`],
  [Trait.VoidInHtml5, `${ALWAYS_VOID} command keygen source track wbr`],
  [
    Trait.Inline,
    'a abbr acronym applet area audio b basefont bdi bdo big br button canvas cite code data datalist del dfn em ' +
      'embed font i iframe img input ins kbd label map mark math meter noscript object output picture progress q ' +
      'ruby s samp script select small span strike strong sub sup svg template textarea time tt u var video wbr',
  ],
  [Trait.Formatted, 'pre script style textarea title xmp'],
  [Trait.HoldsRawText, 'script style'],
  [Trait.Head, 'head'],
  [Trait.Meta, 'meta'],
  [
    Trait.BooleanAttribute,
    'allowfullscreen async autofocus autoplay checked compact controls declare default defer disabled ' +
      'formnovalidate hidden ismap itemscope loop multiple muted nohref noresize noshade novalidate nowrap open ' +
      'readonly required reversed scoped seamless selected typemustmatch',
  ],
  [Trait.UriAttribute, [...ELEMENTS_OF_URI_ATTRIBUTE.keys()].join(' ')],
];

const traitsByName = new Map<string, number>();
for (const [trait, list] of NAMES_OF_TRAIT) {
  for (const name of list.split(' ')) traitsByName.set(name, (traitsByName.get(name) ?? 0) | trait);
}

export function traitsOf(tag: Tag): number {
  if (tag.traits >= 0) return tag.traits;
  const { uri } = tag.name;
  const namespace = uri === '' ? Trait.InNoNamespace : uri === XHTML_NAMESPACE ? Trait.InXhtml : 0;
  const prefix = UNPREFIXED_NAMESPACES.includes(uri) ? Trait.LosesPrefix : 0;
  tag.traits = (traitsByName.get(tag.htmlName) ?? 0) | namespace | prefix;
  return tag.traits;
}

export function holdsUri(element: Tag, attribute: Tag): boolean {
  return ELEMENTS_OF_URI_ATTRIBUTE.get(attribute.htmlName)!.has(element.htmlName);
}
