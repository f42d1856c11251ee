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

export function readStylesheet(
  principal: Module,
  reading: ModuleReading,
  diagnostics: Diagnostics,
): StylesheetModel {
  const declarations = new Declarations();
  const modules = new Modules(reading);
  let nextPrecedence = 0;

  /** Reads a module's imports, and gives its other declarations with includes expanded. */
  function expand(module: Module, ancestors: string[]): ElementReader[] {
    const path = [...ancestors, module.uri];
    const load = (reference: ElementReader): Module =>
      modules.load(reference.required('href'), reference.origin, path, 'XTSE0180');
    const top = new ElementReader(asFullStylesheet(module.top), {
      diagnostics,
      browserRules: reading.context.browserRules === true,
      isForwardsCompatible: false,
      isGuarded: false,
      excludedUris: new Set(),
      extensionUris: new Set(),
    });
    return top.childElements().flatMap((element) => {
      const reader = top.child(element);
      if (isXsl(element, 'include')) return expand(load(reader), path);
      if (!isXsl(element, 'import')) return [reader];
      declare(load(reader), path);
      return [];
    });
  }

  function declare(module: Module, ancestors: string[]): void {
    const lowestImported = nextPrecedence;
    const readers = expand(module, ancestors);
    const rank = { precedence: nextPrecedence++, lowestImported };
    for (const reader of readers) declarations.add(reader, rank);
  }

  declare(principal, []);
  return declarations.model;
}
