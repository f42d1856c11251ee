// Follows xsl:include and xsl:import in stylesheet tree order (XSLT 3.0 §3.11), which static variables depend on.

import { isBlank, isXsl, lexicalName, type OutlineElement } from '../../../xml/outline.js';
import {
  asFullStylesheet,
  invalid,
  type ModuleReading,
  Modules,
  readPrincipalModule,
  XSL_VERSION,
} from '../../shared/modules.js';
import { Declined } from '../declined.js';
import { faultAt, isForwardsCompatible, outermostContext } from './context.js';
import { gatherDeclarations } from './declarations.js';
import { ElementReader } from './elements.js';
import type { DeclarationKind, Declared, Rank, StylesheetModel, TopElement, Xsl } from './model.js';
import type { Level, StaticVariables } from './statics.js';
import { declarations, elementRules } from './vocabulary/index.js';

interface Module {
  uri: string;
  top: OutlineElement;
}

type Declaration = Xsl<DeclarationKind>;

/** A module together with those that it includes. */
interface StylesheetLevel extends Level {
  declarations: Declaration[];
  imports: Xsl<'import'>[];
  ranks: Rank[];
}

const OPTIONAL_FEATURES = new Map([
  ['import-schema', { name: 'schema awareness (xsl:import-schema)', w3cCode: 'XTSE1650' }],
  ['use-package', { name: 'xsl:use-package', w3cCode: 'XTSE3000' }],
]);

export function readStylesheet(
  uri: string,
  reading: ModuleReading,
  statics: StaticVariables,
): StylesheetModel {
  const reader = new StylesheetReader(reading, statics);
  const top = reader.readLevel({ uri, top: readPrincipalModule(uri, reading) }, []);
  return gatherDeclarations(top, reader.declared, reading.context);
}

class StylesheetReader {
  private readonly levels = new Map<string, StylesheetLevel>();

  private readonly modules: Modules;
  private readonly elements: ElementReader;
  private nextPrecedence = 0;
  private inputTypeAnnotations: string | undefined;

  constructor(
    reading: ModuleReading,
    private readonly statics: StaticVariables,
  ) {
    this.modules = new Modules(reading);
    this.elements = new ElementReader((expression, context, use) =>
      statics.evaluate(expression, context, use),
    );
  }

  /** By rising precedence, and then in declaration order. */
  get declared(): Declared[] {
    const highest = ({ ranks }: StylesheetLevel): Rank => ranks.at(-1)!;
    return [...this.levels.values()]
      .sort((left, right) => highest(left).precedence - highest(right).precedence)
      .flatMap((level) =>
        level.declarations.map((each) => Object.assign(each, highest(level), { ranks: level.ranks })),
      );
  }

  readLevel(module: Module, ancestors: string[]): TopElement {
    const lowestImported = this.nextPrecedence;
    const level: StylesheetLevel = { isOpen: true, declarations: [], imports: [], ranks: [] };
    const top = this.readModule(module, ancestors, level);
    level.isOpen = false;
    level.ranks.push({ precedence: this.nextPrecedence++, lowestImported });
    this.levels.set(module.uri, level);
    return top;
  }

  /** A module that has been imported before only gains a rank, and so do those that it imports. */
  private follow({ href, context }: Xsl<'import'>, ancestors: string[]): void {
    const module = this.modules.load(href, context, ancestors, 'XTSE0210');
    const known = this.levels.get(module.uri);
    if (known === undefined) {
      this.readLevel(module, ancestors);
      return;
    }

    const lowestImported = this.nextPrecedence;
    for (const imported of known.imports) this.follow(imported, [...ancestors, module.uri]);
    known.ranks.push({ precedence: this.nextPrecedence++, lowestImported });
  }

