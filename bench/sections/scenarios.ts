import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ourScenarios, scenariosOnJvm } from '../contenders/engines.js';
import { Race } from '../race.js';
import { Comparison } from '../report/comparison.js';
import { addFile, type Case, caseOf } from '../site.js';
import type { Section } from './section.js';

const CONFIGURATION = 'xrechnung-configuration/scenarios.xml';
const INVOICES = 'xrechnung-testsuite/src/test/business-cases/standard';

const CASES: Record<string, string> = {
  'scenario-ubl': '01.01a-INVOICE_ubl.xml',
  'scenario-cii': '01.01a-INVOICE_uncefact.xml',
  'scenario-ubl-longer': '03.01a-INVOICE_ubl.xml',
  'scenario-cii-longer': '03.01a-INVOICE_uncefact.xml',
};

export const scenarios: Section = {
  title: "KoSIT's scenarios: from an invoice's bytes to those of its report",
  async measure({ options, isChosen, findings }) {
    const names = Object.keys(CASES).filter(isChosen);
    const [configuration, invoices] = [CONFIGURATION, INVOICES].map((path) =>
      join(options.checkouts ?? '', path),
    );
    const peer = scenariosOnJvm(options.clock);
    if (names.length === 0) return;
    if (options.checkouts === undefined || ![configuration, invoices].every(existsSync) || peer.missing)
      return findings.note('It is skipped: it needs Saxon-HE, and --checkouts with its files.');

    const cases: Case[] = [];
    for (const name of names) {
      const source = addFile(`scenarios/${name}.xml`, readFileSync(join(invoices, CASES[name])));
      const plain = caseOf(name, source, configuration);
      cases.push({ ...plain, expected: addFile(`scenarios/${name}-report.xml`, await peer.load(plain)) });
    }
    const entrants = [ourScenarios(options.clock), peer];
    for (const entrant of entrants) entrant.warming = { first: 0, each: 8 };
    const race = new Race(entrants, { count: 3, seconds: 0.5 }, options, findings);
    const comparison = await Comparison.of(race, [{ name: 'XRechnung', cases }]);
    comparison.addTables(findings);
    const { lowest } = comparison.summary(cases, 'Saxon-HE');
    findings.target('Speed × the same steps on the JDK and Saxon-HE, lowest', lowest, { atLeast: 1.5 });
  },
};
