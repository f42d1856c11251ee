/** XML 1.0 §2.2. */
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** For text from elsewhere that goes into a tree: what XML cannot carry becomes U+FFFD. */
export function asXmlText(text: string): string {
  return text.replace(NOT_XML, '\ufffd');
}

/** For the text of a document that is about to be written as UTF-8. */
export function declaringUtf8(document: string): string {
  return document.replace(/^(\ufeff?<\?xml\s[^>]*encoding\s*=\s*["'])[^"']*/, '$1UTF-8');
}
