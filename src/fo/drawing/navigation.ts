// Links (XSL 1.1 §6.9.2), bookmarks (§6.11) and FOP's named destinations. They are written last, when every id has a page.

import { childElements } from '../../xml/children.js';
import { stringValue } from '../../xml/string-value.js';
import { nameOf } from '../../xml/tree.js';
import { quoted } from '../mistakes.js';
import type { References } from '../pages/references.js';
import { fractionsOf } from '../properties/colors.js';
import { attributeText, FOX_NAMESPACE, type FoObject } from '../properties/objects.js';
import { uriIn } from '../properties/readers.js';
import { type Dictionary, type PdfFile, pdfString, points, type Reference } from './file.js';

const ATTACHED = 'embedded-file:';
/** A reader might run these, and a document's text may come from anyone. */
const SCRIPTS = /^(javascript|vbscript|data):/i;
const PRINTED = 4;

const destinationOf = (object: FoObject): string => uriIn(object.attribute('external-destination') ?? '');

export class Navigation {
  private readonly links: { link: FoObject; annotation: Reference }[] = [];

  /** `attached` has the files of the PDF, by their names. */
  constructor(
    private readonly file: PdfFile,
    private readonly references: References,
    private readonly attached: Map<string, Reference>,
  ) {}

  /** The corners are in PDF's own coordinates. Nothing if the link leads nowhere. */
  addLink(link: FoObject, page: Reference, corners: number[]): Reference | undefined {
    if (!this.leadsSomewhere(link)) return undefined;
    const description = link.attribute('alt-text', FOX_NAMESPACE);
    const annotation = this.file.kit.ref({
      Type: 'Annot',
      Subtype: 'Link',
      Rect: corners.map(points),
      Border: [0, 0, 0],
      F: PRINTED,
      Contents: description && pdfString(description),
    });
    ((page.data.Annots ??= []) as Reference[]).push(annotation);
    this.links.push({ link, annotation });
    return annotation;
  }

  end(root: FoObject): void {
    for (const { link, annotation } of this.links) {
      Object.assign(annotation.data, this.actionOf(link));
      annotation.end();
    }

    const bookmarks = root.childrenNamed('bookmark-tree').flatMap((tree) => tree.childrenNamed('bookmark'));
    if (bookmarks.length > 0) {
      const outlines = this.file.kit.ref({ Type: 'Outlines' });
      outlines.data.Count = this.addBookmarks(bookmarks, outlines);
      outlines.end();
      Object.assign(this.file.catalog, { Outlines: outlines, PageMode: 'UseOutlines' });
    }

    const { Dests } = (this.file.catalog.Names as Reference).data as {
      Dests: { add(name: string, to: unknown): void };
    };
    for (const element of childElements(root.node)) {
      if (nameOf(element).uri !== FOX_NAMESPACE || nameOf(element).local !== 'destination') continue;
      const id = attributeText(element, 'internal-destination') ?? '';
      if (this.references.find(id) !== undefined) Dests.add(id, this.viewOf(id));
    }
  }

  private leadsSomewhere(object: FoObject): boolean {
    const id = object.attribute('internal-destination');
    if (id !== undefined) {
      if (!this.references.has(id)) object.warn(`leads to the id ${quoted(id)}, which nothing has`);
      return this.references.has(id);
    }
    const uri = destinationOf(object);
    if (uri.startsWith(ATTACHED)) return this.attached.has(uri.slice(ATTACHED.length));
    return uri !== '' && !SCRIPTS.test(uri.replace(/[^!-~]/g, ''));
  }

  private actionOf(object: FoObject): Dictionary {
    const id = object.attribute('internal-destination');
    if (id !== undefined) return { Dest: this.viewOf(id) };
    const uri = destinationOf(object);
    if (uri.startsWith(ATTACHED)) {
      // FOP opens the file with a script, which PDF/A forbids and most readers refuse.
      const FS = this.attached.get(uri.slice(ATTACHED.length));
      const blank = this.file.object(
        { Type: 'XObject', Subtype: 'Form', BBox: [0, 0, 1, 1] },
        Buffer.from(' '),
      );
      return object.name === 'bookmark' ? {} : { Subtype: 'FileAttachment', FS, AP: { N: blank } };
    }
    const ascii = uri.replace(/[^!-~]+/g, (text) =>
      Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&'),
    );
    return { A: { S: 'URI', URI: pdfString(ascii) } };
  }

  private viewOf(id: string): unknown[] | undefined {
    const target = this.references.find(id);
    if (target === undefined) return undefined;
    const page = this.file.pageAt(target.page.index);
    const top = (page.data.MediaBox as number[])[3] - points(target.y);
    return [page, 'XYZ', points(target.x), top, null];
  }

  /** Returns how many of them and their descendants show. */
  private addBookmarks(bookmarks: FoObject[], parent: Reference): number {
    const items = bookmarks.map(() => this.file.kit.ref());
    Object.assign(parent.data, { First: items[0], Last: items.at(-1) });
    let shown = items.length;

    bookmarks.forEach((bookmark, index) => {
      const item = items[index];
      const title = bookmark.child('bookmark-title')!;
      const { color, 'font-weight': weight, 'font-style': style } = title.values;
      Object.assign(item.data, this.leadsSomewhere(bookmark) ? this.actionOf(bookmark) : {}, {
        Title: pdfString(stringValue(title.node).replace(/\s+/g, ' ').trim()),
        Parent: parent,
        Prev: items[index - 1],
        Next: items[index + 1],
        C: color > 0 ? fractionsOf(color) : undefined,
        F: (style === 'italic' ? 1 : 0) + (weight > 500 ? 2 : 0) || undefined,
      });

      const inner = bookmark.childrenNamed('bookmark');
      if (inner.length > 0) {
        const count = this.addBookmarks(inner, item);
        const isOpen = bookmark.attribute('starting-state') !== 'hide';
        item.data.Count = isOpen ? count : -count;
        if (isOpen) shown += count;
      }
      item.end();
    });
    return shown;
  }
}
