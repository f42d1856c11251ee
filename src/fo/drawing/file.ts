// The PDF file. pdfkit writes its objects, and embeds fonts, images and attachments. The pages are our own objects,
// since pdfkit's cannot wait for a page number. So this file names the parts of pdfkit that it does not document.

import { createHash } from 'node:crypto';
import type { Font, Subset } from 'fontkit';
import { CHUNK_BYTES } from '../../xml/serialize/output.js';
import { library } from '../libraries.js';
import { POINT } from '../properties/lengths.js';

/** A JavaScript string becomes a PDF name. */
export type Dictionary = Record<string, unknown>;

export interface Reference {
  id: number;
  data: Dictionary;
  compress: boolean;
  end(stream?: Uint8Array): void;
}

export interface KitFont {
  id: string;
  ref(): Reference;
  /** These three are an embedded font's, by the numbers of the glyphs in its subset. */
  subset: Subset;
  widths: number[];
  unicode: number[][];
}

export interface KitImage {
  obj: Reference | null;

  image?: { bits: number; width: number; height: number; decodePixelsSync(): Uint8Array };
  embed(document: Kit): void;
}

export interface Kit {
  info: Dictionary;
  page: unknown;
  _root: Reference;
  _font: KitFont;
  _id: Uint8Array;
  _ctm: number[];
  _waiting: number;
  ref(data?: Dictionary): Reference;
  font(source: string | Font): Kit;
  registerFont(name: string, source: string | Font): Kit;
  openImage(bytes: Uint8Array): KitImage;
  file(bytes: Uint8Array, options: Dictionary): Reference;
  endMetadata(): void;
  read(): Buffer;
  push(chunk: Uint8Array | null): boolean;
  end(): void;
}

const pdfkit = library<new (options: Dictionary) => Kit>('pdfkit');

/** pdfkit makes a PDF string of a String object. */
export const pdfString = (text: string): object => new String(text);

/** PDF syntax that is written as it is. */
export class Verbatim {
  constructor(private readonly syntax: string) {}

  get [Symbol.toStringTag](): string {
    return 'Verbatim';
  }

  toString(): string {
    return this.syntax;
  }
}

/** Millipoints as points. */
export const points = (length: number): number => Math.round(length) / POINT;

export class PdfFile {
  readonly kit: Kit;
  /** All pages share one dictionary of resources. */
  readonly resources = { Font: {} as Dictionary, XObject: {} as Dictionary };
  private readonly resourcesReference: Reference;
  private readonly pages: Reference[] = [];
  private readonly digest = createHash('md5');
  private chunks: Uint8Array[] = [];
  private buffered = 0;

  constructor(
    readonly isArchival: boolean,
    private readonly write: (bytes: Uint8Array) => void,
  ) {
    const subset = isArchival ? 'PDF/A-3b' : undefined;
    this.kit = new (pdfkit())({
      pdfVersion: '1.7',
      autoFirstPage: false,
      font: null,
      objectStreams: true,
      subset,
    });
    // pdfkit is a stream, which would hold everything until the event loop runs.
    this.add(this.kit.read());
    this.kit.push = (chunk) => this.add(chunk);
    // Its own metadata has the time of day.
    this.kit.info = {};
    this.kit.endMetadata = () => {};
    this.resourcesReference = this.kit.ref(this.resources);
  }

  get catalog(): Dictionary {
    return this.kit._root.data;
  }

  /** Writes an object at once. */
  object(data: Dictionary, stream?: Uint8Array): Reference {
    const reference = this.kit.ref(data);
    reference.end(stream);
    return reference;
  }

  /** Its dictionary can be added to until the end. */
  addPage(width: number, height: number): Reference {
    const tree = this.catalog.Pages as Reference;
    const page = this.kit.ref({
      Type: 'Page',
      Parent: tree,
      MediaBox: [0, 0, points(width), points(height)],
      Resources: this.resourcesReference,
      Tabs: 'S',
    });
    this.pages.push(page);
    tree.data.Kids = this.pages;
    tree.data.Count = this.pages.length;
    return page;
  }

  pageAt(index: number): Reference {
    return this.pages[index];
  }

  end(): void {
    for (const page of this.pages) page.end();
    this.resourcesReference.end();
    this.flush();
    this.kit._id = this.digest.copy().digest();
    this.kit.end();
    if (this.kit._waiting > 0) throw new Error('An object of the PDF was never finished.');
    this.flush();
  }

  private add(chunk: Uint8Array | null): boolean {
    if (chunk === null) return true;
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    if (this.buffered >= CHUNK_BYTES) this.flush();
    return true;
  }

  private flush(): void {
    if (this.buffered === 0) return;
    const bytes = Buffer.concat(this.chunks);
    this.chunks = [];
    this.buffered = 0;
    this.digest.update(bytes);
    this.write(bytes);
  }
}
