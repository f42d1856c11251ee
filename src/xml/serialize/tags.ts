import { names, type QName } from '../names.js';
import { pack, type Packed } from './packed.js';

const words = (list: string): Set<string> => new Set(list.split(' '));

// HTML 4.01, with the inline and block classes that decide where libxslt breaks lines.
const VOID = words('area base basefont br col frame hr img input isindex link meta param');
const INLINE = words(
  'a abbr acronym applet b basefont bdo big br button cite code del dfn em embed font i iframe img input ins ' +
    'kbd label map object q s samp script select small span strike strong sub sup textarea tt u var',
);
const BLOCK = words(
  'address area base blockquote body caption center col colgroup dd dir div dl dt fieldset form frame frameset ' +
    'h1 h2 h3 h4 h5 h6 head hr html isindex legend li link menu meta noframes noscript ol optgroup option p ' +
    'param pre style table tbody td tfoot th thead title tr ul',
);
const BOOLEAN_ATTRIBUTES = words(
  'checked compact declare defer disabled ismap multiple nohref noresize noshade nowrap readonly selected',
);
const URI_ATTRIBUTES = words('href src action');

/** What serializers need to know of a name, as an element's and as an attribute's. */
export class Tag {
  /** `<name` */
  readonly open: Packed;
  /** `</name>` */
  readonly close: Packed;
  /** ` name="` */
  readonly attributeOpen: Packed;
  /** The local name in lower case, since HTML's names have none. */
  readonly htmlName: string;
  readonly hasVoidName: boolean;
  /** HTML's rules apply only outside any namespace (XSLT 1.0 §16.2). */
  readonly isVoid: boolean;
  readonly isBlock: boolean;
  /** `p`, `pre` and `param`, inside which no line is broken. */
  readonly keepsLines: boolean;
  readonly isKnownElement: boolean;
  readonly holdsRawText: boolean;
  readonly isHeadOrMeta: boolean;
  readonly isBooleanAttribute: boolean;
  readonly isUriAttribute: boolean;
  /** What Serialization 3.1 makes of the name, once xdm/serialize/html-names.ts has looked. */
  traits = -1;

  constructor(readonly name: QName) {
    const htmlName = name.local.toLowerCase();
    const plain = name.uri === '';
    this.open = pack(`<${name.lexical}`);
    this.close = pack(`</${name.lexical}>`);
    this.attributeOpen = pack(` ${name.lexical}="`);
    this.htmlName = htmlName;
    this.hasVoidName = VOID.has(htmlName);
    this.isVoid = plain && this.hasVoidName;
    this.isBlock = plain && BLOCK.has(htmlName);
    this.keepsLines = htmlName.startsWith('p');
    this.isKnownElement = BLOCK.has(htmlName) || INLINE.has(htmlName);
    this.holdsRawText = htmlName === 'script' || htmlName === 'style';
    this.isHeadOrMeta = htmlName === 'head' || htmlName === 'meta';
    this.isBooleanAttribute = plain && BOOLEAN_ATTRIBUTES.has(htmlName);
    this.isUriAttribute = plain && URI_ATTRIBUTES.has(htmlName);
  }
}

/** By name id. An entry of an earlier generation of the pool is told by its name. */
const tags: (Tag | undefined)[] = [];

export function tagOf(name: QName): Tag {
  const tag = name.id < tags.length ? tags[name.id] : undefined;
  return tag !== undefined && tag.name === name ? tag : addTag(name);
}

function addTag(name: QName): Tag {
  if (tags.length > names.byId.length) tags.length = 0;
  while (tags.length <= name.id) tags.push(undefined);
  return (tags[name.id] = new Tag(name));
}
