import { ApplyXsltError, type Place, type Warning } from '../../../errors.js';
import { fail } from '../../../runtime/fail.js';
import { clarkName, XSLT_NAMESPACE } from '../../../xml/names.js';
import type { TreeDocument } from '../../../xml/tree.js';
import { type Value } from '../../../xpath1/runtime/values.js';
import type { RunOptions } from '../../engine.js';
import { callExtension } from '../../extension-functions.js';
import { shortened } from '../../shared/tracing.js';
import { Documents, NodeIds } from './documents.js';
import type { DecimalFormat } from './format-number.js';
import { Keys } from './keys.js';
import type { LinkedProgram } from './program.js';
import { ResultDocuments } from './result-documents.js';

export interface Focus {
  node: number;
  position: number;
  size: number;
  current: number;
}

/** The static context of a call that evaluates a string as XPath. */
export class DynamicSite {
  /** Equal for sites where an expression means the same. */
  readonly key: string;

  constructor(
    readonly baseUri: string,
    readonly namespaces: ReadonlyMap<string, string>,
    readonly localNames: string[],
  ) {
    this.key = JSON.stringify([baseUri, [...namespaces], localNames]);
  }
}

/** Gives nothing if the string is not an expression. */
export type Evaluator = (expression: string, focus: Focus) => Value | undefined;

/** What lasts from one run of a stylesheet to the next. */
export interface RunHost {
  linked: LinkedProgram;
  decimalFormats: ReadonlyMap<string, DecimalFormat>;
  stripSpace(document: TreeDocument): void;
  /** The place in the stylesheet that is now running. */
  currentPlace(): Place;
  evaluate(run: Run, site: DynamicSite, locals: Value[], expression: string, focus: Focus): Value | undefined;
}

/** Looking for competing rules costs time, so only the first matches of a run are checked. */
const CONFLICT_CHECKS = 200;
const MAX_WARNINGS = 100;

function systemProperties(vendor: string, url: string): ReadonlyMap<string, string> {
  const properties = Object.entries({ version: '1.0', vendor, 'vendor-url': url });
  return new Map(properties.map(([local, value]) => [clarkName(XSLT_NAMESPACE, local), value]));
}

const OWN_PROPERTIES = systemProperties('applyxslt', 'urn:applyxslt');
const BROWSER_PROPERTIES = systemProperties('libxslt', 'http://xmlsoft.org/XSLT/');

/** Stylesheets ask for such a function to learn that they run in Internet Explorer, or in Xalan with Java at hand. */
const OF_ANOTHER_VENDOR = /^\{(urn:schemas-microsoft-com:|http:\/\/xml\.apache\.org\/|xalan:)/;

/** The state of one transformation. Most runs need few of its parts, so each is made when first asked for. */
export class Run {
  conflictChecks: number;
  private keyIndexes: Keys | undefined = undefined;
  private loaded: Documents | undefined = undefined;
  private nodeIds: NodeIds | undefined = undefined;
  private resultDocuments: ResultDocuments | undefined = undefined;
  private warned: Set<string> | undefined = undefined;
  private startTime: Date | undefined = undefined;

  constructor(
    readonly host: RunHost,
    private readonly source: TreeDocument,
    private readonly options: RunOptions,
  ) {
    this.conflictChecks =
      options.onWarning !== undefined && options.conflictWarnings !== false ? CONFLICT_CHECKS : 0;
  }

  get root(): number {
    return this.source.root;
  }

  get sortsLikeBrowser(): boolean {
    return this.options.browserRules === true || this.options.sortsLikeBrowser === true;
  }

  get keys(): Keys {
    return (this.keyIndexes ??= new Keys(this.host.linked.keys));
  }

  get documents(): Documents {
    const { host, source, options } = this;
    return (this.loaded ??= new Documents(
      source,
      options,
      (document) => host.stripSpace(document),
      (warning) => this.warn(warning),
    ));
  }

  get ids(): NodeIds {
    return (this.nodeIds ??= new NodeIds());
  }

  get hasPlaceForResults(): boolean {
    return this.options.baseOutputUri !== undefined;
  }

  get results(): ResultDocuments {
    return (this.resultDocuments ??= new ResultDocuments({
      ...this.options,
      onWarning: (warning) => this.warn(warning),
    }));
  }

  /** One moment for the whole run. */
  get now(): Date {
    this.markVolatile();
    return (this.startTime ??= new Date());
  }

  finish(): void {
    this.resultDocuments?.finish();
  }

  callExtension(name: string, args: unknown[]): unknown {
    return callExtension(name, args, this.options);
  }

  markVolatile(): void {
    this.options.onVolatile?.();
  }

  parameter(name: string): Value | undefined {
    const value = this.options.parameters?.get(name);
    if (typeof value !== 'object') return value;
    if ('root' in value) return [value.root];
    const { root } = this;
    const site = new DynamicSite(this.source.facts.uri, new Map(), []);
    const result = this.evaluator(site, [])(value.xpath, { node: root, position: 1, size: 1, current: root });
    if (result !== undefined) return result;
    throw new ApplyXsltError(
      'bad-parameter',
      `The value of the parameter "${name}" is not an XPath 1.0 expression.`,
    );
  }

  undeclaredParameter(name: string): Value | undefined {
    return this.options.bindsUndeclared ? this.parameter(name) : undefined;
  }

  /** XSLT 1.0 §12.4. */
  systemProperty(name: string): string {
    return (this.options.browserRules ? BROWSER_PROPERTIES : OWN_PROPERTIES).get(name) ?? '';
  }

  /** function-available(). */
  admitsTo(name: string, functions: ReadonlySet<string>): boolean {
    return functions.has(name) && !(this.options.browserRules && OF_ANOTHER_VENDOR.test(name));
  }

  decimalFormat(name: string): DecimalFormat {
    return (
      this.host.decimalFormats.get(name) ?? fail('XTDE1280', `There is no decimal format named "${name}".`)
    );
  }

  evaluator(site: DynamicSite, locals: Value[]): Evaluator {
    return (expression, focus) => this.host.evaluate(this, site, locals, expression, focus);
  }

  message(text: string, place: Place, terminates: boolean): void {
    this.options.onMessage?.({ text, ...place });
    if (terminates) fail('XTMM9000', `The stylesheet ended the transformation: ${text.trim()}`);
  }

  warn(warning: Warning): void {
    const message = shortened(warning.message);
    this.warned ??= new Set();
    if (this.warned.has(message) || this.warned.size === MAX_WARNINGS) return;
    this.warned.add(message);

    const place = warning.file === undefined ? this.host.currentPlace() : {};
    this.options.onWarning?.({ ...warning, ...place, message });
  }
}
