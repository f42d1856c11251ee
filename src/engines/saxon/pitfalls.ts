// Finds what SaxonJS is sure to get wrong, without loading it.

import { isXsl, type OutlineElement } from '../../xml/outline.js';
import type { Survey } from '../survey.js';

const NODE_SET = '{http://exslt.org/common}node-set';
const OBJECT_TYPE = '{http://exslt.org/common}object-type';

/** SaxonJS takes an empty symbol for one that is not given. */
function hasEmptySymbol(declaration: OutlineElement): boolean {
  const isEmpty = (name: string): boolean => declaration.attributes.get(name)?.value === '';
  return isXsl(declaration, 'decimal-format') && (isEmpty('NaN') || isEmpty('infinity'));
}

/** Saxon-HE and xslt30 have both functions. SaxonJS runs a call of the first, but denies that it has either. */
function missesExslt({ calledFunctions, soughtFunctions, xsltFunctions }: Survey): boolean {
  if (soughtFunctions.has(NODE_SET) && !xsltFunctions.has(NODE_SET)) return true;
  return (
    (soughtFunctions.has(OBJECT_TYPE) || calledFunctions.has(OBJECT_TYPE)) && !xsltFunctions.has(OBJECT_TYPE)
  );
}

export function misleadsSaxonJs(survey: Survey): boolean {
  return survey.declarations.some(hasEmptySymbol) || missesExslt(survey) || survey.readsCollection;
}
