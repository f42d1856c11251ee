// All that the upload page finds out about one file: its verdicts, its view and its PDF.

import { ApplyXsltError, asApplyXsltError } from '../../errors.js';
import { isJson } from '../../resources/gate.js';
import { RequestRecord, type TransformRequest } from '../../transform/request.js';
import type { Checked } from '../../transform/scenarios/checker.js';
import type { AnnotatedReport } from '../../validation-report.js';
import { wrapperKindOf } from '../../wrappers/kind.js';
import { looksLikeXml } from '../../xml/decode.js';
import type { ResultType } from '../../xml/serialize/output.js';
import type { Exchange } from '../exchange.js';
import { documentOfField, type Field } from '../request/fields.js';
import { gather } from '../request/gather.js';
import { discard } from '../response/answer.js';

export interface Rendering {
  type: ResultType;
  bytes: Uint8Array;
}

export interface Examination {
  name: string;
  /** Why the file cannot be read, or could not be checked. Nothing else is then known. */
  fault?: ApplyXsltError;
  /** By the scenarios. */
  checked?: Checked;
  /** By the schemas of its route. */
  validation?: AnnotatedReport;
  sourceNote?: string;
  view?: Rendering;
  pdf?: Uint8Array;
  /** Why the view or the PDF is missing. */
  mishaps: string[];
}

const UNREADABLE = ['body-malformed', 'body-too-large'];

function unreadable(message: string): ApplyXsltError {
  return new ApplyXsltError('body-malformed', message);
}

/** The parser would advise to save a picture or an archive in another encoding. */
function checkKind({ bytes, mediaType }: Field): void {
  if (bytes.length === 0) throw unreadable('The file is empty.');
  if (looksLikeXml(bytes) || wrapperKindOf(bytes) !== undefined || isJson(mediaType)) return;
  const isZip = bytes.toString('latin1', 0, 2) === 'PK';
  const advice = isZip ? ' If it is a ZIP archive, unpack it first.' : '';
  throw unreadable(`It is not an XML file, a PDF with XML attached, or a signed file (.p7m).${advice}`);
}

/** Examines the files of one request. */
export class Examiner {
  /** The page embeds the results, so together they may be only as large as a body. */
  private room: number;

  constructor(private readonly exchange: Exchange) {
    this.room = exchange.service.settings.limits.body;
  }

  async examine(file: Field): Promise<Examination> {
    const { exchange } = this;
    const examination: Examination = { name: file.fileName || 'The document', mishaps: [] };
    try {
      checkKind(file);
      const submission = { bytes: file.bytes, name: examination.name, wantsDetails: true, signal: exchange };
      examination.checked = await exchange.service.scenarios?.check(submission);
      this.take(examination.checked?.report.length ?? 0);
      await this.show(file, examination);
    } catch (error) {
      examination.fault = asApplyXsltError(error);
      if (examination.fault.status >= 500) exchange.failure = examination.fault;
    }
    return examination;
  }

  private async show(file: Field, examination: Examination): Promise<void> {
    const record = new RequestRecord();
    const onSource: TransformRequest['onSource'] = ({ sourceNote }) => (examination.sourceNote = sourceNote);
    const made = await this.render(file, { annotates: true, onSource }, record).catch(asApplyXsltError);
    examination.validation = record.validation?.verdict;
    // A route may know a kind of document that the scenarios do not.
    const { status, scenario } = examination.checked ?? {};
    if (examination.validation !== undefined && status === 'rejected' && scenario === undefined)
      delete examination.checked;

    if (made instanceof ApplyXsltError) {
      const isPlanned = record.reason !== undefined;
      const lacksVerdict = record.validation !== undefined && examination.validation === undefined;
      if (UNREADABLE.includes(made.code) || !isPlanned || lacksVerdict) throw made;
      if (made.code === 'document-invalid') return;
      this.noteMishap(examination, 'The document cannot be shown.', made);
    } else if (record.isPdf) {
      examination.pdf = made?.bytes;
    } else if (record.validation?.format === undefined) {
      examination.view = made;
    }
    if (examination.pdf === undefined) await this.addPdf(file, examination);
  }

  private async addPdf(file: Field, examination: Examination): Promise<void> {
    if (!this.exchange.service.routes.some(({ format }) => format === 'pdf')) return;
    try {
      examination.pdf = (await this.render(file, { wantsPdfRoute: true }, new RequestRecord()))?.bytes;
    } catch (error) {
      this.noteMishap(examination, 'No PDF could be made.', asApplyXsltError(error));
    }
  }

  private noteMishap({ mishaps }: Examination, what: string, error: ApplyXsltError): void {
    mishaps.push(`${what} ${error.message}`);
    if (error.status >= 500) this.exchange.failure = error;
  }

  private async render(
    file: Field,
    asked: Partial<TransformRequest>,
    record: RequestRecord,
  ): Promise<Rendering | undefined> {
    const { exchange } = this;
    const { transformer, incomingBytes } = exchange.service;
    const source = { kind: 'posted', ...documentOfField(file) } as const;
    const request = {
      entry: 'transform',
      source,
      client: exchange.client,
      signal: exchange,
      wantsWhole: true,
    } as const;
    const { body, type } = (await transformer.transform({ ...request, ...asked }, record)) ?? {};
    if (body === undefined || type === undefined) return undefined;

    const bytes =
      body instanceof Uint8Array
        ? body
        : await gather(body, this.room, incomingBytes).finally(() => discard(body));
    this.take(bytes?.length ?? Infinity);
    return { type, bytes: bytes! };
  }

  private take(length: number): void {
    if (length > this.room)
      throw new ApplyXsltError(
        'output-limit',
        'The results are too large for one page. Send fewer files at once.',
      );
    this.room -= length;
  }
}
