// Finds the scripts of a site that need the XSLTProcessor which browsers are withdrawing.

import { readFile } from 'node:fs/promises';
import { Parser } from 'htmlparser2';
import { ByteView } from '../../server/pages/byte-view.js';
import { isPage } from './built-pages.js';
import type { SiteFile } from './offline-site.js';

const USE = /\bXSLTProcessor\b/;
/** A stylesheet may write a script in pieces or as escaped text, so all of it counts. */
const CODE_FILE = /\.([mc]?js|xslt?)$/i;

/** The line of the file's first use, if it has one. A mention in a page's text does not count. */
export async function lineOfProcessorUse({ name, path }: SiteFile): Promise<number | undefined> {
  const isCode = CODE_FILE.test(name);
  if (!isCode && !isPage(name) && !/\.xml$/i.test(name)) return undefined;

  const bytes = await readFile(path).catch(() => Buffer.alloc(0));
  const view = new ByteView(bytes);
  if (!bytes.includes(view.bytesOf('XSLTProcessor'))) return undefined;

  const text = view.textOf(bytes);
  const index = isCode ? text.search(USE) : useInMarkup(text);
  return index < 0 ? undefined : text.slice(0, index).split(/\r\n?|\n/).length;
}

function useInMarkup(text: string): number {
  let index = -1;
  let isInScript = false;
  const look = (code: string): void => {
    if (index < 0 && USE.test(code)) index = text.indexOf('XSLTProcessor', parser.startIndex);
  };
  const parser: Parser = new Parser(
    {
      onopentagname(name) {
        isInScript = /(^|:)script$/.test(name);
      },
      onclosetag() {
        isInScript = false;
      },
      ontext(code) {
        if (isInScript) look(code);
      },
      onattribute(name, value) {
        if (name.startsWith('on') || /^\s*javascript:/i.test(value)) look(value);
      },
    },
    { decodeEntities: false, recognizeCDATA: true },
  );
  parser.end(text);
  return index;
}
