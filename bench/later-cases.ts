// The cases in XSLT 2.0 and 3.0: our own, and real ones from checkouts (docs/performance.md, "Real stylesheets").

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Findings } from './report/findings.js';
import { addFile, addFolder, type Case, caseOf, workload } from './site.js';
import { referenceFor } from './verify.js';
import { invoice, validator } from './workloads/invoice.js';

export const XSLTNG = 'docbook-xsltng';

/** A path that starts with a repository's name, or the result of an earlier case. */
type Input = string | { resultOf: string };

const EN16931 = 'eInvoicing-EN16931';
const PEPPOL = 'peppol-bis-invoice-3';
const XRECHNUNG = 'xrechnung-visualization/src';

const REAL: Record<string, [stylesheet: Input, source: Input]> = {
  'en16931-ubl': [
    `${EN16931}/ubl/xslt/EN16931-UBL-validation.xslt`,
    `${EN16931}/ubl/examples/ubl-tc434-example1.xml`,
  ],
  'en16931-cii': [
    `${EN16931}/cii/xslt/EN16931-CII-validation.xslt`,
    `${EN16931}/cii/examples/CII_example1.xml`,
  ],
  'xrechnung-cii': [`${XRECHNUNG}/xsl/cii-xr.xsl`, `${EN16931}/cii/examples/CII_example1.xml`],
  'xrechnung-ubl': [`${XRECHNUNG}/xsl/ubl-invoice-xr.xsl`, `${XRECHNUNG}/test/instances/maxRechnung_ubl.xml`],
  'xrechnung-html': [`${XRECHNUNG}/xsl/xrechnung-html.xsl`, { resultOf: 'xrechnung-ubl' }],
  'peppol-view': [
    `${PEPPOL}/stylesheet/stylesheet-ubl.xslt`,
    `${PEPPOL}/rules/examples/Allowance-example.xml`,
  ],
  schxslt: [
    'schxslt/core/src/main/resources/xslt/2.0/pipeline-for-svrl.xsl',
    `${PEPPOL}/rules/sch/PEPPOL-EN16931-UBL.sch`,
  ],
  'peppol-rules': [{ resultOf: 'schxslt' }, `${PEPPOL}/rules/examples/Allowance-example.xml`],
  [XSLTNG]: ['xslTNG/build/xslt/docbook.xsl', 'xslTNG/src/test/resources/xml/book.001.xml'],
};

export const checkedBySaxon = (benchCase: Case): Case => ({ ...benchCase, reference: 'saxon-he' });

export function ownLaterCases(): Case[] {
  const statement = workload('statement', invoice(200));
  const rules = caseOf(
    'validator',
    addFile('own/validator.xml', invoice(20)),
    addFile('own/validator.xsl', validator()),
  );
  return [statement, rules].map(checkedBySaxon);
}

/** Nothing if the checkouts lack one of its files. A stylesheet's folder is copied, since SaxonJS writes beside it. */
export async function realCase(name: string, checkouts: string): Promise<Case | undefined> {
  const fileOf = async (input: Input, isStylesheet: boolean): Promise<string | undefined> => {
    if (typeof input !== 'string') {
      const earlier = await realCase(input.resultOf, checkouts);
      return earlier && addFile(`real/${input.resultOf}.xml`, await referenceFor(earlier));
    }
    if (!existsSync(join(checkouts, input))) return undefined;
    if (isStylesheet) addFolder(join('real', input, '..'), join(checkouts, input, '..'));
    return addFile(join('real', input), readFileSync(join(checkouts, input)));
  };
  const [stylesheet, source] = [await fileOf(REAL[name][0], true), await fileOf(REAL[name][1], false)];
  if (stylesheet === undefined || source === undefined) return undefined;
  // Saxon-HE 9.9 lacks the higher-order functions that xslTNG needs.
  return { ...caseOf(name, source, stylesheet), reference: name === XSLTNG ? 'saxonjs' : 'saxon-he' };
}

export async function realCases(
  checkouts: string | undefined,
  isChosen: (name: string) => boolean,
  findings: Findings,
): Promise<Case[]> {
  const cases: Case[] = [];
  for (const name of Object.keys(REAL).filter(isChosen)) {
    const found = checkouts === undefined ? undefined : await realCase(name, checkouts);
    if (found !== undefined) cases.push(found);
    else if (checkouts !== undefined) findings.note(`${name} is skipped: the checkouts lack its files.`);
  }
  return cases;
}
