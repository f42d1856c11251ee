// Checks the structure of the whole document (XSL 1.1 §6) before any of the PDF is written. It refuses what FOP refuses
// even when it is lenient.

import { childElements } from '../../xml/children.js';
import { FO_NAMESPACE } from '../../xml/names.js';
import { nameOf } from '../../xml/tree.js';
import { FoMistake, quoted, type Warnings } from '../mistakes.js';
import { attributeText, NEUTRAL, objectName } from './objects.js';

/** Layout calls itself for each level. */
const MAX_DEPTH = 400;

const BLOCKS = 'block block-container table table-and-caption list-block';
const INLINES = `bidi-override character external-graphic instream-foreign-object inline inline-container leader page-number
  page-number-citation page-number-citation-last scaling-value-citation basic-link index-page-citation-list`;
const CHANGE_BARS = 'change-bar-begin change-bar-end';
const ANYWHERE = `${[...NEUTRAL].join(' ')} marker float footnote index-range-begin index-range-end ${CHANGE_BARS}`;
const BLOCK_CONTENT = `${BLOCKS} ${ANYWHERE}`;
const MIXED_CONTENT = `${BLOCK_CONTENT} ${INLINES} initial-property-set`;
const ANY_BLOCK = BLOCK_CONTENT.split(/\s+/).join('|');
const IN_TABLES = `marker wrapper retrieve-table-marker ${CHANGE_BARS}`;
const ROWS = `table-row table-cell ${IN_TABLES}`;
const ANY_CONTENT = `${MIXED_CONTENT} ${ROWS} list-item multi-property-set`;

/** For several parents: what they may hold, and what they must. */
const MODELS: [parents: string, allowed: string, required?: string][] = [
  [
    'root',
    'layout-master-set declarations bookmark-tree page-sequence page-sequence-wrapper',
    'layout-master-set page-sequence|page-sequence-wrapper',
  ],
  ['layout-master-set', 'simple-page-master page-sequence-master flow-map', 'simple-page-master'],
  ['simple-page-master', 'region-body region-before region-after region-start region-end', 'region-body'],
  [
    'page-sequence-master',
    'single-page-master-reference repeatable-page-master-reference repeatable-page-master-alternatives',
    'single-page-master-reference|repeatable-page-master-reference|repeatable-page-master-alternatives',
  ],
  [
    'repeatable-page-master-alternatives',
    'conditional-page-master-reference',
    'conditional-page-master-reference',
  ],
  ['declarations', 'color-profile'],
  ['bookmark-tree', 'bookmark'],
  ['bookmark', 'bookmark-title bookmark', 'bookmark-title'],
  ['page-sequence-wrapper', 'page-sequence page-sequence-wrapper'],
  ['page-sequence', 'title folio-prefix folio-suffix static-content flow', 'flow'],
  ['static-content inline-container table-cell table-caption', BLOCK_CONTENT],
  ['flow block-container', BLOCK_CONTENT, ANY_BLOCK],
  ['list-item-label list-item-body footnote-body float', BLOCK_CONTENT],
  ['block inline basic-link bidi-override leader title folio-prefix folio-suffix', MIXED_CONTENT],
  ['wrapper marker multi-switch multi-case multi-toggle multi-properties', ANY_CONTENT],
  ['table-and-caption', 'marker table-caption table', 'table'],
  ['table', `table-column table-header table-footer table-body ${IN_TABLES}`],
  ['table-header table-footer table-body', ROWS],
  ['table-row', `table-cell ${IN_TABLES}`, 'table-cell|wrapper|retrieve-table-marker'],
  ['list-block', `marker wrapper list-item ${CHANGE_BARS}`, 'list-item|wrapper'],
  ['list-item', `marker list-item-label list-item-body ${CHANGE_BARS}`, 'list-item-label list-item-body'],
  ['footnote', 'inline footnote-body', 'inline footnote-body'],
];

/** What these hold is not checked. */
const OPAQUE = new Set(['flow-map', 'index-page-citation-list']);

const HOLDERS_OF_EXTENSIONS = new Set(['root', 'declarations', 'instream-foreign-object']);

