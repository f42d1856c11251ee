import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';

export const SECTION_NAMES = [
  'engine',
  'http',
  'http-single',
  'proxy',
  'cached',
  'cached-site',
  'scale',
  'growth',
  'saxon',
  'compile',
  'command',
  'xslt30',
  'xslt30-growth',
  'validation',
  'xsd',
  'scenarios',
  'pdf',
  'pdf-speed',
  'browser',
] as const;
export const PEER_NAMES = [
  'xsltc',
  'saxon-he',
  'xerces',
  'saxonjs',
  'nginx',
  'fastify',
  'chromium',
  'polyfill',
] as const;

export type SectionName = (typeof SECTION_NAMES)[number];
/** The baseline takes part whenever --baseline names one. */
export type PeerName = (typeof PEER_NAMES)[number] | 'baseline';
export type Clock = 'wall' | 'cpu';

export interface Options {
  sections: SectionName[];
  peers: PeerName[];
  cases?: string[];
  suite?: string;
  checkouts?: string;
  fo?: string;
  /** Another checkout of applyxslt, built, as an absolute path. */
  baseline?: string;
  /** Multiplies every period of warming and timing. */
  time: number;
  clock: Clock;
  write?: boolean;
}

function listOf<Name extends string>(known: readonly Name[]): (value: string) => Name[] {
  return (value) => {
    const names = (value === 'none' ? [] : value.split(',')) as Name[];
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) throw new InvalidArgumentError(`Choose among ${known.join(', ')}.`);
    return names;
  };
}

function positiveNumber(value: string): number {
  if (!(Number(value) > 0 && Number(value) < Infinity))
    throw new InvalidArgumentError('Give a number above 0.');
  return Number(value);
}

function builtCheckout(folder: string): string {
  if (!existsSync(resolve(folder, 'dist/cli/main.js')))
    throw new InvalidArgumentError('Give a checkout of applyxslt that has been built.');
  return resolve(folder);
}

export function parseOptions(): Options {
  return new Command('npm run bench --')
    .description('measure applyxslt against other processors (docs/performance.md)')
    .option('--sections <names>', 'what to measure', listOf(SECTION_NAMES), [...SECTION_NAMES])
    .option('--cases <names>', 'only these cases, parted by commas', (value) => value.split(','))
    .option('--peers <names>', 'only these peers, or none', listOf(PEER_NAMES), [...PEER_NAMES])
    .option('--suite <folder>', 'more cases, listed in the cases.json of this folder')
    .option('--checkouts <folder>', 'real stylesheets, from the repositories in this folder')
    .option('--fo <folder>', 'XSL-FO to compare with FOP, with any fonts/ and fop.xconf beside it')
    .option(
      '--baseline <folder>',
      'another built checkout, as a peer in the engine, xslt30 and proxy sections',
      builtCheckout,
    )
    .option('--time <factor>', 'multiplies every period of warming and timing', positiveNumber, 1)
    .addOption(
      new Option('--clock <clock>', 'for the engine, cached and growth sections')
        .choices(['wall', 'cpu'])
        .default('wall'),
    )
    .addOption(new Option('--write', 'put the figures into docs/').conflicts('cases'))
    .parse()
    .opts<Options>();
}
