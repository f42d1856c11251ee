// Follows xsl:include and xsl:import (XSLT 1.0 §2.6) and gives each module its import precedence.

import { isXsl, type OutlineElement } from '../../../xml/outline.js';
import { asFullStylesheet, type ModuleReading, Modules, XSL_VERSION } from '../../shared/modules.js';
import { Declarations } from './declarations.js';
import type { Diagnostics } from './diagnostics.js';
import { ElementReader } from './element-reader.js';
import type { StylesheetModel } from './model.js';

interface Module {
  uri: string;
  top: OutlineElement;
}

export function declaredVersion(top: OutlineElement): number {
  return Number(top.attributes.get(isXsl(top) ? 'version' : XSL_VERSION)?.value ?? 1);
}

/** A module with those that it includes. All their declarations have one precedence. */
interface Level {
  readers: ElementReader[];
  /** Every level that it imports, directly or not, from the lowest precedence to the highest. */
  imported: Set<Level>;
}

/**
 * A module that is imported along many paths is read once, and gets the precedence of its last import. Its earlier
 * imports could never win, even by xsl:apply-imports: the last would have beaten the rule that has that instruction.
 */
class Levels {
  private readonly byUri = new Map<string, Level>();
  private readonly modules: Modules;

  constructor(
    private readonly reading: ModuleReading,
    private readonly diagnostics: Diagnostics,
  ) {
    this.modules = new Modules(reading);
  }

  /** `ancestors` are the URIs of the modules that led to this one. */
  of(module: Module, ancestors: string[]): Level {
    const known = this.byUri.get(module.uri);
    if (known !== undefined) return known;

    const level: Level = { readers: [], imported: new Set() };
    this.include(module, ancestors, level);
    this.byUri.set(module.uri, level);
    return level;
  }

  private include(module: Module, ancestors: string[], level: Level): void {
    const path = [...ancestors, module.uri];
    const load = (reference: ElementReader): Module =>
      this.modules.load(reference.required('href'), reference.origin, path, 'XTSE0180');
    const top = new ElementReader(asFullStylesheet(module.top), {
      diagnostics: this.diagnostics,
      browserRules: this.reading.context.browserRules === true,
      isForwardsCompatible: false,
      isGuarded: false,
      excludedUris: new Set(),
      extensionUris: new Set(),
    });

    for (const element of top.childElements()) {
      const reader = top.child(element);
      if (isXsl(element, 'include')) this.include(load(reader), path, level);
      else if (isXsl(element, 'import')) addImport(this.of(load(reader), path), level);
      else level.readers.push(reader);
    }
  }
}

function addImport(added: Level, { imported }: Level): void {
  for (const level of [...added.imported, added]) {
    // A set keeps its members in the order in which they were added.
    imported.delete(level);
    imported.add(level);
  }
}

export function readStylesheet(
  principal: Module,
  reading: ModuleReading,
  diagnostics: Diagnostics,
): StylesheetModel {
  const top = new Levels(reading, diagnostics).of(principal, []);
  const precedences = new Map([...top.imported, top].map((level, precedence) => [level, precedence]));

  const declarations = new Declarations();
  for (const [{ readers, imported }, precedence] of precedences) {
    const rank = { precedence, imported: new Set(Array.from(imported, (level) => precedences.get(level)!)) };
    for (const reader of readers) declarations.add(reader, rank);
  }
  return declarations.model;
}