  private readModule(module: Module, ancestors: string[], level: StylesheetLevel): TopElement {
    const { elements } = this;
    const element = topElementOf(module.top, ancestors.length === 0);
    const prepared = elements.prepareUseWhen(element, outermostContext(element.origin));
    const isExcluded = elements.isExcluded(prepared);
    const top = elements.readAttributes(
      elements.prepareRest(prepared),
      element.name.local as TopElement['kind'],
    );
    if (!prepared.attributes.has('version'))
      throw faultAt(top, 'XTSE0010', `xsl:${top.kind} needs a "version" attribute.`);
    this.checkAnnotations(top);

    const path = [...ancestors, module.uri];
    for (const child of isExcluded ? [] : element.children) {
      if (typeof child === 'string') {
        if (!isBlank(child))
          throw faultAt(top, 'XTSE0120', `Text is not allowed directly inside xsl:${top.kind}.`);
        continue;
      }
      const declaration = this.readDeclaration(child, top);
      if (declaration === undefined) continue;
      const { context } = declaration;
      if (declaration.kind === 'param' && declaration.tunnel)
        throw faultAt(declaration, 'XTSE0020', 'A global parameter cannot be a tunnel parameter.');
      if (declaration.kind === 'import') {
        level.imports.push(declaration);
        this.follow(declaration, path);
      } else if (declaration.kind === 'include') {
        this.readModule(this.modules.load(declaration.href, context, path, 'XTSE0180'), path, level);
      } else {
        const isStatic = 'static' in declaration && declaration.static;
        level.declarations.push(isStatic ? this.statics.declare(declaration, level) : declaration);
      }
    }
    return top;
  }

  private readDeclaration(element: OutlineElement, top: TopElement): Declaration | undefined {
    const { uri, local } = element.name;
    if (uri !== '' && !isXsl(element)) return undefined;
    if (
      uri !== '' &&
      !elementRules.has(local) &&
      isForwardsCompatible(top.context) &&
      !element.attributes.has('version') &&
      !OPTIONAL_FEATURES.has(local)
    )
      return undefined;

    const prepared = this.elements.prepare(element, top.context);
    if (prepared === undefined) return undefined;
    const { context } = prepared;
    if (uri === '') throw invalid(context, 'XTSE0130', `The top-level element ${local} needs a namespace.`);
    const feature = OPTIONAL_FEATURES.get(local);
    if (feature !== undefined) throw new Declined(feature.name, context.place, feature.w3cCode);
    if (Object.hasOwn(declarations, local) && (local !== 'expose' || top.kind === 'package'))
      return this.elements.read(prepared, local as DeclarationKind);
    if (isForwardsCompatible(context)) return undefined;
    const fault = elementRules.has(local)
      ? 'is not allowed at the top level'
      : 'is not an element of XSLT 3.0';
    throw invalid(context, 'XTSE0010', `${lexicalName(element.name)} ${fault}.`);
  }

  private checkAnnotations(top: TopElement): void {
    const value = top['input-type-annotations'] ?? 'unspecified';
    if (value === 'unspecified') return;
    this.inputTypeAnnotations ??= value;
    if (value !== this.inputTypeAnnotations)
      throw faultAt(top, 'XTSE0265', 'The modules disagree about input-type-annotations.');
  }
}

function topElementOf(top: OutlineElement, isPrincipal: boolean): OutlineElement {
  if (isPrincipal && isXsl(top, 'package')) return top;
  const isStylesheet = isXsl(top, 'stylesheet') || isXsl(top, 'transform');
  const isSimplified = !isXsl(top) && top.attributes.has(XSL_VERSION);
  if (!isStylesheet && !isSimplified && (!isPrincipal || isXsl(top as OutlineElement))) {
    const message = `This is not a stylesheet module: its top element is ${lexicalName((top as OutlineElement).name)}.`;
    throw invalid((top as OutlineElement).origin, isPrincipal ? 'XTSE0010' : 'XTSE0165', message);
  }
  const full = asFullStylesheet(top);
  if (isSimplified)
    full.attributes.set('version', {
      name: { prefix: '', local: 'version', uri: '' },
      value: top.attributes.get(XSL_VERSION)!.value,
    });
  return full;
}
