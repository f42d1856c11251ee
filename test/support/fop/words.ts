// The words of a PDF and their boxes, as poppler reads them.

import { execFileSync } from 'node:child_process';

export interface Word {
  text: string;
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface PageOfWords {
  width: number;
  height: number;
  lines: Word[][];
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const TAG =
  /<page width="([^"]*)" height="([^"]*)"|<line |<word xMin="([^"]*)" yMin="([^"]*)" xMax="([^"]*)" yMax="([^"]*)">([^<]*)/g;

export function pagesOf(pdf: Uint8Array): PageOfWords[] {
  const markup = execFileSync('pdftotext', ['-q', '-bbox-layout', '-', '-'], {
    input: pdf,
    maxBuffer: 2 ** 30,
  });
  const pages: PageOfWords[] = [];
  for (const [tag, width, height, left, top, right, bottom, text] of markup.toString().matchAll(TAG)) {
    if (width !== undefined) pages.push({ width: Number(width), height: Number(height), lines: [] });
    else if (tag === '<line ') pages.at(-1)!.lines.push([]);
    else {
      const plain = text.replace(/&(\w+);/g, (_, name: string) => ENTITIES[name]).normalize('NFKC');
      const box = { left: Number(left), top: Number(top), right: Number(right), bottom: Number(bottom) };
      pages
        .at(-1)!
        .lines.at(-1)!
        .push({ text: plain, ...box });
    }
  }
  return pages;
}

export const wordsIn = (pages: PageOfWords[]): Word[] => pages.flatMap(({ lines }) => lines.flat());
