// Tags for screen readers: the logical structure of ISO 32000 §14.7 and §14.8. An element is written as soon as a page
// has passed without it.

import { FOX_NAMESPACE, type FoObject } from '../properties/objects.js';
import { type Dictionary, type PdfFile, pdfString, type Reference, Verbatim } from './file.js';

const TYPES = new Map(
  Object.entries({
    root: 'Document',
    'page-sequence': 'Part',
    block: 'P',
    'block-container': 'Div',
    'inline-container': 'Div',
    float: 'Div',
    'footnote-body': 'Note',
    'basic-link': 'Link',
    'external-graphic': 'Figure',
    'instream-foreign-object': 'Figure',
    'list-block': 'L',
    'list-item': 'LI',
    'list-item-label': 'Lbl',
    'list-item-body': 'LBody',
    'table-and-caption': 'Div',
    'table-caption': 'Caption',
    table: 'Table',
    'table-header': 'THead',
    'table-footer': 'TFoot',
    'table-body': 'TBody',
    'table-row': 'TR',
    'table-cell': 'TD',
  }),
);
const ROLES =
  /^(H[1-6]?|P|Art|Sect|Div|BlockQuote|Caption|TOCI?|Index|Quote|Note|Reference|BibEntry|Code|Formula|T[HD])$/;
/** A block that is all of one of these needs no element of its own. */
const HOLDERS = new Set(['table-cell', 'list-item-label', 'list-item-body']);

interface Element {
  object: FoObject;
  reference: Reference;
  parent: Element | undefined;
  /** In PDF's syntax, each with its turn in the order of reading. */
  kids: [turn: number, syntax: string][];
  holdsBlocks: boolean;
  /** The first page with content of its own, and the last with any. */
  page: TaggedPage | undefined;
  lastPage: number;
}

export interface TaggedPage {
  index: number;
  reference: Reference;
  /** The element of each piece of marked content. */
  parents: string[];
}

const syntaxOf = ({ id }: Reference): string => `${id} 0 R`;

function isTagged(object: FoObject): boolean {
  if (object.name !== 'block') return TYPES.has(object.name);
  const parent = object.parent!;
  return !(HOLDERS.has(parent.name) && object.isOnlyChild && object.attribute('role') === undefined);
}

function attributesOf(cell: FoObject, type: string): Dictionary | undefined {
  const [ColSpan, RowSpan] = [cell.count('number-columns-spanned'), cell.count('number-rows-spanned')];
  const Scope = type === 'TH' ? 'Column' : undefined;
  return (ColSpan ?? RowSpan ?? Scope) === undefined ? undefined : { O: 'Table', ColSpan, RowSpan, Scope };
}

export function languageOf({ values: { language, country } }: FoObject): string | undefined {
  if (language === 'none' || !/^[a-z]{2,3}([-_][a-z\d]{1,8})*$/i.test(language)) return undefined;
  return language.replaceAll('_', '-') + (/^[a-z]{2}$/i.test(country) ? `-${country}` : '');
}

export class Structure {
  /** It counts the lines, and is set back for one that is drawn late. */
  turn = 0;
  private readonly root: Reference;
  private readonly open = new Map<number, Element>();
  /** Those that wait for a line with a page number, and so stay open to the end. */
  private readonly held = new Map<number, Element>();
  /** By their keys, the parents of the pages' content and of annotations. */
  private readonly parents: (TaggedPage | Reference)[] = [];
  private document: Element | undefined;

  constructor(private readonly file: PdfFile) {
    this.root = file.kit.ref({ Type: 'StructTreeRoot' });
  }

  startPage(index: number, reference: Reference): TaggedPage {
    const page = { index, reference, parents: [] };
    reference.data.StructParents = this.parents.push(page) - 1;
    return page;
  }

  /** Wraps operators as content of an object. */
  marked(object: FoObject, page: TaggedPage, operators: string): string {
    const element = this.elementOf(object, page.index);
    const id = page.parents.push(syntaxOf(element.reference)) - 1;
    element.page ??= page;
    const kid =
      element.page === page ? String(id) : `<</Type/MCR/Pg ${syntaxOf(page.reference)}/MCID ${id}>>`;
    element.kids.push([this.turn, kid]);
    return `/${TYPES.get(element.object.name)}<</MCID ${id}>>BDC ${operators}EMC\n`;
  }

