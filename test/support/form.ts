const BOUNDARY = 'boundary-of-the-form';

const FORM_TYPE = `multipart/form-data; boundary=${BOUNDARY}`;

/** A multipart body with its header. A field is a text, or a file as `{ file, content, type }`. Pairs may repeat a name. */
export function formOf(fields) {
  const parts = (Array.isArray(fields) ? fields : Object.entries(fields)).flatMap(([name, field]) => {
    const { file, type, content = field } = field;
    const head = [
      `--${BOUNDARY}`,
      `Content-Disposition: form-data; name="${name}"${file === undefined ? '' : `; filename="${file}"`}`,
      ...(type === undefined ? [] : [`Content-Type: ${type}`]),
    ];
    return [`${head.join('\r\n')}\r\n\r\n`, content, '\r\n'];
  });
  const body = Buffer.concat([...parts, `--${BOUNDARY}--\r\n`].map((part) => Buffer.from(part)));
  return { body, headers: { 'content-type': FORM_TYPE } };
}
