// Merges top-level elements into the model. They arrive in order of rising precedence, so the later one wins.

import { defaultSymbols } from '../../../runtime/numerals.js';
import { words } from '../../../runtime/strings.js';
import { XSLT_NAMESPACE } from '../../../xml/names.js';
import { isXsl } from '../../../xml/outline.js';
import { stringToNumber } from '../../../xpath1/runtime/values.js';
import type { SpaceRule } from '../../shared/strip-space.js';
import type { DecimalSymbols } from '../runtime/format-number.js';
import type { ElementReader } from './element-reader.js';
import { readBinding, readBody, readRoutine } from './instructions.js';
import type { StylesheetModel, Template } from './model.js';
import { readOutput } from './output.js';
import { FUNCTIONS_NAMESPACE, laterElements } from './vocabulary.js';

export type Rank = Pick<Template, 'precedence' | 'imported'>;

function append<T>(lists: Map<string, T[]>, name: string, item: T): void {
  lists.set(name, [...(lists.get(name) ?? []), item]);
}

export class Declarations {
  readonly model: StylesheetModel = {
    templates: [],
    namedTemplates: new Map(),
    functions: new Map(),
    globals: new Map(),
    keys: new Map(),
    attributeSets: new Map(),
    decimalFormats: new Map(),
    aliases: new Map(),
    spaceRules: [],
    output: {},
  };
  /** The precedence at which each thing that may be declared only once has been. */
  private readonly declaredAt = new Map<string, number>();

  add(reader: ElementReader, rank: Rank): void {
    const { uri, local } = reader.element.name;
    if (uri === XSLT_NAMESPACE) this.addXsl(reader, rank);
    else if (uri === '')
      reader.warn('XTSE0130', `The top-level element ${local} has no namespace; it is ignored.`);
    else if (uri === FUNCTIONS_NAMESPACE && local === 'function') {
      const name = reader.expandedName(reader.required('name'));
      const label = `function ${reader.required('name')}()`;
      this.model.functions.set(name, { origin: reader.origin, label, ...readRoutine(reader) });
    }
  }

  private addXsl(reader: ElementReader, rank: Rank): void {
    const { model } = this;
    const { origin } = reader;
    const { local } = reader.element.name;
    const name = (): string => reader.expandedName(reader.required('name'));
    switch (local) {
      case 'template':
        return this.addTemplate(reader, rank);
      case 'variable':
      case 'param': {
        const binding = readBinding(reader);
        if (this.isRepeated(`variable ${binding.name}`, rank)) {
          const fault = `The global variable "${reader.required('name')}" is declared twice`;
          // Modules that are included together often declare the same parameter, and libxslt lets them.
          if (local === 'variable' && !model.globals.get(binding.name)!.isParameter)
            reader.fail('XTSE0630', `${fault}.`);
          return reader.warn('XTSE0630', `${fault}; the first is used.`);
        }
        model.globals.set(binding.name, { ...binding, isParameter: local === 'param' });
        return;
      }
      case 'key':
        return append(model.keys, reader.looseName(reader.required('name')), {
          origin,
          match: reader.pattern('match'),
          use: reader.expression('use'),
        });
      case 'attribute-set': {
        const body = readBody(
          reader,
          reader.childElements().filter((child) => isXsl(child, 'attribute')),
        );
        return append(model.attributeSets, name(), {
          origin,
          attributeSets: reader.names('use-attribute-sets'),
          body,
        });
      }
      case 'output':
        return this.addOutput(reader, rank);
      case 'decimal-format':
        return this.addDecimalFormat(reader);
      case 'namespace-alias': {
        const [from, to] = [aliased(reader, 'stylesheet-prefix'), aliased(reader, 'result-prefix')];
        if (from !== undefined && to !== undefined) model.aliases.set(from.uri, to);
        return;
      }
      case 'strip-space':
      case 'preserve-space':
        for (const test of words(reader.required('elements'))) {
          model.spaceRules.push({
            ...spaceTest(reader, test),
            precedence: rank.precedence,
            strips: local === 'strip-space',
          });
        }
        return;
    }
    const message = `${reader.name} is not allowed at the top level of an XSLT 1.0 stylesheet.`;
    if (reader.inherited.isForwardsCompatible)
      reader.inherited.diagnostics.needsLaterXslt ||= laterElements.has(local);
    else if (laterElements.has(local)) reader.failUnlessLaterXslt('XTSE0010', message);
    else reader.fail('XTSE0010', message);
  }

