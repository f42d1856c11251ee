// Reads the generated stylesheet's records as they are written, so that a run can end once the report is full.

import { randomUUID } from 'node:crypto';
import type { ParameterValue, RunOptions, Stylesheet } from '../../engines/engine.js';
import { loadStylesheet } from '../../engines/index.js';
import { ApplyXsltError } from '../../errors.js';
import { normalizeSpace } from '../../runtime/strings.js';
import { parseXml } from '../../xml/parse.js';
import type { ResultSink } from '../../xml/serialize/output.js';
import type { TreeDocument } from '../../xml/tree.js';
import type { Address, Observation, Observations } from '../observations.js';
import { readContent } from '../svrl.js';
import type { RuleOptions, Validator } from '../validator.js';
import type { SchematronProgram } from './compile.js';
import type { TableEntry } from './generate.js';
import { HEADINGS_PARAMETER, MARK_PARAMETER, TRACE_PARAMETER } from './records.js';
import { inSchema, withSchemaPlace } from './source-map.js';

const MARK = `m${randomUUID()}`;
const RECORD_END = `<?${MARK} `;

/** The errors of a value that is not what a rule takes it for, such as "abc" as an amount. */
const UNFIT_VALUE = /^(FORG|FOCA|FOAR|FODT|XPTY0004|XTTE)/;

const SETTLED = new ApplyXsltError('output-limit', 'The report is full.');

function addressOf(element: string | undefined, step: string | undefined): Address | undefined {
  return element === undefined ? undefined : { element: Number(element), step };
}

class RecordReader implements ResultSink {
  /** Observations whose SVRL is still text: no tree may be made while an engine runs. */
  readonly computed: [Observation, string][] = [];
  /** How many observations it has read. */
  count = 0;
  private hasContent = false;
  private readonly decoder = new TextDecoder();
  /** Of the current record: what is known to be content, and what may begin its instruction. */
  private content = '';
  private unread = '';

  constructor(
    private readonly table: TableEntry[],
    private readonly observations: Observations,
  ) {}

  /** Once all is written: whether there was anything but the records of headings. */
  get hasFired(): boolean {
    return this.hasContent || this.content + this.unread !== '';
  }

  start(): void {}

  write(chunk: Uint8Array): void {
    const text = this.unread + this.decoder.decode(chunk, { stream: true });
    let at = 0;
    let start = text.indexOf(RECORD_END);
    while (start >= 0) {
      const end = text.indexOf('?>', start);
      if (end < 0) break;
      this.take(this.content + text.slice(at, start), text.slice(start + RECORD_END.length, end).split(' '));
      if (this.observations.isSettled) throw SETTLED;
      this.content = '';
      at = end + 2;
      start = text.indexOf(RECORD_END, at);
    }

    if (start < 0) start = Math.max(at, text.length - RECORD_END.length);
    this.content += text.slice(at, start);
    this.unread = text.slice(start);
  }

  private take(content: string, [index, element, step]: string[]): void {
    const entry = this.table[Number(index)];
    this.hasContent ||= content !== '';
    if (!('severity' in entry)) return this.observations.head(entry);

    this.count++;
    const observation = { ...entry, at: addressOf(element, step) };
    if (this.observations.add(observation) && content.includes('<'))
      this.computed.push([observation, content]);
  }
}

/** Reads the messages of a traced run, and takes the observations that the first run did not deliver. */
class TraceReader {
  /** The rule that fired last, and its node. */
  rule: { id?: string; at?: Address } = {};
  private texts: string[] = [];

  constructor(
    private readonly table: TableEntry[],
    private readonly observations: Observations,
    private delivered: number,
  ) {}

