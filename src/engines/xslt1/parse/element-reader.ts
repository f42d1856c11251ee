import { words } from '../../../runtime/strings.js';
import { clarkName, XSLT_NAMESPACE } from '../../../xml/names.js';
import { isBlank, isXsl, lexicalName, type OutlineElement } from '../../../xml/outline.js';
import { splitQName } from '../../../xml/qname.js';
import { describeSyntaxError, parseXPath } from '../../../xpath1/parse/parser.js';
import { type Expression, walk } from '../../../xpath1/parse/syntax.js';
import { XPathSyntaxError } from '../../../xpath1/parse/tokens.js';
import { invalid } from '../../shared/modules.js';
import { uriOfPrefix } from '../../shared/names.js';
import { builtInFunctions } from '../generate/functions.js';
import type { Diagnostics } from './diagnostics.js';
import type { Origin, Pattern } from './model.js';
import { toPattern } from './patterns.js';
import { splitValueTemplate } from './value-templates.js';
import { attributesOfElement, isLaterFunction, laterAttributes } from './vocabulary.js';

/** What an element takes from those around it. */
export interface Inherited {
  diagnostics: Diagnostics;
  browserRules: boolean;
  /** XSLT 1.0 §2.5. */
  isForwardsCompatible: boolean;
  /** Inside a test of what the processor can do, where anything at all may stand. */
  isGuarded: boolean;
  excludedUris: ReadonlySet<string>;
  extensionUris: ReadonlySet<string>;
}

