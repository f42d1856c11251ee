// Reduces a serialized result to one line for each node, so that two processors' results can be compared as trees.
// Left out: indentation, attribute order, prefixes, namespace declarations and the charset meta element.

import iconv from 'iconv-lite';
import { type DefaultTreeAdapterTypes, parse, parseFragment } from 'parse5';
import { parseXml } from '#dist/xml/parse.js';
import { ownText } from '#dist/xml/string-value.js';
import { contentStart, kindOf, nameOf, nodes, withTrees } from '#dist/xml/tree.js';

const [ELEMENT, TEXT, COMMENT] = [1, 3, 4];
const DECLARATION = /^\s*<\?xml\s[^>]*\?>/;
const DOCTYPE = /<!DOCTYPE\s[^[>]*(\[[^]*?\]\s*)?>/i;

/** By the byte-order mark, the declaration, the meta element or `fallback`, in that order. */
export function decodeResult(bytes: Uint8Array, fallback = 'UTF-8') {
  const buffer = Buffer.from(bytes);
  if (buffer[0] >= 0xfe) return iconv.decode(buffer, 'UTF-16');
  const head = buffer.toString('latin1', 0, 1024);
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)|<meta[^>]*charset="?([\w-]+)/i.exec(head);
  const label = declared?.[1] ?? declared?.[2] ?? fallback;
  return iconv.decode(buffer, iconv.encodingExists(label) && !/16/.test(label) ? label : 'UTF-8');
}

export function doctypeOf(text: string) {
  return (DOCTYPE.exec(text)?.[0] ?? '').replace(/\s+/g, ' ').replace(/^<!DOCTYPE html/i, '<!DOCTYPE html');
}

export function resultTree(serialized: string, method: string): string[] {
  const text = serialized.replaceAll('\r\n', '\n');
  if (method === 'text') return text.trim().split('\n');
  const body = text.replace(DECLARATION, '').replace(DOCTYPE, '').trim();
  return (method === 'html' ? undefined : xmlTree(body)) ?? htmlTree(body);
}

/** Where two results first differ, or nothing if they are the same tree. */
export function treeDifference(actual: string, expected: string, method: string) {
  const [ours, theirs] = [resultTree(actual, method), resultTree(expected, method)];
  const index = Array.from({ length: Math.max(ours.length, theirs.length) }).findIndex(
    (_, at) => ours[at] !== theirs[at],
  );
  if (index < 0) return undefined;
  const [found, wanted] = [ours[index] ?? '', theirs[index] ?? ''];
  const from = Math.max(0, found.split('').findIndex((character, at) => character !== wanted[at]) - 40);
  const shown = (line: string) => JSON.stringify(line.slice(from, from + 160));
  return `node ${index + 1} has ${shown(found)}, expected ${shown(wanted)}`;
}

const unindented = (text: string) => text.replace(/[ \t]*\n[ \t\n]*/g, '\n');

function startTag(name: string, attributes: [string, string][]) {
  const declaresCharset = attributes.some(
    ([key, value]) => key === 'charset' || (key === 'http-equiv' && value.toLowerCase() === 'content-type'),
  );
  if (declaresCharset && /(^|\})meta$/i.test(name)) return undefined;
  return `<${[name, ...attributes.map(([key, value]) => `${key}=${JSON.stringify(value)}`).sort()].join(' ')}>`;
}

function xmlTree(body: string) {
  const expanded = (node: number) => (nameOf(node).uri && `{${nameOf(node).uri}}`) + nameOf(node).local;
  const lines: string[] = [];
  const addContent = (parent: number, isTop = false) => {
    for (let node = contentStart(parent); node < nodes.end[parent]; node = nodes.end[node]) {
      const kind: number = kindOf(node);
      if (kind === ELEMENT) addElement(node);
      else if (kind === COMMENT) lines.push(`<!--${ownText(node)}-->`);
      else if (kind !== TEXT) lines.push(`<?${expanded(node)} ${ownText(node)}?>`);
      else if (ownText(node).trim() !== '')
        lines.push(unindented(isTop ? ownText(node).trim() : ownText(node)));
    }
  };
  const addElement = (node: number) => {
    const attributes = Array.from({ length: contentStart(node) - node - 1 }, (_, index) => node + 1 + index);
    const tag = startTag(
      expanded(node),
      attributes.map((attribute) => [expanded(attribute), ownText(attribute)]),
    );
    if (tag === undefined) return;
    lines.push(tag);
    addContent(node);
    lines.push('</>');
  };
  try {
    withTrees(() =>
      addContent(parseXml({ uri: 'result:', bytes: Buffer.from(`<top>${body}</top>`) }).root + 1, true),
    );
    return lines;
  } catch {
    return undefined;
  }
}

function htmlTree(body: string) {
  const lines: string[] = [];
  const add = (node: DefaultTreeAdapterTypes.ChildNode, keepsSpace: boolean) => {
    if ('value' in node) {
      const text = keepsSpace ? node.value : node.value.replace(/[ \t\n]+/g, ' ').replace(/^ | $/g, '');
      if (text !== '') lines.push(text);
    } else if ('data' in node) lines.push(`<!--${node.data}-->`);
    else if ('attrs' in node) {
      const attributes = node.attrs.filter(({ name, prefix }) => !(prefix || name).startsWith('xmlns'));
      const tag = startTag(
        node.tagName,
        attributes.map(({ name, value }) => [name, value]),
      );
      if (tag === undefined) return;
      lines.push(tag);
      for (const child of node.childNodes) add(child, keepsSpace || node.tagName === 'pre');
      lines.push('</>');
    }
  };
  for (const node of (/<html[\s>]/i.test(body)
    ? parse(body)
    : (parseFragment(`<template>${body}`).childNodes[0] as DefaultTreeAdapterTypes.Template).content
  ).childNodes) {
    add(node, false);
  }
  return lines;
}
