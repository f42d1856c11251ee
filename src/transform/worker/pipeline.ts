// One transformation in a worker: parse the source, select from it, and pass it through each stylesheet.

import type {
  EngineName,
  Message,
  ParameterValue,
  Resolver,
  RunOptions,
  Stylesheet,
} from '../../engines/engine.js';
import type { ExtensionFunctions } from '../../engines/extension-functions.js';
import { INITIAL_TEMPLATE } from '../../engines/initial-template.js';
import { ResultCollector } from '../../engines/shared/result-documents.js';
import { select } from '../../engines/xslt1/select.js';
import { ApplyXsltError, type Warning } from '../../errors.js';
import type { Content } from '../../resources/gate.js';
import { REPORT_URI } from '../../validation/report.js';
import { TreeBuilder } from '../../xml/builder.js';
import { withOwnEncoding } from '../../xml/decode.js';
import { names } from '../../xml/names.js';
import { parseXml } from '../../xml/parse.js';
import { serializeDocument } from '../../xml/serialize/libxslt/document.js';
import type { ResultSink } from '../../xml/serialize/output.js';
import type { TreeDocument } from '../../xml/tree.js';
import { asXmlText } from '../../xml/xml-text.js';
import type { writePdf } from '../pdf/write.js';
import type { Outcome, RunJob } from '../pool/protocol.js';
import type { Provenance, RequestDescription } from '../request.js';
import type { TransformLimits } from '../settings.js';
import { parseWithInclusions } from '../xinclude/include.js';
import { blame } from './blame.js';
import type { Channel } from './channel.js';
import type { DocumentCache } from './documents.js';
import type { SourceCheck } from './source-checks.js';

/** Bounds on what one run may add to the log. */
const MAX_NOTES = 100;
const MAX_MESSAGE_LENGTH = 8192;

export interface LoadedStep {
  engine: EngineName;
  stylesheet: Stylesheet;
}

/** The parts that few jobs need. They are loaded before the run, which is synchronous. */
export interface Extras {
  unwrapped?: (envelope: TreeDocument, xpath: string) => TreeDocument;
  check?: SourceCheck;
  writePdf?: typeof writePdf;
}

function textDocument(text: string, uri: string): TreeDocument {
  const builder = new TreeBuilder(uri);
  builder.text(text);
  return builder.finish();
}

function requestDocument(
  { method, path, headers, parameters }: RequestDescription,
  uri: string,
): TreeDocument {
  const builder = new TreeBuilder(uri);
  const start = (element: string, attributes: Record<string, string>): void => {
    builder.startElement(names.intern('', element, ''));
    for (const [name, value] of Object.entries(attributes))
      builder.attribute(names.intern('', name, ''), asXmlText(value));
  };
  start('request', { method, path });
  for (const [element, pairs] of Object.entries({ header: headers, param: parameters })) {
    for (const [name, value] of pairs) {
      start(element, { name });
      builder.text(asXmlText(value));
      builder.endElement();
    }
  }
  builder.endElement();
  return builder.finish();
}

export class PipelineRun {
  private readonly uri: string;
  private readonly resolver: Resolver;
  private readonly collector?: ResultCollector;
  private extras!: Extras;

  constructor(
    private readonly job: RunJob,
    private readonly outcome: Outcome,
    private readonly channel: Channel,
    private readonly documents: DocumentCache,
    private readonly limits: TransformLimits,
    private readonly functions: ExtensionFunctions | undefined,
  ) {
    this.uri = job.source?.uri ?? 'about:blank';
    if (job.baseOutputUri !== undefined) this.collector = new ResultCollector(limits.maxOutputBytes);
    this.resolver = {
      read: (uri, purpose) =>
        uri === REPORT_URI ? this.extras.check?.report?.() : channel.read(uri, purpose),
      admitModule: channel.admitModule,
      document: (uri) => {
        if (uri === REPORT_URI) return this.extras.check?.report && parseXml(this.extras.check.report());
        const content = channel.read(uri, 'text');
        return content && this.open(job.browserRules ? withOwnEncoding(content) : content, 'site');
      },
    };
  }

