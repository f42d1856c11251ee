// The requests of the endurance run, each with what it must get.

import { gzipSync } from 'node:zlib';
import { pdfWith, signed } from '../support/wrappers.js';
import type { Question, Reply } from './client.js';
import { MIB, type Served } from './served.js';
import { documentOf, editable, ENGINES, ENTITY_BOMB, pathOf, postedForm, SCHEMAS } from './site.js';
import type { Trial } from './trial.js';

const STALE_AFTER_MS = 1000;
/** So that the engines' rare requests do not all come at once. */
const FIRST_TURNS: Record<string, number> = { xslt1: 1, saxon: 250, xslt30: 600 };
const GZIP = { 'content-encoding': 'gzip' };
const OVERSIZED = Buffer.alloc(2 * MIB, ' ');
const PDF_BOMB = pdfWith({ 'a.xml': Buffer.alloc(16 * MIB, ' ') });
const GZIP_BOMB = gzipSync(Buffer.alloc(16 * MIB, ' '));

interface Exchange extends Question {
  /** The text of a 200 answer, or a check of it. */
  text?: string | ((text: string) => boolean);
  /** The other outcomes that are right. */
  outcomes?: string[];
  /** If another than the one whose turn it is. Empty if the answer names none. */
  engine?: string;
}

function longText(id: string): string {
  return Array.from({ length: 10_000 }, (_, n) => `${id} ${Math.floor(n / 100) + 1} ${(n % 100) + 1};`).join(
    '',
  );
}

export class Traffic {
  /** Of the answers, by kind, engine and outcome. */
  readonly times = new Map<string, number[]>();
  /** When each edition of each file was in place. */
  private readonly edits = new Map(Object.keys(editable).map((name) => [name, [-Infinity]]));

  constructor(
    private readonly trial: Trial,
    private readonly served: Served,
  ) {}

  editionOf(name: string): number {
    return this.edits.get(name)!.length - 1;
  }

  edit(name: string): void {
    this.served.edit(name, editable[name](this.editionOf(name) + 1));
    this.edits.get(name)!.push(performance.now());
  }

  /** Requests go to the engines in turn. Of each engine's, one in `period` is of a kind; the rarest wins. */
  async send(serial: number): Promise<void> {
    const engine = ENGINES[serial % ENGINES.length];
    const turn = Math.floor(serial / ENGINES.length) + FIRST_TURNS[engine];
    const [, kind, make] = this.kinds(engine, `r${serial}`, turn).find(([period]) => turn % period === 0)!;
    const exchange = make();
    const reply = await this.served.ask(exchange);
    const key = `${kind} (${engine}): ${reply.outcome}`;
    if (!this.times.has(key)) this.times.set(key, []);
    this.times.get(key)!.push(reply.ms);
    this.trial.expect(
      isRight(exchange, reply, exchange.engine ?? engine),
      `${key} for ${exchange.path}: ${reply.text.slice(0, 300)}`,
    );
  }

