// The targets for the bytes that arrive over HTTP.

import assert from 'node:assert';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { Readable } from 'node:stream';
import { loadSettings } from '#dist/config/settings.js';
import { ResponseParser } from '#dist/resources/network/client/response-parser.js';
import { PostedFiles } from '#dist/resources/gates/posted-files.js';
import { restrictionOf } from '#dist/resources/network/restriction.js';
import { sharingOf } from '#dist/resources/sharing.js';
import { Visit } from '#dist/resources/network/visit.js';
import { readBody } from '#dist/server/request/body.js';
import { ByteBudget } from '#dist/server/request/gather.js';
import { upstreamError } from '#dist/server/site/upstream-error.js';
import { BOUNDARY } from './http-seeds.js';

const URI = 'http://site.invalid/a.xml';

function parseAnswer(bytes, pieceLength) {
  const read = { head: undefined, body: '', rest: undefined, fault: undefined, isReusable: false };
  const parser = new ResponseParser(
    { method: 'GET', headers: {} },
    { onHead: (head) => (read.head = head), onBody: (piece) => (read.body += piece.toString('latin1')) },
  );
  try {
    for (let at = 0; at < bytes.length && read.rest === undefined; at += pieceLength) {
      const rest = parser.push(bytes.subarray(at, at + pieceLength));
      if (rest !== undefined) read.rest = rest.length + Math.max(0, bytes.length - at - pieceLength);
    }
    if (read.rest === undefined) parser.end();
    read.isReusable = parser.isReusable;
  } catch (error) {
    if (error.code === undefined) throw error;
    read.fault = error.code;
  }
  return read;
}

/** An answer reads the same however it is cut into packets, and what is read can be sent on. */
export function checkAnswer(bytes) {
  const read = parseAnswer(bytes, bytes.length);
  assert.deepEqual(parseAnswer(bytes, 1 + (bytes.length % 7)), read);
  if (read.fault !== undefined) throw upstreamError({ code: read.fault });
  const { headers, status } = read.head;
  for (const [name, value] of Object.entries(headers)) {
    validateHeaderName(name);
    validateHeaderValue(name, value as string);
  }
  if (status !== 204 && status !== 304)
    assert.equal(read.body.length, Number(headers['content-length'] ?? read.body.length));
  sharingOf(headers);
  restrictionOf(URI, headers);
  const visit = new Visit({});
  visit.noteAnswer(URI, headers);
  validateHeaderValue('cookie', visit.headersFor(URI).cookie ?? '');
}

const service = { settings: loadSettings({ options: {} }), incomingBytes: new ByteBudget(Infinity) };

export function readMultipart(bytes, takesStylesheet = false) {
  const headers = {
    'content-type': `multipart/form-data; boundary=${BOUNDARY}`,
    'content-length': bytes.length,
  };
  return readBody(Object.assign(Readable.from([bytes]), { headers }), service, takesStylesheet);
}

/** Whatever a file is called, reading its name gives a part of the form or nothing. */
export async function readPostedStylesheet(bytes) {
  const { posting } = await readMultipart(bytes, true);
  if (posting === undefined) return;
  const [gate, visitor] = [new PostedFiles(Infinity), {}];
  const uri = await gate.admit(visitor, posting.stylesheet, posting.files);
  const reader = gate.readerFor(visitor);
  assert.equal((await reader.read(gate.locate(uri), 'module')).bytes, posting.stylesheet.bytes);
  for (const { name } of posting.files) {
    const content = await reader.read(gate.resolve(name, uri), 'text');
    assert(
      content === undefined ||
        [posting.stylesheet, ...posting.files].some((file) => file.bytes === content.bytes),
    );
  }
}
