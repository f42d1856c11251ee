// Finds the images that the FO names. Each is read once, and only through the caller's `read`.

import { ApplyXsltError } from '../../errors.js';
import { childElements } from '../../xml/children.js';
import type { Resource } from '../../xml/input.js';
import { XML_NAMESPACE } from '../../xml/names.js';
import { parseXml } from '../../xml/parse.js';
import { kindOf, nameOf, NO_NODE, NodeKind, nodes } from '../../xml/tree.js';
import { absoluteUri } from '../../xml/url.js';
import { quoted } from '../mistakes.js';
import type { PdfOptions } from '../options.js';
import { lengthIn, POINT } from '../properties/lengths.js';
import { attributeText, type FoObject } from '../properties/objects.js';
import { length } from '../properties/readers.js';
import { type Bitmap, readBitmap } from './bitmaps.js';

export interface Drawing {
  kind: 'svg';
  element: number;
  /** What the images within it are relative to. */
  bases: string[];
  width: number;
  height: number;
}

export type Image = Bitmap | Drawing;

/** What FOP gives an SVG that names no size. */
const DEFAULT_SVG_SIZE = 400 * POINT;

function drawingOf(element: number, bases: string[]): Drawing | undefined {
  if (nameOf(element).local !== 'svg') return undefined;
  const [, , boxWidth, boxHeight] = (attributeText(element, 'viewBox') ?? '')
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  const sizeOf = (name: string): number | undefined => {
    const size = length(attributeText(element, name) ?? '', { fontSize: 12 * POINT, call: () => undefined });
    return size !== undefined && size.share === 0 && size.fixed > 0 ? lengthIn(size, 0) : undefined;
  };

  const hasBox = boxWidth > 0 && boxHeight > 0 && boxWidth + boxHeight < 1e9;
  const [width, height] = [sizeOf('width'), sizeOf('height')];
  if (!hasBox) {
    return {
      kind: 'svg',
      element,
      bases,
      width: width ?? DEFAULT_SVG_SIZE,
      height: height ?? DEFAULT_SVG_SIZE,
    };
  }
  const scale = width === undefined ? (height ?? boxHeight * POINT) / boxHeight : width / boxWidth;
  return {
    kind: 'svg',
    element,
    bases,
    width: width ?? boxWidth * scale,
    height: height ?? boxHeight * scale,
  };
}

/** RFC 2397. */
function dataIn(uri: string): Resource {
  const comma = uri.indexOf(',');
  const escaped = Buffer.from(uri.slice(comma + 1)).toString('latin1');
  const text = escaped.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return {
    uri: 'data:,',
    bytes: Buffer.from(text, /;\s*base64$/i.test(uri.slice(0, comma)) ? 'base64' : 'latin1'),
  };
}

export class Images {
  private readonly known = new Map<string, Image | undefined>();

  constructor(private readonly options: PdfOptions) {}

  /** Nothing, after a warning, if the image is missing or cannot be read. */
  at(reference: string, user: FoObject, bases = this.basesAt(user.node)): Image | undefined {
    const key = reference.startsWith('data:') ? reference : `${bases.join(' ')} ${reference}`;
    if (this.known.has(key)) return this.known.get(key);

    const resource = this.read(reference, bases);
    const image = resource && (readBitmap(resource.bytes) ?? this.drawingIn(resource, bases));
    if (image === undefined) {
      const problem =
        resource === undefined ? 'was not found' : 'is no PNG, JPEG, GIF or SVG that can be read';
      user.warn(`names the image ${quoted(reference)}, which ${problem}`);
    }
    this.known.set(key, image);
    return image;
  }

  /** What an fo:instream-foreign-object holds. */
  within(object: FoObject): Image | undefined {
    const key = String(object.node);
    if (!this.known.has(key)) {
      const [element] = childElements(object.node);
      const drawing = element === undefined ? undefined : drawingOf(element, this.basesAt(element));
      if (drawing === undefined) object.warn('holds no SVG, and is left empty');
      this.known.set(key, drawing);
    }
    return this.known.get(key);
  }

  read(reference: string, bases: string[]): Resource | undefined {
    if (/^data:/i.test(reference)) return dataIn(reference);
    if (reference === '') return undefined;
    // Java takes this for a relative path.
    if (/^file:[^/]/.test(reference)) return this.read(`./${reference.slice('file:'.length)}`, bases);
    const uris = URL.canParse(reference)
      ? [new URL(reference).href]
      : bases.map((one) => absoluteUri(reference, one));
    for (const uri of new Set(uris)) {
      const resource = uri === undefined ? undefined : this.options.read(uri.replace(/#.*/s, ''));
      if (resource !== undefined) return resource;
    }
    return undefined;
  }

  basesAt(element: number): string[] {
    const changes: string[] = [];
    for (
      let node = element;
      node !== NO_NODE && kindOf(node) === NodeKind.Element;
      node = nodes.parent[node]
    ) {
      const change = attributeText(node, 'base', XML_NAMESPACE);
      if (change !== undefined) changes.unshift(change);
    }
    return this.options.baseUris.map((base) =>
      changes.reduce((outer, change) => absoluteUri(change, outer) ?? outer, base),
    );
  }

  private drawingIn(resource: Resource, outerBases: string[]): Drawing | undefined {
    try {
      const [element] = childElements(parseXml(resource).root);
      return drawingOf(element, resource.uri.startsWith('data:') ? outerBases : [resource.uri]);
    } catch (error) {
      if (error instanceof ApplyXsltError && error.code === 'document-malformed') return undefined;
      throw error;
    }
  }
}
