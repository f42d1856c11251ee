// The table of docs/engines.md.

import t from 'tap';
import { enginesToTry } from '#dist/engines/choice.js';

const ONLY_XSLT1 = { compiles: true, needsLaterXslt: false, hintsAtLaterXslt: false, suitsXslt1: false };
const USUAL = { fromInstruction: false, browserRules: false, isSaxonTrusted: true };

const v2 = { declaresLaterXslt: true };
const linked = { ...v2, fromInstruction: true };
const inBrowser = { ...linked, browserRules: true };
const native = { setting: 'native' };
const posted = { xslt2And3Engine: 'xslt30' };
const misleads = { misleadsSaxonJs: true };
const needs = { needsLaterXslt: true };
const hints = { hintsAtLaterXslt: true };

/** A turn is written as its engine, the failures that lead to it, and in brackets its stand-in. */
const TABLE = [
  ['set to xslt1', { ...v2, setting: 'xslt1' }, {}, 'xslt1'],
  ['set to xslt30', { setting: 'xslt30' }, {}, 'xslt30'],
  ['set to saxon', { ...misleads, setting: 'saxon' }, {}, 'saxon'],
  ['set to saxon, posted', { ...posted, setting: 'saxon' }, {}, 'xslt30'],

  ['1.0', {}, {}, 'xslt1'],
  ['1.0, native', native, {}, 'xslt1'],
  ['1.0 with a mistake', {}, { compiles: false }, 'xslt1'],
  ['1.0 with a later attribute', {}, hints, 'xslt1'],
  ['1.0 that needs our own engines', { needsOwnEngine: true }, {}, 'xslt1'],

  ['2.0', v2, {}, 'saxon, xslt30 after any'],
  ['2.0, native', { ...v2, ...native }, {}, 'xslt30, saxon after declined'],
  ['2.0 that misleads SaxonJS', { ...v2, ...misleads }, {}, 'xslt30, saxon after any'],
  ['2.0 that needs our own engines', { ...v2, needsOwnEngine: true }, {}, 'xslt30'],
  ['2.0, posted', { ...v2, ...posted, callsXslt1Extension: true }, {}, 'xslt30'],
  [
    '2.0 with EXSLT',
    { ...v2, callsXslt1Extension: true },
    {},
    'saxon, xslt30 after any, xslt1 after invalid',
  ],
  [
    '2.0 with EXSLT and a later attribute',
    { ...v2, callsXslt1Extension: true },
    hints,
    'saxon, xslt30 after any',
  ],
  [
    '2.0 with EXSLT and a later function',
    { ...v2, callsXslt1Extension: true },
    needs,
    'saxon, xslt30 after any',
  ],

  ['1.0 with a later function', {}, needs, 'saxon, xslt1 after rejection'],
  ['the same, native', native, needs, 'xslt30, saxon after declined, xslt1 after rejection'],
  ['the same, posted', posted, needs, 'xslt30'],
  ['the same, misleading', misleads, needs, 'xslt30, saxon after any, xslt1 after rejection'],
  [
    'the same, misleading and untrusted',
    { ...misleads, isSaxonTrusted: false },
    needs,
    'saxon, xslt1 after rejection',
  ],
  ['the same, needing our own engines', { needsOwnEngine: true }, needs, 'xslt30, xslt1 after rejection'],
  [
    '1.0 with later syntax',
    {},
    { ...needs, compiles: false },
    'saxon, xslt30 after any, xslt1 after rejection',
  ],

  ['linked 2.0 that uses only 1.0', linked, {}, 'xslt1'],
  ['linked 2.0 with a later attribute', linked, hints, 'saxon, xslt1 after rejection'],
  [
    'the same, misleading',
    { ...linked, ...misleads },
    hints,
    'xslt30, saxon after any, xslt1 after rejection',
  ],
  ['linked 2.0 with a later function', linked, needs, 'saxon, xslt30 after any'],

  ['in a browser', inBrowser, needs, 'saxon (xslt1), xslt30 after any (xslt1), xslt1 after any'],
  ['in a browser, also for 1.0', inBrowser, { ...needs, suitsXslt1: true }, 'xslt1 (saxon)'],
  ['the same, native', { ...inBrowser, ...native }, { ...needs, suitsXslt1: true }, 'xslt1 (xslt30)'],
  ['in a browser that could not run it', inBrowser, { ...needs, compiles: false }, 'saxon, xslt30 after any'],
] as const;

const SHORT = { 'refused declined invalid other': 'any', 'refused declined invalid': 'rejection' };

function written({ engine, after, standIn }) {
  const failures = Object.keys(after ?? {}).join(' ');
  return [engine, failures && `after ${SHORT[failures] ?? failures}`, standIn && `(${standIn})`]
    .filter(Boolean)
    .join(' ');
}

t.test('the engines to try', async (t) => {
  for (const [name, facts, asXslt1, expected] of TABLE) {
    const turns = enginesToTry({ ...USUAL, ...facts, asXslt1: { ...ONLY_XSLT1, ...asXslt1 } });
    t.equal(Array.from(turns, written).join(', '), expected, name);
  }
});

t.test('evidence that decides nothing is not gathered', async (t) => {
  const firstOf = (evidence) => {
    const [{ engine }] = enginesToTry(evidence);
    return engine;
  };
  const without = (costly, facts) =>
    Object.defineProperty({ ...USUAL, ...facts }, costly, { get: () => t.fail(`${costly} was read`) });
  t.equal(firstOf(without('misleadsSaxonJs', { asXslt1: ONLY_XSLT1 })), 'xslt1');
  t.equal(firstOf(without('callsXslt1Extension', v2)), 'saxon');
  t.equal(firstOf(without('declaresLaterXslt', { setting: 'xslt30' })), 'xslt30');
});
