// The targets for the bytes that arrive over HTTP.

import assert from 'node:assert';
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { Duplex, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { loadSettings } from '#dist/config/settings.js';
import { Connections } from '#dist/resources/network/client/connections.js';
import { ResponseTidier } from '#dist/resources/network/client/response-tidier.js';
import { PostedFiles } from '#dist/resources/gates/posted-files.js';
import { restrictionOf } from '#dist/resources/network/restriction.js';
import { sharingOf } from '#dist/resources/sharing.js';
import { Visit } from '#dist/resources/network/visit.js';
import { readBody } from '#dist/server/request/body.js';
import { ByteBudget } from '#dist/server/request/gather.js';
import { upstreamError } from '#dist/server/site/upstream-error.js';
import { BOUNDARY } from './http-seeds.js';

const URI = 'http://site.invalid/a.xml';
const OUR_FAULTS =
  /^(CLOSED|NOT_HTTP|BAD_CHUNK|TWO_LENGTHS|HEAD_TOO_LARGE|UNASKED_UPGRADE|TRANSFER_CODING|Z_\w+)$/;

/** A socket that gives the bytes in pieces once a request is written to it, and then ends. */
function socketGiving(bytes, pieceLength) {
  let at = 0;
  const giveNext = () => {
    if (socket.destroyed) return;
    if (at >= bytes.length) return void socket.push(null);
    socket.push(bytes.subarray(at, at + pieceLength));
    at += pieceLength;
    process.nextTick(giveNext);
  };
  const socket = new Duplex({
    read() {},
    write(chunk, _encoding, done) {
      if (chunk.length > 0) process.nextTick(giveNext);
      done();
    },
  });
  return Object.assign(socket, { ref() {}, unref() {} });
}

/** Through the whole client, undici included. */
async function readResponse(bytes, pieceLength) {
  const connector = async () => socketGiving(bytes, pieceLength);
  const connections = new Connections(new URL(URI), { connector });
  const request = {
    method: 'GET',
    target: '/',
    headers: {},
    milliseconds: 60_000,
    explain: (cause) => cause,
  };
  try {
    const { status, headers, body } = await connections.request(request);
    return { status, headers, body: await buffer(body) };
  } catch (error) {
    assert.match(String(error.code), OUR_FAULTS, `undici must accept all that it is given: ${error.message}`);
    return { fault: error.code };
  } finally {
    connections.close();
  }
}

/** The tidier alone, which decides whether the connection is used again. */
function framingOf(bytes, pieceLength) {
  const tidier = new ResponseTidier({ method: 'GET', headers: {} }, () => {});
  try {
    for (let at = 0; at < bytes.length; at += pieceLength) {
      const rest = tidier.push(bytes.subarray(at, at + pieceLength));
      const unread = Math.max(0, bytes.length - at - pieceLength);
      if (rest !== undefined) return { rest: rest.length + unread, isReusable: tidier.isReusable };
    }
    tidier.end();
    return { isReusable: tidier.isReusable };
  } catch (error) {
    if (error.code === undefined) throw error;
    return { fault: error.code };
  }
}

/**
 * A response reads the same however it is cut into packets, and what is read can be sent on. undici reads a plain
 * head that comes whole, and we read one that comes in pieces, so this also compares the two.
 */
export async function checkAnswer(bytes) {
  const pieceLength = 1 + (bytes.length % 7);
  assert.deepEqual(framingOf(bytes, pieceLength), framingOf(bytes, bytes.length));
  const read = await readResponse(bytes, bytes.length);
  const inPieces = await readResponse(bytes, pieceLength);
  if (read.fault !== undefined && inPieces.fault !== undefined) throw upstreamError({ code: read.fault });
  assert.deepEqual(inPieces, read);

  const { headers, status } = read;
  for (const [name, value] of Object.entries(headers)) {
    validateHeaderName(name);
    validateHeaderValue(name, value as string);
  }
  if (status !== 204 && status !== 304)
    assert.equal(read.body.length, Number(headers['content-length'] ?? read.body.length));
  sharingOf(headers);
  restrictionOf(URI, headers);
  const visit = new Visit({});
  visit.noteResponse(URI, headers);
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
