import { ByteWriter } from '../../xml/serialize/byte-writer.js';
import { outputEncoding, type OutputEncoding, utf8 } from '../../xml/serialize/encoding.js';
import { type Escapes, NO_ESCAPES } from '../../xml/serialize/escapes.js';
import {
  type OutputMethod,
  type ResultSink,
  type ResultType,
  resultType,
} from '../../xml/serialize/output.js';
import { fail } from '../errors.js';
import { type Context, contexts, escapesFor, holdsEverything } from './characters.js';
import type { SerializationParameters } from './parameters.js';

const NORMALIZATION_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];
/** Their encoders write a byte-order mark by themselves. */
const MARKS_ITSELF = /^UTF-?(16|32)$/;

/** Where any of the methods writes, with the parameters that they all have: encoding, normalization and maps. */
export class EncodedOutput {
  readonly writer: ByteWriter;
  readonly encoding: OutputEncoding;
  readonly normalizationForm: string | undefined;
  /** Whether text must be had whole, as a string. */
  readonly normalizes: boolean;
  /** For what is neither escaped nor mapped. */
  readonly verbatim: Escapes;
  /** Until the sink has been told. A result that xsl:result-document supersedes never tells it. */
  private type: ResultType | undefined = undefined;

  /** With `staysUtf8`, the encoding decides what is escaped but is not applied, as fn:serialize has it. */
  constructor(
    readonly parameters: SerializationParameters,
    private readonly sink: ResultSink,
    private readonly staysUtf8 = false,
  ) {
    const { encoding: label = 'UTF-8', normalizationForm = 'none' } = parameters;
    this.encoding =
      outputEncoding(label) ?? fail('SESU0007', `The output encoding "${label}" is not available.`);
    this.normalizes = normalizationForm !== 'none';
    this.normalizationForm = this.normalizes ? normalizationForm : undefined;
    if (this.normalizes && !NORMALIZATION_FORMS.includes(normalizationForm)) {
      fail('SESU0011', `The normalization form "${normalizationForm}" is not available.`);
    }
    const write = (chunk: Uint8Array): void => {
      this.announce();
      sink.write(chunk);
    };
    this.writer = new ByteWriter({ write }, (staysUtf8 ? utf8 : this.encoding).transcoder());
    // The adaptive method writes a reference where another would fail for want of a character.
    const isLenient = parameters.method === 'adaptive';
    this.verbatim = escapesFor(isLenient ? contexts.unescaped : contexts.verbatim, this.encoding);
  }

  /** For a declaration or a meta element: as the stylesheet spelled it, if that is the name that is sent. */
  get charset(): string {
    const { encoding: label } = this.parameters;
    return label?.toUpperCase() === this.encoding.name.toUpperCase() ? label : this.encoding.name;
  }

  start(method: OutputMethod): void {
    const { parameters, encoding } = this;
    this.type = resultType(method, parameters.mediaType, encoding.name);
    const needsMark = holdsEverything(encoding) && !MARKS_ITSELF.test(encoding.name) && !this.staysUtf8;
    if (parameters.byteOrderMark === true && needsMark) this.markup('\ufeff');
  }

  end(): void {
    this.announce();
    this.writer.end();
  }

  /** The context's escapes, with the character map. */
  escapes(context: Context): Escapes {
    return escapesFor(context, this.encoding, this.parameters.characterMap);
  }

  markup(text: string): void {
    this.writer.string(text, NO_ESCAPES);
  }

  normalized(text: string): string {
    return this.normalizes ? text.normalize(this.normalizationForm) : text;
  }

  /** Maps, normalizes and escapes. A replacement is not normalized, and what normalizing makes is not mapped (§4). */
  text(value: string, context: Context): void {
    const { characterMap } = this.parameters;
    if (!this.normalizes || characterMap === undefined) {
      return this.writer.string(this.normalized(value), this.escapes(context));
    }
    const unmapped = escapesFor(context, this.encoding);
    let run = '';
    for (const character of value) {
      if (!Object.hasOwn(characterMap, character)) run += character;
      else {
        this.writer.string(this.normalized(run), unmapped);
        this.markup(characterMap[character]);
        run = '';
      }
    }
    this.writer.string(this.normalized(run), unmapped);
  }

  private announce(): void {
    if (this.type !== undefined) this.sink.start(this.type);
    this.type = undefined;
  }
}
