// The links, frames and refreshes of a page, which `build` counts or rewrites.

import { Parser } from 'htmlparser2';
import { ByteView } from '../../server/pages/byte-view.js';
import { decodeText } from '../../xml/decode.js';

/** Not `link`: a feed reader that follows one wants the XML. */
const LINK_ATTRIBUTES = new Map([
  ['a', ['href', 'xlink:href']],
  ['area', ['href']],
  ['frame', ['src']],
  ['iframe', ['src']],
  ['embed', ['src']],
  ['object', ['data']],
  ['form', ['action']],
]);
/** HTML §4.2.5.3: the delay and what else comes before a refresh's URL, that URL, and its closing quote. */
const REFRESH = /^(\s*[\d.]+\s*[;,\s]\s*(?:url\s*=\s*)?(['"]?))(.*?)(\2\s*)$/is;

interface Attribute {
  name: string;
  /** As the view shows it, with its character references. */
  value: string;
  start: number;
  end: number;
}

export interface PageLink {
  reference: string;
  /** Makes the link lead elsewhere in what `PageLinks.bytes` gives. */
  replace(reference: string): void;
}

export class PageLinks {
  readonly links: PageLink[] = [];
  /** The href of the page's base element. */
  base: string | undefined;
  private readonly view: ByteView;
  private readonly text: string;
  private readonly replacements = new Map<Attribute, string>();

  /** Without `charset`, the page's own declaration counts. */
  constructor(
    private readonly original: Buffer,
    isXml: boolean,
    private charset?: string,
  ) {
    this.view = new ByteView(original, charset);
    this.text = this.view.textOf(original);
    let attributes = new Map<string, Attribute>();
    const parser: Parser = new Parser(
      {
        onopentagname: () => (attributes = new Map()),
        onattribute(name, value) {
          const { startIndex: start, endIndex: end } = parser;
          if (!attributes.has(name)) attributes.set(name, { name, value, start, end });
        },
        onopentag: (name) => this.read(name.replace(/^.*:/, ''), attributes),
      },
      { xmlMode: isXml, decodeEntities: false },
    );
    parser.end(this.text);
  }

  /** The page with its links replaced, and all else as it was. */
  get bytes(): Buffer {
    let edited = '';
    let from = 0;
    for (const [{ name, start, end }, value] of this.replacements) {
      // Character references mean the same in every encoding.
      const escaped = value.replace(/[^ -~]|[&<"]/gu, (character) => `&#${character.codePointAt(0)};`);
      edited += `${this.text.slice(from, start)}${name}="${escaped}"`;
      from = end;
    }
    return Buffer.concat([this.view.bytesOf(edited), this.original.subarray(from * this.view.width)]);
  }

  private read(element: string, attributes: Map<string, Attribute>): void {
    const valueOf = (name: string): string | undefined => {
      const value = attributes.get(name)?.value;
      return value === undefined ? undefined : this.decode(value);
    };
    if (element === 'base') this.base ??= valueOf('href');
    if (element === 'meta') {
      const purpose = valueOf('http-equiv')?.toLowerCase();
      const content = valueOf('content') ?? '';
      this.charset ??= valueOf('charset');
      if (purpose === 'content-type') this.charset ??= /charset\s*=\s*['"]?([\w.:-]+)/i.exec(content)?.[1];
      const refresh = purpose === 'refresh' ? REFRESH.exec(content) : null;
      if (refresh) this.add(attributes.get('content')!, refresh[3], refresh[1], refresh[4]);
    }
    const name = LINK_ATTRIBUTES.get(element)?.find((candidate) => attributes.has(candidate));
    if (name !== undefined && !attributes.has('download')) this.add(attributes.get(name)!, valueOf(name)!);
  }

  private add(attribute: Attribute, reference: string, before = '', after = ''): void {
    const replace = (other: string): void => {
      this.replacements.set(attribute, before + other + after);
    };
    this.links.push({ reference, replace });
  }

  private decode(value: string): string {
    const isPlain = this.view.width === 2 || !/[^\0-\x7f]/.test(value);
    return expandReferences(isPlain ? value : this.decodeBytes(this.view.bytesOf(value)));
  }

  private decodeBytes(bytes: Buffer): string {
    try {
      return decodeText({ uri: '', bytes, charset: this.charset }, 'windows-1252');
    } catch {
      // The page is not in the encoding that it names.
      return decodeText({ uri: '', bytes }, 'windows-1252');
    }
  }
}

function expandReferences(value: string): string {
  if (!value.includes('&')) return value;
  let decoded = value;
  new Parser({ onattribute: (_name, text) => (decoded = text) }).end(
    `<a b="${value.replaceAll('"', '&quot;')}">`,
  );
  return decoded;
}