/** `#all`, `*:local`, `Q{uri}local` or a list of modes. */
const LATER_NAME = /^#|^\*:|^Q\{|\s/;
const TRAILING_BAR = /\|\s*$/;
const GUARD = /(function-available|element-available|system-property)\s*\(/;
const PROCESSOR_TEST = /system-property\s*\(/;
const NODE_SET_EXTENSION = /:node-?set\s*[('"]/;

export function isGuard(expression: string | undefined): boolean {
  return expression !== undefined && GUARD.test(expression);
}

/** Reads the attributes of one stylesheet element, and reports faults at its place. */
export class ElementReader {
  readonly origin: Origin;
  readonly inherited: Inherited;

  constructor(
    readonly element: OutlineElement,
    outer: Inherited,
  ) {
    this.origin = element.origin;
    this.inherited = outer;
    if (isXsl(element)) this.checkAttributes();
    if (PROCESSOR_TEST.test(this.optional('use-when') ?? '')) outer.diagnostics.suitsXslt1 = true;
    const isTop = isXsl(element, 'stylesheet') || isXsl(element, 'transform');
    if (isTop || !isXsl(element)) this.inherited = this.withOwnSettings(isTop ? '' : XSLT_NAMESPACE);
  }

  get name(): string {
    return lexicalName(this.element.name);
  }

  child(element: OutlineElement, changes?: Partial<Inherited>): ElementReader {
    return new ElementReader(
      element,
      changes === undefined ? this.inherited : { ...this.inherited, ...changes },
    );
  }

  /** The children, where text has no meaning. */
  childElements(): OutlineElement[] {
    const text = this.element.children.find((child) => typeof child === 'string' && !isBlank(child));
    if (text !== undefined) this.warn('XTSE0010', `Text directly inside ${this.name} is ignored.`);
    return this.element.children.filter((child) => typeof child !== 'string');
  }

  fail(w3cCode: string, message: string): never {
    throw invalid(this.origin, w3cCode, message);
  }

  warn(w3cCode: string | undefined, message: string): void {
    this.inherited.diagnostics.warn(this.origin, w3cCode, message);
  }

  optional(attribute: string): string | undefined {
    return this.element.attributes.get(attribute)?.value;
  }

  required(attribute: string): string {
    const value = this.optional(attribute);
    if (value !== undefined) return value;
    this.failUnlessLaterXslt('XTSE0010', `${this.name} needs a "${attribute}" attribute.`);
    return '';
  }

  /** Inside a guard the fault is left to show if it is ever reached. */
  failUnlessLaterXslt(w3cCode: string, message: string): void {
    if (!this.inherited.isGuarded)
      this.inherited.diagnostics.failUnlessLaterXslt(this.origin, w3cCode, message);
  }

  flag(attribute: string): boolean | undefined {
    const value = this.optional(attribute)?.trim();
    if (value === 'yes' || value === 'no') return value === 'yes';
    if (value === undefined) return undefined;
    this.inherited.diagnostics.hintsAtLaterXslt = true;
    this.warn('XTSE0020', `The "${attribute}" of ${this.name} is ignored: it must be "yes" or "no".`);
    return undefined;
  }

  uriOf(prefix: string): string | undefined {
    return uriOfPrefix(prefix, this.origin.namespaces);
  }

  /** A QName as `{uri}local`; the default namespace applies only if asked for. */
  expandedName(lexical: string, usesDefault = false): string {
    const parts = splitQName(lexical.trim());
    if (parts === undefined) {
      this.failUnlessLaterXslt('XTSE0020', `"${lexical}" in ${this.name} is not a valid name.`);
      return lexical;
    }
    if (parts.prefix === '') return clarkName((usesDefault && this.uriOf('')) || '', parts.local);
    const uri =
      this.uriOf(parts.prefix) ?? this.fail('XTSE0280', `The prefix of "${lexical}" is not declared.`);
    return clarkName(uri, parts.local);
  }

  /** For where libxslt lets a faulty name pass. It becomes one that equals no valid name. */
  looseName(lexical: string): string {
    const parts = splitQName(lexical.trim());
    if (parts !== undefined && (parts.prefix === '' || this.uriOf(parts.prefix) !== undefined)) {
      return this.expandedName(lexical);
    }
    if (LATER_NAME.test(lexical.trim())) this.inherited.diagnostics.needsLaterXslt = true;
    if (parts === undefined) this.warn('XTSE0020', `"${lexical}" in ${this.name} is not a valid name.`);
    else this.warn('XTSE0280', `The prefix of "${lexical}" is not declared.`);
    return `?${lexical}`;
  }

  mode(): string {
    const value = this.optional('mode');
    return value === undefined ? '' : this.looseName(value);
  }

  optionalName(attribute: string): string | undefined {
    const value = this.optional(attribute);
    return value === undefined ? undefined : this.expandedName(value);
  }

  names(attribute: string, usesDefault = false): string[] {
    return words(this.optional(attribute) ?? '').map((name) => this.expandedName(name, usesDefault));
  }

  expression(attribute: string): Expression {
    return this.parse(this.required(attribute));
  }

  optionalExpression(attribute: string): Expression | undefined {
    return this.optional(attribute) === undefined ? undefined : this.expression(attribute);
  }

  pattern(attribute: string): Pattern {
    const source = this.required(attribute);
    const expression = this.parse(source);
    const pattern = toPattern(expression);
    if (pattern !== undefined) return pattern;
    const isFailure = expression.kind === 'failure';
    // Its undeclared prefix has been warned of, and it can match nothing.
    if (isFailure && expression.w3cCode === 'XPST0081' && isXsl(this.element, 'key')) return [];
    this.failUnlessLaterXslt('XTSE0340', isFailure ? expression.message : `"${source}" is not a pattern.`);
    return [];
  }

  optionalPattern(attribute: string): Pattern | undefined {
    return this.optional(attribute) === undefined ? undefined : this.pattern(attribute);
  }

  valueTemplate(source: string): Expression {
    const parts = splitValueTemplate(source, this);
    const args = parts.map<Expression>(({ text, isExpression }) =>
      isExpression ? this.parse(text) : { kind: 'string', value: text },
    );
    if (args.length > 1) return { kind: 'call', name: 'concat', lexical: 'concat', args };
    return args[0] ?? { kind: 'string', value: '' };
  }

  optionalValueTemplate(attribute: string): Expression | undefined {
    const value = this.optional(attribute);
    return value === undefined ? undefined : this.valueTemplate(value);
  }

  private parse(source: string): Expression {
    const { diagnostics, isForwardsCompatible } = this.inherited;
    const isGuarded = this.inherited.isGuarded || isGuard(source);
    const isTest = source === this.optional('test');
    if (NODE_SET_EXTENSION.test(source) || (isTest && PROCESSOR_TEST.test(source)))
      diagnostics.suitsXslt1 = true;
    if (TRAILING_BAR.test(source)) {
      this.warn('XPST0003', `The "|" at the end of "${source}" is ignored.`);
      source = source.replace(TRAILING_BAR, '');
    }
    try {
      const expression = parseXPath(source, (prefix) => this.uriOf(prefix));
      if (!isGuarded && callsLaterFunction(expression)) diagnostics.needsLaterXslt = true;
      return expression;
    } catch (error) {
      if (!(error instanceof XPathSyntaxError)) throw error;
      const { w3cCode } = error;
      const message = describeSyntaxError(error, source);
      // libxslt looks a prefix up only when it evaluates it, so dead code may hold undeclared ones.
      if (w3cCode === 'XPST0081') this.warn(w3cCode, message);
      else if (!isForwardsCompatible) this.failUnlessLaterXslt(w3cCode, message);
      else if (!isGuarded) {
        diagnostics.needsLaterXslt = true;
        this.warn(w3cCode, message);
      }
      return { kind: 'failure', w3cCode, message };
    }
  }

  private checkAttributes(): void {
    const known = attributesOfElement.get(this.element.name.local);
    if (known === undefined) return;
    for (const { name } of this.element.attributes.values()) {
      if (name.uri !== '' || known.includes(name.local)) continue;
      const isLater = laterAttributes.has(name.local) || name.local.startsWith('_');
      if (isLater && !this.inherited.isGuarded) this.inherited.diagnostics.hintsAtLaterXslt = true;
      this.warn('XTSE0090', `${this.name} has no attribute "${name.local}" in XSLT 1.0; it is ignored.`);
    }
  }

  private withOwnSettings(uri: string): Inherited {
    const outer = this.inherited;
    const version = this.optional(clarkName(uri, 'version'));
    const extensions = this.urisOf(clarkName(uri, 'extension-element-prefixes'));
    const excluded = [...this.urisOf(clarkName(uri, 'exclude-result-prefixes')), ...extensions];
    if (version === undefined && excluded.length === 0) return outer;
    return {
      ...outer,
      isForwardsCompatible: version === undefined ? outer.isForwardsCompatible : Number(version) !== 1,
      excludedUris: new Set([...outer.excludedUris, ...excluded]),
      extensionUris: new Set([...outer.extensionUris, ...extensions]),
    };
  }

  private urisOf(attribute: string): string[] {
    return words(this.optional(attribute) ?? '').flatMap((prefix) => {
      if (prefix === '#all') return [...this.origin.namespaces.values()];
      const uri = this.uriOf(prefix === '#default' ? '' : prefix);
      if (uri === undefined) this.warn('XTSE0808', `The prefix "${prefix}" is listed but not declared.`);
      return uri ?? [];
    });
  }
}

function callsLaterFunction(expression: Expression): boolean {
  let found = false;
  walk(expression, (part) => {
    if (part.kind !== 'call') return;
    const arity = builtInFunctions.get(part.name)?.arity;
    found ||= arity === undefined ? isLaterFunction(part.name) : part.args.length > arity[1];
  });
  return found;
}