  private isRepeated(what: string, { precedence }: Rank): boolean {
    const isRepeated = this.declaredAt.get(what) === precedence;
    this.declaredAt.set(what, precedence);
    return isRepeated;
  }

  private addTemplate(reader: ElementReader, rank: Rank): void {
    const name = reader.optionalName('name');
    const match = reader.optionalPattern('match');
    if (name === undefined && match === undefined)
      reader.fail('XTSE0500', 'xsl:template needs a "match" or a "name".');
    const label = ['name', 'match', 'mode']
      .filter((attribute) => reader.optional(attribute) !== undefined)
      .map((attribute) => `${attribute}="${reader.optional(attribute)}"`)
      .join(' ');
    const template: Template = {
      origin: reader.origin,
      label,
      match,
      priority: readPriority(reader),
      mode: reader.mode(),
      ...rank,
      ...readRoutine(reader),
    };
    this.model.templates.push(template);
    if (name === undefined) return;
    if (this.isRepeated(`template ${name}`, rank)) {
      reader.fail('XTSE0660', `There are two templates named "${reader.required('name')}".`);
    }
    this.model.namedTemplates.set(name, template);
  }

  private addOutput(reader: ElementReader, rank: Rank): void {
    // A named one, of a later XSLT, is not about the principal result.
    if (reader.optional('name') !== undefined && reader.inherited.isForwardsCompatible) return;
    const { output } = this.model;
    const { cdataSectionElements, ...properties } = readOutput(reader);
    for (const [property, value] of Object.entries(properties)) {
      if (
        this.isRepeated(`output ${property}`, rank) &&
        output[property as keyof typeof properties] !== value
      ) {
        reader.warn('XTSE1560', `Two xsl:output elements disagree on ${property}; the last is used.`);
      }
    }
    Object.assign(output, properties);
    if (cdataSectionElements)
      output.cdataSectionElements = [...(output.cdataSectionElements ?? []), ...cdataSectionElements];
  }

  private addDecimalFormat(reader: ElementReader): void {
    const name = reader.optionalName('name') ?? '';
    const symbols = this.model.decimalFormats.get(name) ?? {};
    for (const symbol of Object.keys(defaultSymbols) as (keyof DecimalSymbols)[]) {
      const value = reader.optional(symbol);
      if (value !== undefined) symbols[symbol] = value;
    }
    this.model.decimalFormats.set(name, symbols);
  }
}

function readPriority(reader: ElementReader): number | undefined {
  const written = reader.optional('priority');
  if (written === undefined) return undefined;
  const priority = stringToNumber(written.replace('+', ''));
  if (!Number.isNaN(priority)) return priority;
  reader.warn('XTSE0530', `The priority "${written}" is not a number; it is ignored.`);
  return undefined;
}

function aliased(reader: ElementReader, attribute: string): { prefix: string; uri: string } | undefined {
  const prefix = reader.required(attribute).trim();
  if (prefix === '#default') return { prefix: '', uri: reader.uriOf('') ?? '' };
  const uri = reader.uriOf(prefix);
  if (uri !== undefined) return { prefix, uri };
  reader.warn('XTSE0812', `The prefix "${prefix}" is not declared; the alias is ignored.`);
  return undefined;
}

function spaceTest(reader: ElementReader, test: string): Pick<SpaceRule, 'name' | 'uri'> {
  if (test === '*') return {};
  const uri = test.endsWith(':*') ? reader.uriOf(test.slice(0, -2)) : undefined;
  return uri === undefined ? { name: reader.looseName(test) } : { uri };
}