  addAnnotation(link: FoObject, page: TaggedPage, annotation: Reference): void {
    const element = this.elementOf(link, page.index);
    element.kids.push([
      this.turn,
      `<</Type/OBJR/Pg ${syntaxOf(page.reference)}/Obj ${syntaxOf(annotation)}>>`,
    ]);
    annotation.data.StructParent = this.parents.push(element.reference) - 1;
  }

  /** Gives an object its place in the order of reading, though it has no content yet. */
  reserve(object: FoObject, page: TaggedPage, isHeld: boolean): void {
    let element: Element | undefined = this.elementOf(object, page.index);
    for (; isHeld && element !== undefined && !this.held.has(element.object.node); element = element.parent) {
      this.held.set(element.object.node, element);
      this.open.delete(element.object.node);
    }
  }

  endPage({ index }: TaggedPage): void {
    for (const [node, element] of this.open) {
      if (element.lastPage === index || element.object.name === 'page-sequence' || element === this.document)
        continue;
      this.write(element);
      this.open.delete(node);
    }
  }

  end(): void {
    for (const element of [...this.open.values(), ...this.held.values()]) this.write(element);
    const entries = this.parents.map((parent, key) =>
      'parents' in parent ? `${key}[${parent.parents.join(' ')}]` : `${key} ${syntaxOf(parent)}`,
    );
    const ParentTree = this.file.object({ Nums: new Verbatim(`[${entries.join('\n')}]`) });
    Object.assign(this.root.data, {
      K: this.document?.reference,
      ParentTree,
      ParentTreeNextKey: entries.length,
    });
    // pdfkit ends both.
    Object.assign(this.file.catalog, {
      StructTreeRoot: this.root,
      MarkInfo: this.file.kit.ref({ Marked: true }),
    });
  }

  private elementOf(start: FoObject, pageIndex: number): Element {
    let object = start;
    while (!isTagged(object)) object = object.parent!;
    let element = this.open.get(object.node) ?? this.held.get(object.node);
    if (element?.lastPage === pageIndex) return element;

    // What is set apart from the flow may be on a later page than the block that cites it.
    const isApart =
      object.name === 'footnote-body' || (object.name === 'float' && object.values.float === 'before');
    const outer = isApart ? object.closest('page-sequence') : object.parent;
    const parent = outer && this.elementOf(outer, pageIndex);
    if (element === undefined) {
      const reference = this.file.kit.ref();
      element = {
        object,
        reference,
        parent,
        kids: [],
        holdsBlocks: false,
        page: undefined,
        lastPage: pageIndex,
      };
      this.open.set(object.node, element);
      if (parent === undefined) this.document = element;
      else parent.kids.push([this.turn, syntaxOf(reference)]);
      if (parent !== undefined && !/^(Link|Figure)$/.test(TYPES.get(object.name)!)) parent.holdsBlocks = true;
    }
    element.lastPage = pageIndex;
    return element;
  }

  private write({ object, reference, parent, kids, holdsBlocks, page }: Element): void {
    const role = object.attribute('role');
    let type = TYPES.get(object.name)!;
    if (type === 'P' && holdsBlocks) type = 'Div';
    if (
      type === 'TD' &&
      (object.parent!.parent!.name === 'table-header' || object.parent!.name === 'table-header')
    ) {
      type = 'TH';
    }
    if (role !== undefined && ROLES.test(role)) type = role;

    const inOrder = kids.sort(([one], [other]) => one - other);
    const description = object.attribute('alt-text', FOX_NAMESPACE);
    const language =
      parent?.object.values.language === object.values.language ? undefined : languageOf(object);
    reference.data = {
      S: type,
      P: parent?.reference ?? this.root,
      Pg: page?.reference,
      K: new Verbatim(`[${inOrder.map(([, syntax]) => syntax).join(' ')}]`),
      A: object.name === 'table-cell' ? attributesOf(object, type) : undefined,
      Alt: description && pdfString(description),
      Lang: language && pdfString(language),
    };
    reference.end();
  }
}
