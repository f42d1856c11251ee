// A form that holds a stylesheet, in the format of saxon-server (https://github.com/willemvlh/saxon-server).

import { Readable } from 'node:stream';
import { ApplyXsltError } from '../../errors.js';
import type { Payload } from '../../resources/gate.js';
import type { PostedFile } from '../../resources/gates/posted-files.js';
import { decompress } from '../../resources/network/content-coding.js';
import type { Posting } from '../../transform/posted-stylesheets.js';
import {
  PARAMETER_NAMES,
  parseParameter,
  type SerializationParameters,
} from '../../xdm/serialize/parameters.js';
import { looksLikeXml } from '../../xml/decode.js';
import { outputEncoding } from '../../xml/serialize/encoding.js';
import type { OutputProperties } from '../../xml/serialize/output.js';
import type { Service } from '../service.js';
import {
  chosenField,
  DOCUMENT_FIELD,
  documentOfField,
  documentOfForm,
  type Field,
  type Parameter,
  STYLESHEET_FIELD,
  toParameters,
} from './fields.js';
import { gather } from './gather.js';
import { checkFit } from './parameters.js';

const GZIP_TYPES = ['application/gzip', 'application/x-gzip'];
const LIST_FIELDS = ['parameters', 'output'];

/** For a stylesheet that is sent as text. */
const DEFAULT_NAME = 'stylesheet.xsl';

/** Together they may be as large as a body. */
async function unzipped(fields: Field[], { settings, incomingBytes }: Service): Promise<Field[]> {
  const limit = settings.limits.body;
  let room = limit - fields.reduce((sum, { bytes }) => sum + bytes.length, 0);
  for (const field of fields.filter(({ mediaType = '' }) => GZIP_TYPES.includes(mediaType))) {
    room += field.bytes.length;
    const stream = decompress(Readable.from([field.bytes]), 'gzip');
    const bytes = await gather(stream, room, incomingBytes)
      .catch((error: Error) => {
        if (error instanceof ApplyXsltError) throw error;
        const message = `The part ${JSON.stringify(field.name.slice(0, 100))} is not valid gzip: ${error.message}.`;
        throw new ApplyXsltError('body-malformed', message);
      })
      .finally(() => stream.destroy());
    if (bytes === undefined)
      throw new ApplyXsltError(
        'body-too-large',
        `The parts unzip to more than ${limit} bytes (limits.body).`,
      );
    room -= bytes.length;
    field.bytes = bytes;
  }
  return fields;
}

/** `name=value;name=value`, where `\;` is a semicolon. */
function pairsOf([field, list]: Parameter): Parameter[] {
  const items = list.split(/(?<!\\);/).filter((item) => item.trim() !== '');
  return items.map((item) => {
    const [, name, value] = /^((?:\s*Q?\{[^}]*\})?[^=]*)=(.*)$/s.exec(item.replaceAll('\\;', ';')) ?? [];
    if (name === undefined) {
      const message = `The field "${field}" takes name=value;name=value, not ${JSON.stringify(item.slice(0, 100))}.`;
      throw new ApplyXsltError('bad-parameter', message);
    }
    checkFit([name, value]);
    return [name.trim().replace(/^Q(?=\{)/, ''), value];
  });
}

function serializationParameter([name, value]: Parameter): SerializationParameters {
  const refuse = (message: string): never => {
    throw new ApplyXsltError('bad-parameter', message);
  };
  // Serialization 3.1 §3: a name in a namespace is another processor's extension.
  if (/^\{|:/.test(name)) return {};
  if (!PARAMETER_NAMES.includes(name))
    refuse(`${JSON.stringify(name.slice(0, 100))} is not a serialization parameter that "output" can set.`);
  if (name === 'encoding' && outputEncoding(value.trim()) === undefined)
    refuse(`The field "output" names an unknown encoding: ${JSON.stringify(value.slice(0, 100))}.`);
  try {
    return parseParameter(name, value, new Map(), 'SEPM0016');
  } catch (error) {
    return refuse((error as Error).message);
  }
}

/** Whatever does not start as XML does is JSON, however it is labelled, unless it proves to be a wrapper. */
function sourceOf(field: Field): Payload {
  return { ...documentOfField(field), mediaType: looksLikeXml(field.bytes) ? undefined : 'application/json' };
}

function fileOf(field: Field): PostedFile {
  return { ...documentOfField(field), mediaType: undefined, name: field.fileName || DEFAULT_NAME };
}

export async function readPostedForm(
  given: Field[],
  service: Service,
): Promise<{ document?: Payload; parameters: Parameter[]; posting: Posting }> {
  const fields = await unzipped(given, service);
  const stylesheet = chosenField(fields, STYLESHEET_FIELD);
  if (!stylesheet?.bytes.length) {
    const file = stylesheet?.fileName;
    throw new ApplyXsltError('posted-stylesheet-failed', 'The stylesheet is empty.', { file });
  }
  const document = documentOfForm(fields);

  const texts = fields.filter(
    ({ name, fileName }) =>
      LIST_FIELDS.includes(name) ||
      (fileName === undefined && name !== STYLESHEET_FIELD && name !== DOCUMENT_FIELD),
  );
  const parameters = toParameters(texts, service.settings.limits.parameterBytes);
  const list = (wanted: string): Parameter[] =>
    parameters.filter(([name]) => name === wanted).flatMap(pairsOf);
  return {
    document: document && sourceOf(document),
    parameters: parameters.filter(([name]) => !LIST_FIELDS.includes(name)),
    posting: {
      stylesheet: fileOf(stylesheet),
      files: fields.filter(({ fileName }) => fileName).map(fileOf),
      parameters: new Map(list('parameters')),
      serialization: Object.assign({}, ...list('output').map(serializationParameter)) as OutputProperties,
    },
  };
}
