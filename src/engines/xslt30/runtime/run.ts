import { ApplyXsltError, type Place } from '../../../errors.js';
import { fail, XPathError } from '../../../xdm/errors.js';
import type { Held, Item, QNameValue, Sequence, XdmMap } from '../../../xdm/items.js';
import type { SerializationParameters } from '../../../xdm/serialize/parameters.js';
import { clarkName } from '../../../xml/names.js';
import type { Name } from '../../../xml/outline.js';
import { documentToString } from '../../../xml/serialize/libxslt/document.js';
import { stringValue } from '../../../xml/string-value.js';
import { documentOf, NodeKind, nodes, type TreeDocument } from '../../../xml/tree.js';
import type { XPathOptions } from '../../../xpath31/compile.js';
import type { DecimalSymbols } from '../../../xpath31/decimal-symbols.js';
import { DynamicContext } from '../../../xpath31/dynamic-context.js';
import type { CallSite } from '../../../xpath31/functions/definition.js';
import type { Invocation, ResultOpener } from '../invocation.js';
import { Accumulators } from './accumulators.js';
import { KeyIndexes } from './keys.js';
import type { FunctionFacts, LinkedProgram, Program } from './program.js';
import { Results } from './results.js';

/** The effective values of an xsl:evaluate's attributes and parameters. */
export interface Evaluation {
  text: string;
  item: Item | undefined;
  parameters: [name: string, value: Held][];
  parameterMap: XdmMap | undefined;
  namespaceNode: number | undefined;
  baseUri: string | undefined;
}

export interface ExpressionCompiler {
  evaluate(site: CallSite, evaluation: Evaluation): Sequence;
  evaluateParameter(text: string, run: Run): Sequence;
  /** For function-lookup(), which sees every function. */
  optionsAt(site: CallSite): XPathOptions;
  /** Whether XSLT or the stylesheet has the function; with no arity, any of that name. */
  hasFunction(name: Name, arity: number | undefined): boolean;
}

/** What lasts from one run of a stylesheet to the next. */
export interface RunHost {
  program: Program;
  linked: LinkedProgram;
  functions: ReadonlyMap<string, FunctionFacts>;
  outputs: ReadonlyMap<string, SerializationParameters>;
  decimalFormats: ReadonlyMap<string, Partial<DecimalSymbols>>;
  expressions: ExpressionCompiler;
  stripSpace(document: TreeDocument): void;
  /** fn:transform, which needs the compiler. */
  callTransform(options: XdmMap, site: CallSite): XdmMap;
}

const MAX_WARNINGS = 100;

/** The state of one transformation. */
export class Run extends DynamicContext {
  globalItem: Item | undefined = undefined;
  /** The values of the stylesheet parameters that were supplied, already converted. */
  readonly parameters = new Map<string, Sequence>();
  readonly results: Results;
  readonly accumulators: Accumulators;
  private readonly keys = new Map<string, KeyIndexes>();
  private readonly warned = new Set<string>();

  constructor(
    readonly host: RunHost,
    readonly invocation: Invocation,
    open: ResultOpener,
  ) {
    const { resolver, onVolatile, onMessage, defaultCollection } = invocation;
    const onTrace = (text: string): void => onMessage?.({ text });
    const { decimalFormats, program } = host;
    super({ resolver, onVolatile, onTrace, defaultCollection, decimalFormats, limits: program.limits });
    this.results = new Results(host, invocation, this, open);
    this.accumulators = new Accumulators(host.linked.accumulators);
  }

  get enablesAssertions(): boolean {
    return this.invocation.enablesAssertions ?? this.host.program.enablesAssertions ?? false;
  }

  key(name: string): KeyIndexes {
    const definition =
      this.host.linked.keys.get(name) ?? fail('XTDE1260', `There is no key named "${name}".`);
    if (!this.keys.has(name)) this.keys.set(name, new KeyIndexes(name, definition));
    return this.keys.get(name)!;
  }

  hasFunction(name: Name, arity: number | undefined): boolean {
    const { expressions, program } = this.host;
    return (
      program.extensionNames?.includes(clarkName(name.uri, name.local)) ||
      expressions.hasFunction(name, arity)
    );
  }

  /** Sends the document that xsl:message made. With a `code`, it also ends the transformation. */
  message(root: number, place: Place, code: QNameValue | string | undefined): void {
    const hasMarkup = nodes.type.subarray(root + 1, nodes.end[root]).some((type) => type !== NodeKind.Text);
    this.invocation.onMessageDocument?.(root);
    this.invocation.onMessage?.({
      text: hasMarkup ? documentToString(documentOf(root)) : stringValue(root),
      ...place,
    });
    if (code !== undefined)
      throw new XPathError(code, `The stylesheet ended the transformation: ${stringValue(root).trim()}`, [
        root,
      ]);
  }

  warn(message: string, place: Place, w3cCode?: string): void {
    if (this.warned.has(message) || this.warned.size === MAX_WARNINGS) return;
    this.warned.add(message);
    this.invocation.onWarning?.({ message, w3cCode, ...place });
  }

  protected override prepareDocument(document: TreeDocument): TreeDocument {
    this.host.stripSpace(document);
    return document;
  }
}

/** For a fault in how the run was asked for, rather than in the stylesheet. */
export function badInvocation(w3cCode: string | undefined, message: string, place?: Place): never {
  throw new ApplyXsltError('bad-parameter', message, { ...place, w3cCode });
}

export function missingParameter(name: string, place: Place): never {
  return badInvocation('XTDE0050', `The parameter "${name}" needs a value.`, place);
}
