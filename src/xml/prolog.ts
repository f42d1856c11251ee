// A quick look at the start of a document, for its xml-stylesheet instructions and its root element.

import { ApplyXsltError } from '../errors.js';
import { childElements } from './children.js';
import { decodeHeadToUtf8, withKnownEncoding } from './decode.js';
import { defaultXmlLimits, type ParseOptions, type Resource } from './input.js';
import { XSLT_NAMESPACE } from './names.js';
import { DocumentReader } from './reader/document.js';
import { ownText } from './string-value.js';
import { parseStylesheetInstruction, type StylesheetInstruction } from './stylesheet-instruction.js';
import { kindOf, nameOf, NodeKind, nodes, type TreeDocument, withTrees } from './tree.js';

export interface Prolog {
  /** In document order. */
  instructions: StylesheetInstruction[];
  /** The same with those that only Chromium took for XSLT, if there are any. */
  browserInstructions?: StylesheetInstruction[];
  /** Absent if the document is broken before the end of its first tag, or that tag is out of reach. */
  rootElement: { uri: string; local: string } | undefined;
}

/** `readProlog` looks no further into a document than this, in bytes and in names. */
const MAX_PROLOG_BYTES = 1024 * 1024;
const MAX_NAMES = 10_000;

/** Nearly every prolog ends within the first of these. */
const HEAD_LENGTHS = [2048, 32 * 1024, MAX_PROLOG_BYTES];

const HEAD_OPTIONS: ParseOptions = { limits: { ...defaultXmlLimits, maxEntityExpansion: 256 * 1024 } };

/** Returns whether it got past the start tag of the root element. */
function readHead(head: Resource): boolean {
  try {
    // An unknown encoding is a fault, but under the browser's rules the document's instructions still count.
    const readable = withKnownEncoding(head);
    new DocumentReader(head.uri, decodeHeadToUtf8(readable), HEAD_OPTIONS).glanceAtHead(MAX_NAMES);
    return readable === head;
  } catch (error) {
    if (error instanceof ApplyXsltError) return false;
    throw error;
  }
}

/** Of the tree with this root, which may be unfinished. With `hasRootTag` false, its first element is not believed. */
export function prologAt(root: number, hasRootTag = true): Prolog {
  const texts: string[] = [];
  let rootElement: Prolog['rootElement'];
  for (let node = root + 1; node < nodes.count; node++) {
    const { uri, local } = nameOf(node);
    if (kindOf(node) === NodeKind.Instruction && local === 'xml-stylesheet') {
      texts.push(ownText(node));
    } else if (hasRootTag && kindOf(node) === NodeKind.Element) {
      rootElement = { uri, local };
      break;
    }
  }

  const instructions = texts.flatMap((text) => parseStylesheetInstruction(text) ?? []);
  const browserInstructions = texts
    .flatMap((text) => parseStylesheetInstruction(text, true) ?? [])
    .filter(({ href }) => href !== '' || rootElement?.uri === XSLT_NAMESPACE);
  if (browserInstructions.length === instructions.length) return { instructions, rootElement };
  return { instructions, browserInstructions, rootElement };
}

export function rootElementOf({ root }: TreeDocument): Prolog['rootElement'] {
  const [element] = childElements(root);
  return element === undefined ? undefined : nameOf(element);
}

function prologOf(head: Resource): Prolog {
  const root = nodes.count;
  return prologAt(root, readHead(head));
}

/**
 * What the head of a document says about how to transform it. It reads no external DTD, does a bounded amount of
 * work, and never fails: of a broken document it gives what came before the fault, which `parseXml` will report.
 * So without a root element its answer means "unknown", and only a whole parse can tell more.
 */
export function readProlog({ uri, bytes, charset }: Resource): Prolog {
  for (let attempt = 0; ; attempt++) {
    const length = HEAD_LENGTHS[attempt];
    const head = { uri, charset, bytes: bytes.length > length ? bytes.subarray(0, length) : bytes };
    const prolog = withTrees(() => prologOf(head));
    if (prolog.rootElement !== undefined || length >= Math.min(bytes.length, MAX_PROLOG_BYTES)) return prolog;
  }
}
