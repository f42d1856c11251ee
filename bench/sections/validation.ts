import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ourValidator, saxonHe } from '../contenders/engines.js';
import { checkedBySaxon } from '../later-cases.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { addFile, type Case, caseOf } from '../site.js';
import { referenceFor } from '../verify.js';
import { invoice } from '../workloads/invoice.js';
import type { Section } from './section.js';

export const EN16931 = 'eInvoicing-EN16931';

/** The grammar, the rules, and the stylesheet that is published for them. */
export const UBL = [
  'UBL-2.1/xsd/maindoc/UBL-Invoice-2.1.xsd',
  `${EN16931}/ubl/schematron/EN16931-UBL-validation.sch`,
  `${EN16931}/ubl/xslt/EN16931-UBL-validation.xslt`,
];
export const CII = [
  `${EN16931}/cii/schema/D16B SCRDM (Subset)/uncoupled clm/CII/uncefact/data/standard/CrossIndustryInvoice_100pD16B.xsd`,
  `${EN16931}/cii/schematron/EN16931-CII-validation.sch`,
  `${EN16931}/cii/xslt/EN16931-CII-validation.xslt`,
];

export const UBL_EXAMPLE = 'ubl/examples/ubl-tc434-example1.xml';

const CASES: Record<string, [files: string[], source: (read: (name: string) => string) => string]> = {
  ubl: [UBL, (read) => read(UBL_EXAMPLE)],
  'ubl-flawed': [
    UBL,
    (read) =>
      read(UBL_EXAMPLE)
        .replace('>EUR<', '>EURO<')
        .replace(/(PayableAmount[^>]*>)/, '$19'),
  ],
  'ubl-long': [UBL, () => invoice(500)],
  cii: [CII, (read) => read('cii/examples/CII_example1.xml')],
};

async function caseNamed(name: string, checkouts: string): Promise<Case | undefined> {
  const [files, make] = CASES[name];
  const [grammar, rules, stylesheet] = files.map((file) => join(checkouts, file));
  if (![grammar, rules].every(existsSync)) return undefined;
  const source = make((file) => readFileSync(join(checkouts, EN16931, file), 'utf8'));
  const plain = caseOf(name, addFile(`validation/${name}.xml`, source), stylesheet);
  const svrl = (await referenceFor(checkedBySaxon(plain))).toString();
  const fired = svrl.match(/(?<=<svrl:failed-assert[^<]*?\sid=")[^"]+/g) ?? [];
  const expected = addFile(`validation/${name}.txt`, `fired: ${fired.sort().join(' ')}`);
  return { ...plain, schemas: [grammar, rules], expected };
}

export const validation: Section = {
  title: 'Validation: XSD and EN 16931, from bytes to the rules that fire',
  async measure({ options, isChosen, findings }) {
    const cases: Case[] = [];
    for (const name of Object.keys(CASES).filter(isChosen)) {
      const found = options.checkouts === undefined ? undefined : await caseNamed(name, options.checkouts);
      if (found !== undefined) cases.push(found);
      else findings.note(`${name} is skipped: it needs --checkouts with its files.`);
    }
    if (cases.length === 0) return;
    const entrants = [ourValidator(options.clock), saxonHe(options.clock)];
    for (const entrant of entrants) entrant.warming = { first: 0, each: 4 };
    const race = new Race(entrants, { count: 3, seconds: 0.3 }, options, findings);
    const comparison = await Comparison.of(race, [{ name: 'invoices', cases }]);
    comparison.addTables(findings);
    findings.target('Speed × the JDK and Saxon-HE, lowest', comparison.summary(cases, 'Saxon-HE').lowest, {
      atLeast: 1,
    });
  },
};
