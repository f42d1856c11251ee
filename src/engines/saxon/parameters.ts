// The caller's parameters, in the form that SaxonJS takes, and the errors that are their fault.

import { ApplyXsltError } from '../../errors.js';
import type { ParameterValue, RunOptions } from '../engine.js';
import { toDom } from './dom.js';
import { type DomNode, evaluateXPath, type Fault, faultOf } from './saxonjs.js';
import { type SefFacts, toClarkName, toEqName } from './sef.js';

type Given = RunOptions['parameters'];

/** Only those that the stylesheet declares: SaxonJS fails on an invalid name, and would override a static parameter. */
function declared({ parameters }: SefFacts, given: Given): [name: string, value: ParameterValue][] {
  return [...(given ?? [])].flatMap(([name, value]) =>
    toEqName(name) in parameters ? [[toEqName(name), value]] : [],
  );
}

function evaluate(name: string, xpath: string, source: DomNode | undefined): unknown {
  try {
    return evaluateXPath(xpath, source);
  } catch (error) {
    const fault = faultOf(error);
    if (fault === undefined) throw error;
    const message = `The expression for the parameter ${toClarkName(name)} fails: ${fault.message}`;
    throw new ApplyXsltError('bad-parameter', message, { w3cCode: fault.w3cCode });
  }
}

export function parameterValues(
  facts: SefFacts,
  given: Given,
  source: DomNode | undefined,
): Record<string, unknown> {
  const values = declared(facts, given).map(([name, value]) => {
    if (typeof value === 'object')
      return [name, 'xpath' in value ? evaluate(name, value.xpath, source) : toDom(value)];
    // SaxonJS takes a string as untyped, and so casts it to the declared type; a number is always a double.
    return [name, typeof value === 'number' && facts.parameters[name] ? String(value) : value];
  });
  return Object.fromEntries(values);
}

/** A parameter is converted where it is first used, and a failed cast names only the value. */
export function isAboutParameter({ message, w3cCode }: Fault, facts: SefFacts, given: Given): boolean {
  if (w3cCode === 'XTDE0700') {
    return Object.keys(facts.parameters).some((name) => message === `Parameter ${name} cannot be empty`);
  }
  return declared(facts, given).some(
    ([name, value]) =>
      message.endsWith(`in stylesheet parameter ${name}`) ||
      (w3cCode === 'FORG0001' && facts.parameters[name] && message.includes(`"${value}"`)),
  );
}
