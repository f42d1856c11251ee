// `npx tsx test/conformance/xerces/suite.ts DIR` lists anew the instances of the XSD suite that Xerces misses.

import { readFileSync, writeFileSync } from 'node:fs';
import { xsdCases } from '../xsd-catalog.js';
import { XERCES_MISSES } from '../xsd-figures.js';
import { askXerces } from './verdicts.js';

const cases = [...xsdCases(process.argv[2])].filter(
  ({ set, name }) => set === '1.0 instances' && !name.includes('/introspection/'),
);
const answers = askXerces(
  cases.map(({ schemas, instance }) => ({
    schemas,
    uri: instance!,
    bytes: readFileSync(new URL(instance!)),
  })),
);

const misses = cases.filter(({ isValid, isHinted }, index) => {
  const { verdict } = answers[index];
  return (verdict === 'refused' && !isHinted) || (verdict === 'valid') !== isValid;
});
writeFileSync(XERCES_MISSES, misses.map(({ name }) => `${name}\n`).join(''));
console.log(`Xerces misses ${misses.length} of ${cases.length} instances.`);
