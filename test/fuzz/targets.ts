// Each target takes the bytes of an input. It returns, throws a coded error, or has a fault.

import assert from 'node:assert';
import { mediumOf, parseMediaProperties } from '#dist/config/media.js';
import { decodeConfigText } from '#dist/config/text-file.js';
import { compileStylesheet, loadStylesheet } from '#dist/engines/index.js';
import { select } from '#dist/engines/xslt1/select.js';
import { ApplyXsltError } from '#dist/errors.js';
import { unpack } from '#dist/wrappers/index.js';
import { wrapperKindOf } from '#dist/wrappers/kind.js';
import { parseJson } from '#dist/xml/json.js';
import { parseXml } from '#dist/xml/parse.js';
import { readProlog } from '#dist/xml/prolog.js';
import { documentToString } from '#dist/xml/serialize/libxslt/document.js';
import { withTrees } from '#dist/xml/tree.js';
import { canonical } from '../conformance/xml/canonical.js';
import { filesOf, read, resourceOf, SITE } from '../xml/reading.js';
import { LIST } from '../xslt30/case.js';
import { checkAnswer, readMultipart, readPostedStylesheet } from './http-targets.js';
import * as seeds from './seeds.js';
import { checkJsonText, evaluateXPath31, usePicture, useRegex } from './xpath31-targets.js';

const MAX_RESULT_BYTES = 1024 * 1024;

function checkRoundTrip(document) {
  let again;
  try {
    again = read(documentToString(document));
  } catch (cause) {
    assert.fail(`The serialized tree cannot be read: ${cause.message}`);
  }
  assert.equal(again, canonical(document.root));
}

function parseWithDtd(document, dtd) {
  const readEntity = filesOf({ 'module.dtd': dtd, 'part.xml': '<c>part</c>\r\n' });
  const options = { readEntity, positions: true, onWarning: () => {} };
  withTrees(() => checkRoundTrip(parseXml(resourceOf(document), options)));
}

function checkProlog(bytes) {
  assert.doesNotThrow(() => readProlog(resourceOf(bytes)));
}

function unpackIfWrapped(bytes) {
  if (wrapperKindOf(bytes) !== undefined) unpack(resourceOf(bytes), { maxBytes: MAX_RESULT_BYTES });
}

const parseSeedDocument = () => parseXml(resourceOf(seeds.DOCUMENT));

async function transform(engine, source, bytes, onRun) {
  const readFile = filesOf({ 'main.xsl': bytes });
  const resolver = { read: readFile, document: (uri) => readFile(uri) && parseXml(readFile(uri)) };
  const request = { uris: [`${SITE}main.xsl`], fromInstruction: false, engine };
  const stylesheet = await loadStylesheet(await compileStylesheet(request, { resolver }));
  let written = 0;
  const write = (chunk) => {
    if ((written += chunk.length) > MAX_RESULT_BYTES) throw new ApplyXsltError('output-limit', 'Too long.');
  };
  onRun();
  withTrees(() =>
    stylesheet.run({ source: parseXml(resourceOf(source)), resolver }, { start: () => {}, write }),
  );
}

/** `share` is the percentage of all inputs; the cheap targets get the most. */
export const targets = {
  xml: {
    share: 14,
    run(bytes) {
      checkProlog(bytes);
      parseWithDtd(bytes, seeds.MODULE);
    },
  },
  dtd: {
    share: 10,
    run: (bytes) => parseWithDtd('<!DOCTYPE a SYSTEM "module.dtd"><a>&e;&part;<b/></a>', bytes),
  },
  json: { share: 10, run: (bytes) => withTrees(() => checkRoundTrip(parseJson(resourceOf(bytes)))) },
  instruction: { share: 6, run: (bytes) => checkProlog(`<?xml-stylesheet ${bytes}?><a/>`) },
  properties: {
    share: 5,
    run: (bytes) => mediumOf(parseMediaProperties(decodeConfigText(bytes, 'media'), 'media'), 'Opera Mini'),
  },
  xpath: { share: 10, run: (bytes) => withTrees(() => select(parseSeedDocument(), bytes.toString())) },
  xpath31: { share: 10, run: evaluateXPath31 },
  regex: { share: 6, run: useRegex },
  picture: { share: 5, run: usePicture },
  jsonText: { share: 5, run: checkJsonText },
  answer: { share: 4, run: checkAnswer },
  pdf: { share: 6, run: unpackIfWrapped },
  signedFile: { share: 2, run: unpackIfWrapped },
  multipart: { share: 2, run: (bytes) => readMultipart(bytes) },
  postedStylesheet: { share: 2, run: readPostedStylesheet },
  stylesheet: { share: 3, run: (bytes, onRun) => transform('xslt1', seeds.DOCUMENT, bytes, onRun) },
  xslt30: { share: 2, run: (bytes, onRun) => transform('xslt30', LIST, bytes, onRun) },
};