  run(steps: LoadedStep[], sink: ResultSink, extras: Extras): void {
    const { selections = [], output, mode } = this.job;
    let { template } = this.job;
    const { check } = extras;
    this.extras = extras;
    let source = check === undefined ? this.openSource() : this.checked(check, sink);
    if (check !== undefined && source === undefined) return;
    let isText = false;
    for (const expression of selections) {
      const selected = select(source ?? textDocument('', this.uri), expression);
      isText = 'text' in selected;
      source = 'text' in selected ? textDocument(selected.text, this.uri) : selected.document;
    }
    if (source === undefined && template === undefined) {
      if (steps.length > 0 && steps[0].engine !== 'xslt1') template = INITIAL_TEMPLATE;
      else source = textDocument('', this.uri);
    }
    if (steps.length === 0 && extras.writePdf !== undefined) return this.format(source!, sink);
    if (steps.length === 0)
      return serializeDocument(source!, { method: isText ? 'text' : 'xml', ...output }, sink);

    let options = this.optionsFor(source, template, mode);
    for (let index = 0; index < steps.length - 1; index++) {
      options = this.optionsFor(steps[index].stylesheet.runToTree(options));
    }
    options.output = output;
    const last = steps[steps.length - 1].stylesheet;
    if (extras.writePdf === undefined) last.run(options, sink);
    else this.format(last.runToTree(options), sink);
    if (this.collector !== undefined) this.outcome.resultDocuments = this.collector.documents();
  }

  private format(fo: TreeDocument, sink: ResultSink): void {
    const { job, channel, limits, onWarning } = this;
    const openSource = this.openSource.bind(this);
    this.extras.writePdf!(
      fo,
      { job, read: channel.read, maxPages: limits.maxPages, openSource, onWarning },
      sink,
    );
  }

  private open(content: Content, provenance: Provenance, wantsPositions = false): TreeDocument {
    const { documents, onWarning, limits } = this;
    const { browserRules, xinclude } = this.job;
    const parse = (resource: Content, positions: boolean): TreeDocument =>
      positions
        ? documents.openWithPositions(resource, provenance, browserRules)
        : documents.open(resource, provenance, { onWarning, browserRules });
    return xinclude && provenance === 'site'
      ? parseWithInclusions(content, { read: this.channel.read, parse, limits }, wantsPositions)
      : parse(content, wantsPositions);
  }

  private checked(check: SourceCheck, sink: ResultSink): TreeDocument | undefined {
    const { source, provenance = 'site' } = this.job;
    const open = (wantsPositions: boolean): TreeDocument => this.openSource(wantsPositions)!;
    const { resolver, onMessage, onWarning, onVolatile } = this.optionsFor();
    try {
      return check({ resource: source!, open }, { resolver, onMessage, onWarning, onVolatile }, sink);
    } catch (error) {
      const isTooLarge =
        error instanceof ApplyXsltError && /^(document-too-large|memory-limit)$/.test(error.code);
      throw isTooLarge ? blame(error, provenance) : error;
    }
  }

  private openSource(wantsPositions = false): TreeDocument | undefined {
    const { source, provenance = 'site', unwrap } = this.job;
    if (source === undefined) return undefined;
    const startedAt = performance.now();
    try {
      const document = this.open(source, provenance, wantsPositions);
      return unwrap === undefined ? document : this.extras.unwrapped!(document, unwrap);
    } catch (error) {
      throw error instanceof ApplyXsltError ? blame(error, provenance) : error;
    } finally {
      this.outcome.parseTime ??= performance.now() - startedAt;
    }
  }

  private optionsFor(source?: TreeDocument, initialTemplate?: string, initialMode?: string): RunOptions {
    const parameters = new Map<string, ParameterValue>();
    for (const [name, value] of this.job.parameters ?? []) {
      parameters.set(
        name,
        typeof value === 'object' && 'headers' in value ? requestDocument(value, this.uri) : value,
      );
    }
    return {
      source,
      parameters,
      initialTemplate,
      initialMode,
      output: undefined,
      resolver: this.resolver,
      functions: this.functions,
      browserRules: this.job.browserRules,
      sortsLikeBrowser: this.job.sortsLikeBrowser,
      conflictWarnings: !this.job.noConflictWarnings,
      baseOutputUri: this.job.baseOutputUri,
      onResultDocument: this.collector?.open,
      onMessage: this.onMessage,
      onWarning: this.onWarning,
      onVolatile: () => void (this.outcome.isVolatile = true),
    };
  }

  private readonly onMessage = (message: Message): void => {
    const messages = (this.outcome.messages ??= []);
    if (messages.length < MAX_NOTES)
      messages.push({ ...message, text: message.text.slice(0, MAX_MESSAGE_LENGTH) });
    else if (messages.length === MAX_NOTES)
      messages.push({ text: `Only the first ${MAX_NOTES} messages are kept.` });
  };

  private readonly onWarning = (warning: Warning): void => {
    const warnings = (this.outcome.warnings ??= []);
    const isSame = ({ message, file, line }: Warning): boolean =>
      message === warning.message && file === warning.file && line === warning.line;
    if (warnings.length < MAX_NOTES && !warnings.some(isSame)) warnings.push(warning);
  };
}