  read(message: string): void {
    if (!message.startsWith(MARK)) return;
    if (message[MARK.length] === ':') {
      this.texts.push(normalizeSpace(message.slice(MARK.length + 1)));
      return;
    }

    const [, index, element, step] = message.split(' ');
    const entry = this.table[Number(index)];
    const at = addressOf(element, step);
    const diagnostics = this.texts;
    const text = diagnostics.pop();
    this.texts = [];
    if (!('severity' in entry)) this.rule = { id: entry.attributes.id, at };
    else if (this.delivered > 0) this.delivered--;
    else this.observations.add({ ...entry, at, message: text || entry.message, diagnostics });
  }
}

const DISCARD: ResultSink = { start: () => {}, write: () => {} };

class SchematronValidator implements Validator {
  readonly isGrammar = false;

  constructor(
    private readonly stylesheet: Stylesheet,
    private readonly program: Omit<SchematronProgram, 'stylesheet'>,
    private readonly isEmbedded: boolean,
  ) {}

  check(source: TreeDocument, observations: Observations, options: RuleOptions): void {
    const { map, table } = this.program;
    const reader = new RecordReader(table, observations);
    const running: RunOptions = {
      source,
      resolver: options.resolver,
      onMessage: (message) => options.onMessage?.(inSchema(message, map)),
      onWarning: (warning) => options.onWarning?.(inSchema(warning, map)),
      onVolatile: options.onVolatile,
    };
    try {
      this.run(running, { [HEADINGS_PARAMETER]: observations.wantsHeadings }, reader);
      // A grammar has checked the document, and its rules may be about optional parts.
      if (!reader.hasFired && !this.isEmbedded) observations.noteNoRuleFired();
    } catch (error) {
      if (!observations.isSettled)
        this.explainStop(withSchemaPlace(error, map), running, observations, reader.count);
    }

    for (const [observation, svrl] of reader.computed) {
      const { root } = parseXml({ uri: map.uri, bytes: Buffer.from(`<record>${svrl}</record>`) });
      const content = readContent(root + 1);
      Object.assign(observation, content, { message: content.message || observation.message });
    }
  }

  private run(options: RunOptions, switches: Record<string, boolean>, sink: ResultSink): void {
    const parameters = new Map<string, ParameterValue>([[MARK_PARAMETER, MARK], ...Object.entries(switches)]);
    const output = { method: 'xml', encoding: 'UTF-8', omitXmlDeclaration: true, indent: false } as const;
    this.stylesheet.run({ ...options, parameters, output }, sink);
  }

  /**
   * The document is at fault if a rule cannot work with its values; any other error is thrown. The last of the output
   * was lost with the run, so a second one is traced, up to the same stop.
   */
  private explainStop(
    error: unknown,
    { source, resolver }: RunOptions,
    observations: Observations,
    delivered: number,
  ): void {
    if (!(error instanceof ApplyXsltError) || !UNFIT_VALUE.test(error.details.w3cCode ?? '')) throw error;

    const trace = new TraceReader(this.program.table, observations, delivered);
    try {
      const switches = { [HEADINGS_PARAMETER]: true, [TRACE_PARAMETER]: true };
      this.run({ source, resolver, onMessage: ({ text }) => trace.read(text) }, switches, DISCARD);
    } catch (again) {
      if (!(again instanceof ApplyXsltError)) throw again;
    }

    const { file = '', line, column, w3cCode } = error.details;
    const assertion = this.program.assertionIds.find(
      (each) => each.file === file && each.line === line && each.column === column,
    );
    const place = [file.slice(file.lastIndexOf('/') + 1), line].filter(Boolean).join(':');
    const message = `The check stopped at the rule in ${place}, which cannot work with a value of this document. ${w3cCode}: ${error.message}`;
    observations.note('error', assertion?.id ?? trace.rule.id ?? 'rule-stopped', message, trace.rule.at);
  }
}

export async function loadSchematron(program: string, isEmbedded = false): Promise<Validator> {
  const { stylesheet, ...rest } = JSON.parse(program) as SchematronProgram;
  return new SchematronValidator(await loadStylesheet(stylesheet), rest, isEmbedded);
}
