// Finds what SaxonJS is sure to get wrong, without loading it.

import { ApplyXsltError } from '../../errors.js';
import { isXsl, type OutlineElement } from '../../xml/outline.js';
import type { CompileContext } from '../engine.js';
import { Modules, readPrincipalModule, withinStack } from '../shared/modules.js';

/** SaxonJS takes an empty symbol for one that is not given. */
function hasEmptySymbol(declaration: OutlineElement): boolean {
  const isEmpty = (name: string): boolean => declaration.attributes.get(name)?.value === '';
  return declaration.name.local === 'decimal-format' && (isEmpty('NaN') || isEmpty('infinity'));
}

/** A module that cannot be read is passed over: it may be one that use-when leaves out, and if not, compiling says so. */
export function misleadsSaxonJs(uri: string, context: CompileContext): boolean {
  const reading = { context, warnings: [], joinsTexts: true };
  const modules = new Modules(reading);
  const seen = new Set([uri]);
  const tops: OutlineElement[] = [];
  const add = (read: () => OutlineElement | undefined): void => {
    try {
      const top = withinStack(uri, read);
      if (top !== undefined) tops.push(top);
    } catch (error) {
      if (!(error instanceof ApplyXsltError)) throw error;
    }
  };
  add(() => readPrincipalModule(uri, reading));
  for (const top of tops) {
    for (const declaration of top.children) {
      if (!isXsl(declaration)) continue;
      if (hasEmptySymbol(declaration)) return true;
      const href = declaration.attributes.get('href')?.value;
      if (href === undefined || !['import', 'include'].includes(declaration.name.local)) continue;
      add(() => {
        const module = modules.load(href, declaration.origin, [], 'XTSE0180');
        return seen.has(module.uri) ? undefined : (seen.add(module.uri), module.top);
      });
    }
  }
  return false;
}
