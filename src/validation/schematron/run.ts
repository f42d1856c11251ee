// Reads the generated stylesheet's records as they are written, so that a run can end once the report is full.

import { randomUUID } from 'node:crypto';
import type { ParameterValue, Stylesheet } from '../../engines/engine.js';
import { loadStylesheet } from '../../engines/index.js';
import { ApplyXsltError } from '../../errors.js';
import { parseXml } from '../../xml/parse.js';
import type { ResultSink } from '../../xml/serialize/output.js';
import type { TreeDocument } from '../../xml/tree.js';
import type { Observation, Observations } from '../observations.js';
import { readContent } from '../svrl.js';
import type { RuleOptions, Validator } from '../validator.js';
import type { SchematronProgram } from './compile.js';
import { HEADINGS_PARAMETER, MARK_PARAMETER, type TableEntry } from './generate.js';
import { inSchema, withSchemaPlace } from './source-map.js';

const MARK = `m${randomUUID()}`;
const RECORD_END = `<?${MARK} `;

/** The errors of a value that is not what a rule takes it for, such as "abc" as an amount. */
const UNFIT_VALUE = /^(FORG|FOCA|FOAR|FODT|XPTY0004|XTTE)/;

const SETTLED = new ApplyXsltError('output-limit', 'The report is full.');

class RecordReader implements ResultSink {
  /** Observations whose SVRL is still text: no tree may be made while an engine runs. */
  readonly computed: [Observation, string][] = [];
  private readonly decoder = new TextDecoder();
  /** Of the current record: what is known to be content, and what may begin its instruction. */
  private content = '';
  private unread = '';

  constructor(
    private readonly table: TableEntry[],
    private readonly observations: Observations,
  ) {}

  start(): void {}

  write(chunk: Uint8Array): void {
    const text = this.unread + this.decoder.decode(chunk, { stream: true });
    let at = 0;
    let start = text.indexOf(RECORD_END);
    for (
      let end;
      start >= 0 && (end = text.indexOf('?>', start)) >= 0;
      start = text.indexOf(RECORD_END, at)
    ) {
      this.take(this.content + text.slice(at, start), text.slice(start + RECORD_END.length, end).split(' '));
      if (this.observations.isSettled) throw SETTLED;
      this.content = '';
      at = end + 2;
    }
    if (start < 0) start = Math.max(at, text.length - RECORD_END.length);
    this.content += text.slice(at, start);
    this.unread = text.slice(start);
  }

  private take(content: string, [index, element, step]: string[]): void {
    const entry = this.table[Number(index)];
    if (!('severity' in entry)) return this.observations.head(entry);
    const observation = {
      ...entry,
      at: element === undefined ? undefined : { element: Number(element), step },
    };
    if (this.observations.add(observation) && content !== '') this.computed.push([observation, content]);
  }
}

class SchematronValidator implements Validator {
  readonly isGrammar = false;

  constructor(
    private readonly stylesheet: Stylesheet,
    private readonly table: TableEntry[],
    private readonly map: SchematronProgram['map'],
  ) {}

  check(source: TreeDocument, observations: Observations, options: RuleOptions): void {
    const { map } = this;
    const reader = new RecordReader(this.table, observations);
    const parameters = new Map<string, ParameterValue>([
      [MARK_PARAMETER, MARK],
      [HEADINGS_PARAMETER, observations.wantsHeadings],
    ]);
    try {
      this.stylesheet.run(
        {
          source,
          parameters,
          output: { method: 'xml', encoding: 'UTF-8', omitXmlDeclaration: true, indent: false },
          resolver: options.resolver,
          onMessage: (message) => options.onMessage?.(inSchema(message, map)),
          onWarning: (warning) => options.onWarning?.(inSchema(warning, map)),
          onVolatile: options.onVolatile,
        },
        reader,
      );
    } catch (error) {
      if (!observations.isSettled) observations.add(unfitValue(withSchemaPlace(error, map)));
    }
    for (const [observation, svrl] of reader.computed) {
      const content = readContent(
        parseXml({ uri: map.uri, bytes: Buffer.from(`<record>${svrl}</record>`) }).root + 1,
      );
      Object.assign(observation, content, { message: content.message || observation.message });
    }
  }
}

/** The document is at fault if a rule cannot work with its values. Any other error is thrown. */
function unfitValue(error: unknown): Observation {
  if (!(error instanceof ApplyXsltError) || !UNFIT_VALUE.test(error.details.w3cCode ?? '')) throw error;
  const { file = '', line, w3cCode } = error.details;
  const place = [file.slice(file.lastIndexOf('/') + 1), line].filter(Boolean).join(':');
  const message = `The check stopped at the rule in ${place}, which cannot work with a value of this document. ${w3cCode}: ${error.message}`;
  return { severity: 'error', message, kind: 'failed-assert', attributes: {} };
}

export async function loadSchematron(program: string): Promise<Validator> {
  const { stylesheet, table, map } = JSON.parse(program) as SchematronProgram;
  return new SchematronValidator(await loadStylesheet(stylesheet), table, map);
}
