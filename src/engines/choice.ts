// Which engines are tried for a stylesheet, and in what order. docs/engines.md has this as a table.

import type { EngineChoice, EngineName, Xslt2And3Engine } from './engine.js';

/** What compiling a stylesheet as XSLT 1.0 showed. "Later" means XSLT 2.0 or 3.0. */
export interface Xslt1Evidence {
  compiles: boolean;
  /** It uses something that only a later version can run, with no guard or fallback. */
  needsLaterXslt: boolean;
  /** It uses something that XSLT 1.0 ignores and a later version would not. */
  hintsAtLaterXslt: boolean;
  /** It shows that it was also written for XSLT 1.0 processors. */
  suitsXslt1: boolean;
}

/** The members from `asXslt1` on take work to find out, so they are read only where they decide something. */
export interface Evidence {
  setting: EngineChoice | undefined;
  /** Takes the place of both saxon and xslt30, and has no stand-in if it fails. */
  xslt2And3Engine: Xslt2And3Engine | undefined;
  /** Whether an xml-stylesheet instruction named it, which suggests that it was written for a browser. */
  fromInstruction: boolean;
  browserRules: boolean;
  /** It uses a feature that SaxonJS cannot be given. */
  needsOwnEngine?: boolean;
  asXslt1: Xslt1Evidence;
  /** Whether its principal module has a version of 2.0 or more. */
  declaresLaterXslt: boolean;
  misleadsSaxonJs: boolean;
  isSaxonTrusted: boolean;
  /** It calls an extension function that only xslt1 has. */
  callsXslt1Extension: boolean;
}

/** Why an engine did not compile a stylesheet. It has `declined` if the stylesheet uses a feature that it leaves out. */
export type Failure = 'refused' | 'declined' | 'invalid' | 'other';

export interface Turn {
  engine: EngineName;
  /** After which failures of the turns before it this one is taken, and whether a warning then says so. */
  after?: Partial<Record<Failure, 'warn' | 'quiet'>>;
  /** The engine to try if this one compiles the stylesheet, but a run then fails. */
  standIn?: EngineName;
}

const ANY_FAILURE: Turn['after'] = { refused: 'warn', declined: 'warn', invalid: 'warn', other: 'warn' };
const REJECTION: Turn['after'] = { refused: 'quiet', declined: 'quiet', invalid: 'quiet' };

export function enginesToTry(evidence: Evidence): Iterable<Turn> {
  const { setting, xslt2And3Engine, fromInstruction } = evidence;
  if (setting === 'xslt1') return [{ engine: setting }];
  if (setting === 'saxon' || setting === 'xslt30') return [{ engine: xslt2And3Engine ?? setting }];
  return evidence.declaresLaterXslt && !fromInstruction ? byVersion(evidence) : byContent(evidence);
}

/**
 * For a stylesheet that says that it is XSLT 2.0 or 3.0, and that no browser is known to have run. As a generator, it
 * asks for the last turn's evidence only once the other turns have failed.
 */
function* byVersion(evidence: Evidence): Generator<Turn> {
  yield* forLaterXslt(evidence);
  if (evidence.xslt2And3Engine !== undefined || !evidence.callsXslt1Extension) return;

  // xsltproc and Xalan run it whatever its version, and so it may be XSLT 1.0 in all but name.
  const { compiles, needsLaterXslt, hintsAtLaterXslt } = evidence.asXslt1;
  if (compiles && !needsLaterXslt && !hintsAtLaterXslt) yield { engine: 'xslt1', after: { invalid: 'warn' } };
}

/** For a stylesheet that may have been written for XSLT 1.0 processors, whatever it declares. */
function byContent(evidence: Evidence): Turn[] {
  const { setting, declaresLaterXslt, browserRules, xslt2And3Engine } = evidence;
  const { compiles, needsLaterXslt, hintsAtLaterXslt, suitsXslt1 } = evidence.asXslt1;
  const seemsLater = needsLaterXslt || (declaresLaterXslt && (hintsAtLaterXslt || !compiles));
  if (!seemsLater) return [{ engine: 'xslt1' }];

  const ranInBrowser = browserRules && compiles;
  if (ranInBrowser && declaresLaterXslt && suitsXslt1)
    return [{ engine: 'xslt1', standIn: setting === 'native' ? 'xslt30' : 'saxon' }];
  if (xslt2And3Engine !== undefined) return forLaterXslt(evidence);

  const isSurelyLater = declaresLaterXslt && needsLaterXslt;
  const turns: Turn[] =
    compiles && !isSurelyLater && skipsXslt30(evidence) ? [{ engine: 'saxon' }] : forLaterXslt(evidence);
  if (ranInBrowser) {
    const withStandIn = turns.map((turn): Turn => ({ ...turn, standIn: 'xslt1' }));
    return [...withStandIn, { engine: 'xslt1', after: ANY_FAILURE }];
  }
  // What looked like a later XSLT may be a mistake, or dead code that browsers never minded.
  return isSurelyLater ? turns : [...turns, { engine: 'xslt1', after: REJECTION }];
}

/** Whether a stylesheet that can run as XSLT 1.0 goes straight to xslt1 if saxon does not take it. */
function skipsXslt30(evidence: Evidence): boolean {
  if (evidence.setting === 'native' || evidence.needsOwnEngine) return false;
  return !evidence.misleadsSaxonJs || (!evidence.declaresLaterXslt && !evidence.isSaxonTrusted);
}

function forLaterXslt(evidence: Evidence): Turn[] {
  if (evidence.xslt2And3Engine !== undefined) return [{ engine: evidence.xslt2And3Engine }];
  if (evidence.needsOwnEngine) return [{ engine: 'xslt30' }];
  if (evidence.setting === 'native')
    return [{ engine: 'xslt30' }, { engine: 'saxon', after: { declined: 'warn' } }];
  if (evidence.misleadsSaxonJs) return [{ engine: 'xslt30' }, { engine: 'saxon', after: ANY_FAILURE }];
  return [{ engine: 'saxon' }, { engine: 'xslt30', after: { ...ANY_FAILURE, refused: 'quiet' } }];
}