const wordsOf = (list = ''): string[] => list.split(/\s+/).filter(Boolean);
const MODEL_OF = new Map(
  MODELS.flatMap(([parents, allowed, required]) => {
    const model = {
      allowed: new Set(wordsOf(allowed)),
      required: wordsOf(required).map((one) => one.split('|')),
    };
    return wordsOf(parents).map((parent) => [parent, model] as const);
  }),
);
const KNOWN = new Set(MODELS.flatMap(([, allowed]) => wordsOf(allowed)));

const REQUIRED_PROPERTIES = new Map(
  Object.entries({
    'simple-page-master': 'master-name',
    'page-sequence-master': 'master-name',
    'page-sequence': 'master-reference',
    'single-page-master-reference': 'master-reference',
    'repeatable-page-master-reference': 'master-reference',
    'conditional-page-master-reference': 'master-reference',
    flow: 'flow-name',
    'static-content': 'flow-name',
    marker: 'marker-class-name',
    'retrieve-marker': 'retrieve-class-name',
    'retrieve-table-marker': 'retrieve-class-name',
    'page-number-citation': 'ref-id',
    'page-number-citation-last': 'ref-id',
  }),
);

class Validator {
  readonly ids = new Set<string>();

  constructor(private readonly warnings: Warnings) {}

  /** Among rows, cells and items, a wrapper may hold only what its parent may. */
  check(element: number, depth: number, outer?: Set<string>): void {
    const local = objectName(element)!;
    if (depth > MAX_DEPTH) throw new FoMistake(element, `is nested more than ${MAX_DEPTH} levels deep`);
    this.checkProperties(element, local);
    if (OPAQUE.has(local)) return;

    const model = MODEL_OF.get(local);
    const allowed = local === 'wrapper' && !outer!.has('block') ? outer : model?.allowed;
    const children = childElements(element).filter((child) =>
      this.isObject(child, allowed?.has('wrapper') === true, local),
    );
    for (const child of children) {
      const name = objectName(child)!;
      if (!KNOWN.has(name)) throw new FoMistake(child, 'is no element of XSL-FO');
      if (!allowed?.has(name)) throw new FoMistake(child, `may not be a child of ${nameOf(element).lexical}`);
      this.check(child, depth + 1, allowed);
    }
    for (const choices of model?.required ?? []) {
      if (children.some((child) => choices.includes(objectName(child)!))) continue;
      throw new FoMistake(element, `needs a child, such as fo:${choices[0]}`);
    }
  }

  private isObject(element: number, mayHoldWrapper: boolean, parent: string): boolean {
    const { uri, lexical } = nameOf(element);
    if (uri === FO_NAMESPACE) return true;
    if (HOLDERS_OF_EXTENSIONS.has(parent)) return false;
    const isKept = mayHoldWrapper && objectName(element) !== undefined;
    const outcome = isKept ? 'only what it holds is shown' : 'it is left out with all that it holds';
    this.warnings.about(element, `is no element of XSL-FO, so ${outcome}`, lexical);
    return isKept;
  }

  private checkProperties(element: number, local: string): void {
    const required = REQUIRED_PROPERTIES.get(local);
    if (required !== undefined && !attributeText(element, required)?.trim()) {
      throw new FoMistake(element, `needs the property ${required}`, required);
    }

    const has = (name: string): boolean => attributeText(element, name) !== undefined;
    if (local === 'basic-link' && !has('internal-destination') && !has('external-destination')) {
      throw new FoMistake(element, 'needs the property internal-destination or external-destination');
    }

    const id = attributeText(element, 'id')?.trim();
    if (!id) return;
    if (this.ids.has(id))
      this.warnings.about(element, `repeats the id ${quoted(id)}, so links go to the first`, 'id');
    this.ids.add(id);
  }
}

/** Returns the ids that the document has. */
export function validate(root: number, warnings: Warnings): Set<string> {
  const { local, uri } = nameOf(root);
  if (local !== 'root' || uri !== FO_NAMESPACE) {
    throw new FoMistake(
      root,
      `cannot be formatted: XSL-FO starts with fo:root, in the namespace ${FO_NAMESPACE}`,
    );
  }
  const validator = new Validator(warnings);
  validator.check(root, 0);
  return validator.ids;
}