  private kinds(engine: string, id: string, turn: number): [period: number, string, () => Exchange][] {
    const on = (task: Parameters<typeof pathOf>[1], source?: string): string =>
      `${pathOf(engine, task, source)}&id=${id}`;
    const fails =
      (path: string, ...outcomes: string[]) =>
      () => ({ path, outcomes });
    const posts =
      (body: Question['body'], outcome: string, headers = {}) =>
      () => ({ path: on('echo', ''), body, headers, outcomes: [outcome] });
    const refused = (body: string) => ({
      path: `${on('echo', '')}&${SCHEMAS}`,
      body,
      outcomes: ['422 document-invalid'],
    });
    const sends = (task: Parameters<typeof pathOf>[1], outcome?: string, mark?: string) => (): Exchange => ({
      path: '/transform',
      ...postedForm(engine, task, id, mark),
      ...(outcome === undefined ? { text: `${id} 100 ${id}` } : { outcomes: [outcome] }),
      engine: engine === 'saxon' ? 'xslt30' : engine,
    });
    const sentInVain = '400 posted-stylesheet-failed';
    const items = turn % 500;
    const echoed = `${id} ${items} ${id}`;
    const late = '504 transform-timeout';
    return [
      [1511, 'endless heap', fails(on('heap'), '500 memory-limit', late)],
      [1301, 'endless tree', fails(on('tree'), '500 memory-limit', late)],
      [1103, 'posted runaway', sends('runaway', sentInVain)],
      [1009, 'runaway', fails(on('runaway'), late)],
      [701, 'endless recursion', fails(on('recursion'), '500 transform-failed', '500 memory-limit', late)],
      [503, 'abandoned runaway', () => ({ path: on('runaway'), leaveAfterMs: 200, outcomes: ['left'] })],
      [307, 'deep recursion', () => ({ path: on('deep'), text: id + '.'.repeat(10_000) })],
      [223, 'endless findings', () => refused(`<a id="${id}">${'<i marked=""/>'.repeat(50_000)}</a>`)],
      [211, 'endless output', fails(on('output'), 'cut')],
      [199, 'entity bomb', posts(ENTITY_BOMB, '413 body-too-large')],
      [151, 'abandoned stream', () => ({ path: on('output'), leaveAfterMs: 10, outcomes: ['left', 'cut'] })],
      [
        101,
        'long result',
        () => ({
          path: on('long'),
          headers: { 'accept-encoding': turn % 2 ? 'gzip' : '' },
          text: longText(id),
        }),
      ],
      [97, 'gzip bomb', posts(GZIP_BOMB, '413 body-too-large', GZIP)],
      [89, 'oversized', posts(OVERSIZED, '413 body-too-large')],
      [83, 'PDF bomb', posts(PDF_BOMB, '413 body-too-large')],
      [
        61,
        'PDF',
        () => ({
          path: '/transform?xslURL=/print.xsl&xslt.format=pdf',
          body: documentOf(id, 100),
          text: (text) => /^%PDF-[^]*%%EOF\s*$/.test(text),
          engine: 'xslt1',
        }),
      ],
      [59, 'posted stylesheet that fails', sends('terminate', sentInVain)],
      [53, 'broken stylesheet', fails('/transform/hundred.xml?xslURL=/broken.xsl', '500 stylesheet-invalid')],
      [47, 'broken document', fails(on('echo', '/broken.xml'), '500 document-malformed')],
      [43, 'missing', fails(on('echo', `/${id}.xml`), '404 source-not-found')],
      [41, 'terminated', fails(on('terminate'), '500 transform-failed')],
      [
        37,
        'wrapped',
        () => ({
          path: on('echo', ''),
          body: signed(pdfWith({ 'a.xml': documentOf(id, items) })),
          text: echoed,
        }),
      ],
      [31, 'invalid', () => refused(`<a><${id}/></a>`)],
      [29, 'new posted stylesheet', sends('echo', undefined, id)],
      [23, 'ill-formed', posts(`<${id}><b></${id}>`, '400 body-malformed')],
      [
        19,
        'scenario',
        () => ({
          path: `/${id}.xml`,
          body: `<list><n>${turn}</n></list>`,
          text: (text) => text.includes(`On ${id}.xml<`),
          engine: '',
        }),
      ],
      [17, 'posted stylesheet', sends('echo')],
      [
        13,
        'validated',
        () => ({ path: `${on('echo', '')}&${SCHEMAS}`, body: documentOf(id, items), text: echoed }),
      ],
      [
        7,
        'gzip post',
        () => ({ path: on('echo', ''), body: gzipSync(documentOf(id, items)), headers: GZIP, text: echoed }),
      ],
      // A name that was never seen before, which no table of names may keep for ever.
      [
        5,
        'post',
        () => ({
          path: on('echo', ''),
          body: documentOf(id, items).replace('>', `><${id} xmlns="urn:${id}"/>`),
          text: echoed,
        }),
      ],
      [
        2,
        'edited files',
        () => ({ path: pathOf(engine, 'editions', '/edited.xml'), text: this.freshness(engine) }),
      ],
      [1, 'parameter', () => ({ path: on('echo'), text: `${id} 100 hundred` })],
    ];
  }

  /** An answer may show no edition that had been replaced a second before its request was sent. */
  private freshness(engine: string): (text: string) => boolean {
    const names = ['edited.xml', `${engine}/module.xsl`, 'look-up.xml'];
    const due = performance.now() - STALE_AFTER_MS;
    const oldest = names.map((name) => this.edits.get(name)!.findLastIndex((time) => time < due));
    return (text) => {
      const shown = /^(\d+) (\d+) (\d+)$/.exec(text)?.slice(1).map(Number);
      return (
        shown?.every((edition, at) => edition >= oldest[at] && edition <= this.editionOf(names[at])) ?? false
      );
    };
  }
}

function isRight({ text, outcomes = [] }: Exchange, reply: Reply, engine: string): boolean {
  if (reply.outcome !== '200') return outcomes.includes(reply.outcome);
  const isSame = typeof text === 'function' ? text(reply.text) : text === reply.text;
  return isSame && (reply.headers['x-xslt-engine'] ?? '') === engine;
}
