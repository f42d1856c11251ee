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
/** What a stylesheet puts inside these would end the document's head. */
const VOID_IN_HEAD = words('base link meta');
/** Chromium has a later libxml2 than xsltproc, which knows more elements. */
const LATER_VOID = words('bgsound embed keygen source track wbr');
const LATER_BLOCK = words('bgsound keygen noembed plaintext source track wbr');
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
  /** The local name in lower case, since HTML ignores case. */
  readonly htmlName: string;
  readonly hasVoidName: boolean;
  /** HTML's rules apply only outside any namespace (XSLT 1.0 §16.2). */
  readonly isVoid: boolean;
  /** Whether what a stylesheet puts inside it is left out, as libxslt does for every void element. */
  readonly dropsContent: boolean;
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
  private twin: Tag | undefined = undefined;

  constructor(
    readonly name: QName,
    /** Whether it is written as Chromium wrote it. */
    readonly browserRules = false,
  ) {
    const htmlName = name.local.toLowerCase();
    const plain = name.uri === '';
    this.open = pack(`<${name.lexical}`);
    this.close = pack(`</${name.lexical}>`);
    this.attributeOpen = pack(` ${name.lexical}="`);
    this.htmlName = htmlName;
    this.hasVoidName = VOID.has(htmlName);
    this.isVoid = plain && (this.hasVoidName || (browserRules && LATER_VOID.has(htmlName)));
    this.dropsContent = this.isVoid && (browserRules || VOID_IN_HEAD.has(htmlName));
    this.isBlock = plain && (BLOCK.has(htmlName) || (browserRules && LATER_BLOCK.has(htmlName)));
    this.keepsLines = htmlName.startsWith('p');
    this.isKnownElement = browserRules || BLOCK.has(htmlName) || INLINE.has(htmlName);
    this.holdsRawText = htmlName === 'script' || htmlName === 'style';
    this.isHeadOrMeta = htmlName === 'head' || htmlName === 'meta';
    this.isBooleanAttribute = plain && BOOLEAN_ATTRIBUTES.has(htmlName);
    this.isUriAttribute = plain && URI_ATTRIBUTES.has(htmlName);
  }

  get forBrowser(): Tag {
    this.twin ??= new Tag(this.name, true);
    return this.twin;
  }
}

/** By name id. Ids are reused once the pool is emptied, so an entry counts only if it has the same name. */
const tags: (Tag | undefined)[] = [];

export function tagOf(name: QName): Tag {
  const tag = name.id < tags.length ? tags[name.id] : undefined;
  return tag !== undefined && tag.name === name ? tag : addTag(name);
}

function addTag(name: QName): Tag {
  if (tags.length > names.byId.length) tags.length = 0;
  while (tags.length <= name.id) tags.push(undefined);
  const tag = new Tag(name);
  tags[name.id] = tag;
  return tag;
}
