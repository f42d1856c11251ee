// Reads back as much of a PDF as these tests need, with nothing but Node. The system tests ask poppler and qpdf.

import { inflateSync } from 'node:zlib';
import iconv from 'iconv-lite';

export interface Text {
  text: string;
  /** In points from the top left corner of the page, to the start of the baseline. */
  x: number;
  y: number;
  font: string;
  size: number;
  color: string;
}

type Matrix = number[];

const OPERATION =
  /\[([^\]]*)\]TJ|((?:-?[\d.]+ )+)(cm|Tm|rg)\b|\/(\w+) ([\d.]+) Tf|\b([qQ])\b|ActualText<feff(\w*)>/g;

const times = ([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix => [
  a * g + b * i,
  a * h + b * j,
  c * g + d * i,
  c * h + d * j,
  e * g + f * i + k,
  e * h + f * j + l,
];
const fromUtf16 = (hex: string): string =>
  Buffer.from(hex.replaceAll(' ', ''), 'hex').swap16().toString('utf16le');
const rounded = (value: number): number => Math.round(value * 100) / 100 + 0;

export class Pdf {
  /** The syntax of each object, with its white space tidied, and its stream if it has one. */
  readonly objects = new Map<number, string>();
  readonly streams = new Map<number, Buffer>();

  private readonly decoders = new Map<number, (hex: string) => string>();

  constructor(bytes: Buffer) {
    const file = bytes.toString('latin1');
    const header = /(\d+) 0 obj\n(.*?)\n(stream|endobj)\n/gs;
    for (let found = header.exec(file); found !== null; found = header.exec(file)) {
      const [, id, dictionary, next] = found;
      this.objects.set(Number(id), dictionary.replaceAll('\n', ' '));
      if (next === 'endobj') continue;

      const length = Number(/\/Length (\d+)/.exec(dictionary)![1]);
      const data = bytes.subarray(header.lastIndex, header.lastIndex + length);
      header.lastIndex += length;
      this.streams.set(Number(id), dictionary.includes('FlateDecode') ? inflateSync(data) : data);
      if (dictionary.includes('/ObjStm')) this.unpack(this.streams.get(Number(id))!.toString('latin1'));
    }
  }

  /** The objects that hold this syntax. */
  with(syntax: string): string[] {
    return [...this.objects.values()].filter((object) => object.includes(syntax));
  }

  /** The numbers of the objects that an entry refers to. */
  referredBy(object: string, key: string): number[] {
    const value = new RegExp(`/${key} (\\[[^\\]]*\\]|\\d+ 0 R)`).exec(object)?.[1] ?? '';
    return [...value.matchAll(/(\d+) 0 R/g)].map(([, id]) => Number(id));
  }

  get pages(): string[] {
    return this.referredBy(this.with('/Type /Pages')[0], 'Kids').map((id) => this.objects.get(id)!);
  }

  contentOf(page: string): string {
    return Buffer.concat(this.referredBy(page, 'Contents').map((id) => this.streams.get(id)!)).toString(
      'latin1',
    );
  }

  /** Each operator that shows text gives one Text. */
  textsOf(page: string): Text[] {
    const height = Number(/MediaBox \[0 0 \S+ ([\d.]+)/.exec(page)![1]);
    const resources = this.objects.get(this.referredBy(page, 'Resources')[0])!;
    const matrices = [[1, 0, 0, -1, 0, height]];
    const state = { x: 0, y: 0, font: '', size: 0, color: '' };
    const texts: Text[] = [];
    let decode = (hex: string): string => hex;
    let actual: string | undefined;

    for (const [, shown, operands, operator, font, size, stack, stand] of this.contentOf(page).matchAll(
      OPERATION,
    )) {
      const numbers = operands?.trim().split(' ').map(Number);
      if (stack === 'q') matrices.unshift(matrices[0]);
      else if (stack === 'Q') matrices.shift();
      else if (stand !== undefined) actual = fromUtf16(stand);
      else if (operator === 'cm') matrices[0] = times(numbers, matrices[0]);
      else if (operator === 'rg') state.color = operands.trim();
      else if (operator === 'Tm') [state.x, state.y] = times(numbers, matrices[0]).slice(4).map(rounded);
      else if (font !== undefined) {
        const [id] = this.referredBy(resources, font);
        Object.assign(state, {
          font: /BaseFont \/(?:\w+\+)?(\S+)/.exec(this.objects.get(id)!)![1],
          size: Number(size),
        });
        decode = this.decoders.get(id) ?? this.decoderOf(id);
        this.decoders.set(id, decode);
      } else {
        const hex = [...shown.matchAll(/<(\w+)>/g)].map(([, codes]) => codes).join('');
        const text = (actual ?? decode(hex)).trim();
        if (text !== '') texts.push({ ...state, text });
        actual = undefined;
      }
    }
    return texts;
  }

  private decoderOf(font: number): (hex: string) => string {
    const [map] = this.referredBy(this.objects.get(font)!, 'ToUnicode');
    if (map === undefined) return (hex) => iconv.decode(Buffer.from(hex, 'hex'), 'windows-1252');
    const ranges = this.streams
      .get(map)!
      .toString()
      .match(/\[[^\]]*\]/g)!;
    const characters = [...ranges.join('').matchAll(/<([^>]*)>/g)].map(([, hex]) => fromUtf16(hex));
    return (hex) => hex.replace(/..../g, (code) => characters[parseInt(code, 16)]);
  }

  private unpack(stream: string): void {
    const start = stream.indexOf('\n') + 1;
    const pairs = stream.slice(0, start).trim().split(' ').map(Number);
    for (let index = 0; index < pairs.length; index += 2) {
      const body = stream.slice(start + pairs[index + 1], start + (pairs[index + 3] ?? Infinity));
      this.objects.set(pairs[index], body.trim().replaceAll('\n', ' '));
    }
  }
}

export function textsIn(bytes: Buffer): Text[][] {
  const pdf = new Pdf(bytes);
  return pdf.pages.map((page) => pdf.textsOf(page));
}
