// What the fuzzer starts from for the bytes that arrive over HTTP.

const XML = 'Content-Type: text/xml; charset="utf-8"\r\n';

export const answer = {
  words: [
    ...[
      '\r\n',
      '\n',
      '\r',
      '\r\n\r\n',
      ' ',
      '\t',
      ':',
      ',',
      ';',
      '"',
      '\0',
      '0',
      '-1',
      'ffffffffffffffff',
      'é',
      '__proto__',
    ],
    ...[
      'HTTP/1.1 100 Continue\r\n\r\n',
      '101',
      '204',
      '304',
      'chunked',
      'Content-Length: 4\r\n',
      'Connection: close\r\n',
    ],
  ],
  seeds: [
    `HTTP/1.1 200 OK\r\n${XML}Content-Length: 4\r\nSet-Cookie: a=1; Path=/\r\nSet-Cookie: b=2; Max-Age=0\r\n\r\n<a/>`,
    `HTTP/1.1 103 Early Hints\r\n\r\nHTTP/1.1 200 OK\r\n${XML}Transfer-Encoding: chunked\r\n\r\n2;a=b\r\n<a\r\n2\r\n/>\r\n0\r\nA: b\r\n\r\n`,
    `HTTP/1.1 200 OK\r\n${XML}Connection: keep-alive\r\nKeep-Alive: timeout=5\r\nUpgrade: h2\r\nTransfer-Encoding: chunked\r\n\r\nA\r\n<a>123</a>\r\n0\r\n\r\n`,
    `HTTP/1.1 404 Not Found\r\n${XML}Connection: close\r\n\r\n<a/>`,
    'HTTP/1.0 200 OK\nContent-Disposition : attachment;\n filename="é"\nContent-Security-Policy: sandbox\nServer\n\n<a/>',
    'HTTP/1.1 304 Not Modified\r\nCache-Control: private="a", max-age=5\r\nVary: Cookie\r\nExpires: 0\r\n\r\n',
  ],
};

export const BOUNDARY = 'edge';

const part = (parameters, content, more = '') =>
  `--${BOUNDARY}\r\nContent-Disposition: form-data; ${parameters}\r\n${more}\r\n${content}\r\n`;

export const multipart = {
  words: [
    ...[
      '\r\n',
      '\n',
      '\r\n\r\n',
      '--',
      `--${BOUNDARY}`,
      `\r\n--${BOUNDARY}\r\n`,
      `\r\n--${BOUNDARY}--`,
      ':',
      ';',
      '"',
      '\\',
      ' ',
    ],
    ...[
      '__proto__',
      'constructor',
      'name=',
      'filename=',
      'charset=utf-16',
      'base64',
      'xml',
      'xsl',
      'é',
      'Content-Type: ',
    ],
  ],
  seeds: [
    `${part('name="xml"; filename="a.xml"', '<a>é</a>', 'Content-Type: text/xml\r\n')}${part('name="p"', 'one')}--${BOUNDARY}--\r\n`,
    `preamble\r\n${part('name=q', 'é', 'Content-Type: text/plain;\r\n charset=latin1\r\n')}${part('name="é\\""', '')}--${BOUNDARY}--`,
  ],
};

const GZIP = 'Content-Type: application/gzip\r\n';

export const postedStylesheet = {
  words: [
    ...multipart.words,
    ...['=', '\\;', '{u}', 'Q{', '../', '//', '%', '%2F', '?', '#', 'parameters', 'output', GZIP],
    ...['method=', 'encoding=', 'standalone=omit', 'cdata-section-elements=a p:b', 'html-version=5'],
  ],
  seeds: [
    `${part('name="xsl"; filename="a b.xsl"', '<a/>')}${part('name="xml"', '[1]')}${part('name="f"; filename="lib/é.xml"', '<b/>')}--${BOUNDARY}--`,
    `${part('name=xsl', '<a/>')}${part('name=parameters', 'a=1\\;2;{u}b=')}${part('name=output', 'method=json;indent=yes;encoding=utf-16')}--${BOUNDARY}--`,
  ],
};
