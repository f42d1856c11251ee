// Small PDFs and signed files, written from ISO 32000-1 §7.5 and RFC 5652 §5. test/system/wrappers.test.ts has
// poppler and OpenSSL read them too.

import { deflateSync } from 'node:zlib';

const binary = (content) => Buffer.from(content).toString('latin1');

export const stream = (data, entries = '') =>
  `<< /Length ${data.length} ${entries} >>\nstream\n${data}\nendstream`;

export const deflated = (content, entries = '') =>
  stream(binary(deflateSync(content)), `/Filter /FlateDecode ${entries}`);

/** The objects of a PDF with these attachments, by number. The file of the nth has the number 2n + 3. */
export function objectsOf(attachments, encode = deflated) {
  const files = Object.entries(attachments);
  const names = files.map(([name], index) => `(${name}) ${4 + 2 * index} 0 R`).join(' ');
  const objects = {
    1: `<< /Type /Catalog /Pages 2 0 R /Names << /EmbeddedFiles << /Names [${names}] >> >> >>`,
    2: '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
    3: '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 99 99.5] >>',
  };
  for (const [index, [name, content]] of files.entries()) {
    objects[4 + 2 * index] = `<< /Type /Filespec /F (${name}) /EF << /F ${5 + 2 * index} 0 R >> >>`;
    objects[5 + 2 * index] = encode(content);
  }
  return objects;
}

/** With `earlier`, the objects are an update of that file. One that is undefined is deleted. */
export function pdfOf(objects, { trailer = '', earlier = undefined } = {}) {
  let text = earlier?.toString('latin1') ?? '%PDF-1.7\n%\xe2\xe3\xcf\xd3\n';
  const previous = earlier && `/Prev ${/(\d+)\s+%%EOF\s*$/.exec(text)[1]}`;
  let table = 'xref\n0 1\n0000000000 65535 f \n';
  for (const [number, object] of Object.entries(objects)) {
    table += `${number} 1\n${String(object ? text.length : 0).padStart(10, '0')} ${object ? '00000 n' : '00001 f'} \n`;
    if (object) text += `${number} 0 obj\n${object}\nendobj\n`;
  }
  const end = `trailer\n<< /Size 99 /Root 1 0 R ${previous ?? ''} ${trailer} >>\nstartxref\n${text.length}\n%%EOF\n`;
  return Buffer.from(text + table + end, 'latin1');
}

export const pdfWith = (attachments, encode?) => pdfOf(objectsOf(attachments, encode));

/** As PDF 1.5 allows: the dictionaries are in an object stream, and the table is a stream too. */
export function compactPdfWith(attachments, encode = deflated) {
  let text = '%PDF-1.7\n';
  let [index, members] = ['', ''];
  const rows = [[0, 0, 255]];
  const add = (object) => {
    rows.push([1, text.length, 0]);
    text += `${rows.length - 1} 0 obj\n${object}\nendobj\n`;
  };

  const objects = Object.values(objectsOf(attachments, encode));
  let count = 0;
  for (const object of objects) {
    if (object.endsWith('endstream')) {
      add(object);
      continue;
    }
    index += `${rows.length} ${members.length} `;
    members += `${object}\n`;
    rows.push([2, objects.length + 1, count++]);
  }
  add(encode(index + members, `/Type /ObjStm /N ${count} /First ${index.length}`));

  const start = text.length;
  // Each row is its difference from the one above, which is PNG's filter 2.
  const bytes = [...rows, [1, start, 0]].map(([type, place, last]) => [type, place >> 8, place & 255, last]);
  const predicted = bytes.flatMap((row, at) => [
    2,
    ...row.map((byte, column) => byte - (bytes[at - 1]?.[column] ?? 0)),
  ]);
  const entries = `/Type /XRef /W [1 2 1] /Size ${bytes.length} /Root 1 0 R /DecodeParms << /Predictor 12 /Columns 4 >>`;
  add(deflated(Buffer.from(predicted), entries));
  return Buffer.from(`${text}startxref\n${start}\n%%EOF\n`, 'latin1');
}

function der(tag, ...parts) {
  const content = Buffer.concat(parts);
  const length = Buffer.from([0x83, 0, 0, 0]);
  length.writeUIntBE(content.length, 1, 3);
  return Buffer.concat([
    Buffer.from([tag]),
    content.length < 128 ? Buffer.from([content.length]) : length,
    content,
  ]);
}

const indefinite = (tag, ...parts) => Buffer.concat([Buffer.from([tag, 0x80]), ...parts, Buffer.alloc(2)]);
const contentType = (number) => der(0x06, Buffer.from(`2a864886f70d01070${number}`, 'hex'));

/** It has no signer. With `isStreamed` it is BER, with the content in pieces. Without content, it is detached. */
export function signed(content, { isStreamed = false, type = 2 } = {}) {
  const wrap = isStreamed ? indefinite : der;
  const bytes = Buffer.from(content ?? '');
  const pieces = (binary(bytes).match(/.{1,7}/gs) ?? []).map((piece) =>
    der(0x04, Buffer.from(piece, 'latin1')),
  );
  const octets = isStreamed ? indefinite(0x24, ...pieces) : der(0x04, bytes);
  const encapsulated = wrap(0x30, contentType(1), ...(content === undefined ? [] : [wrap(0xa0, octets)]));
  const signedData = wrap(0x30, der(0x02, Buffer.from([1])), der(0x31), encapsulated, der(0x31));
  return wrap(0x30, contentType(type), wrap(0xa0, signedData));
}

export const base64Lines = (bytes, lineEnd = '\n') =>
  bytes.toString('base64').replace(/.{1,64}/g, `$&${lineEnd}`);

export const pem = (bytes, label = 'PKCS7') =>
  `-----BEGIN ${label}-----\n${base64Lines(bytes)}-----END ${label}-----\n`;
