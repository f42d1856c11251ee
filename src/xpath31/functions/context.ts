// The functions that read the context (Functions and Operators 3.1, §15). No stylesheet sees the environment.

import {
  anyUri,
  atomicTypes,
  DateTimeValue,
  EMPTY,
  implicitTimezone,
  TextValue,
  timezoneDuration,
} from '../../xdm/items.js';
import { define, defineAt, type FunctionDefinition } from './definition.js';

function defineClock(name: string, type: 'dateTimeStamp' | 'date' | 'time'): FunctionDefinition[] {
  return defineAt(
    `fn:${name}() as xs:${type}`,
    (site) => () =>
      DateTimeValue.ofEpochMilliseconds(site.run.now.getTime(), implicitTimezone(), atomicTypes[type]),
  );
}

export const contextFunctions = [
  defineClock('current-dateTime', 'dateTimeStamp'),
  defineClock('current-date', 'date'),
  defineClock('current-time', 'time'),
  defineAt('fn:implicit-timezone() as xs:dayTimeDuration', () => () => timezoneDuration(implicitTimezone())),
  defineAt('fn:default-collation() as xs:string', (site) => () => site.defaultCollation),
  define('fn:default-language() as xs:language', () => new TextValue('en', atomicTypes.language)),
  defineAt(
    'fn:static-base-uri() as xs:anyURI?',
    ({ baseUri }) =>
      () =>
        baseUri ? anyUri(baseUri) : undefined,
  ),
  define('fn:environment-variable(xs:string) as xs:string?', () => undefined),
  define('fn:available-environment-variables() as xs:string*', () => EMPTY),
];
