// Draws SVG with svg-to-pdfkit. The library is given our tree, and our fonts and images, so it opens nothing itself.

import { ApplyXsltError } from '../../errors.js';
import { childrenOf } from '../../xml/navigation.js';
import { ownText, stringValue } from '../../xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind } from '../../xml/tree.js';
import type { Fonts } from '../fonts/selection.js';
import { readBitmap } from '../images/bitmaps.js';
import type { Drawing, Images } from '../images/images.js';
import { library } from '../libraries.js';
import { FoMistake } from '../mistakes.js';
import type { FoObject } from '../properties/objects.js';
import { type Dictionary, type Kit, type PdfFile, points, type Reference } from './file.js';

type Draw = (document: Kit, svg: SvgNode, x: number, y: number, options: Dictionary) => void;

const svgToPdfKit = library<Draw>('svg-to-pdfkit');

const XLINK_NAMESPACE = 'http://www.w3.org/1999/xlink';
const ELEMENT_NODE = 1;
const TEXT_NODE = 3;

/** As much of the DOM as the library uses. */
class SvgNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly attributes: Record<string, string> = Object.create(null) as Record<string, string>;
  readonly childNodes: SvgNode[] = [];
  readonly id: string;
  readonly classList: string[];

  constructor(
    private readonly node: number,
    readonly parentNode: SvgNode | null,
    private readonly byId: Map<string, SvgNode>,
  ) {
    const isText = kindOf(node) === NodeKind.Text;
    const { local } = nameOf(node);
    const isInText = parentNode?.nodeName === 'text' || parentNode?.nodeName === 'tspan';
    this.nodeType = isText ? TEXT_NODE : ELEMENT_NODE;
    // The library would make a link of any address, and at the wrong place.
    this.nodeName = isText ? '#text' : local === 'a' ? (isInText ? 'tspan' : 'g') : local;

    for (let attribute = node + 1, end = isText ? 0 : contentStart(node); attribute < end; attribute++) {
      const name = nameOf(attribute);
      this.attributes[name.uri === XLINK_NAMESPACE ? `xlink:${name.local}` : name.lexical] =
        ownText(attribute);
    }
    this.id = this.attributes.id ?? '';
    this.classList = this.attributes.class?.split(/\s+/) ?? [];
    if (this.id !== '' && !byId.has(this.id)) byId.set(this.id, this);

    for (const child of isText ? [] : childrenOf(node)) {
      const kind = kindOf(child);
      if (kind === NodeKind.Element || kind === NodeKind.Text)
        this.childNodes.push(new SvgNode(child, this, byId));
    }
  }

  get textContent(): string {
    return stringValue(this.node);
  }

  get nodeValue(): string {
    return this.textContent;
  }

  getAttribute(name: string): string | null {
    return this.attributes[name] ?? null;
  }

  getElementById(id: string): SvgNode | null {
    return this.byId.get(id) ?? null;
  }

  getElementsByTagName(name: string): SvgNode[] {
    const within = this.childNodes.flatMap((child) => child.getElementsByTagName(name));
    return this.nodeName === name ? [this, ...within] : within;
  }
}

export interface SvgResources {
  file: PdfFile;
  fonts: Fonts;
  images: Images;
}

function optionsFor(
  drawing: Drawing,
  svg: SvgNode,
  { fonts, images }: SvgResources,
  user: FoObject,
): Dictionary {
  const texts = svg.getElementsByTagName('text').map(({ textContent }) => textContent);
  const characters = [...new Set(texts.join('').replace(/\s/g, ''))].join('');
  return {
    width: points(drawing.width),
    height: points(drawing.height),
    assumePt: true,
    warningCallback: (message: string) =>
      user.warn(`has SVG that is not all drawn (${message.slice(0, 80)})`, 'svg'),
    fontCallback: (family: string, isBold: boolean, isItalic: boolean): unknown => {
      const list = fonts.named(`${family},sans-serif`, isBold ? 700 : 400, isItalic, user);
      const { program, name } = list.run(characters)?.face ?? list.primary;
      return program ?? name;
    },
    // The library would take a string for the name of a file.
    imageCallback: (reference: string): Uint8Array => {
      const resource = images.read(reference.trim(), drawing.bases);
      const bitmap = resource && readBitmap(resource.bytes);
      return Object.assign(new Uint8Array(bitmap?.bytes ?? []), { toString: () => reference });
    },
    documentCallback: () => null,
  };
}

/** Makes a form of the drawing's own size, in points, whose y axis points down. */
export function drawSvg(drawing: Drawing, resources: SvgResources, user: FoObject): Reference {
  const { file } = resources;
  const [width, height] = [points(drawing.width), points(drawing.height)];
  const operators: string[] = [];
  const write = (operator: string): number => operators.push(operator);
  const page = { width, height, write, fonts: {}, xobjects: {}, ext_gstates: {}, patterns: {} };
  file.kit.page = page;
  file.kit._ctm = [1, 0, 0, 1, 0, 0];

  try {
    const svg = new SvgNode(drawing.element, null, new Map());
    svg.attributes.width = String(width);
    svg.attributes.height = String(height);
    svgToPdfKit()(file.kit, svg, 0, 0, optionsFor(drawing, svg, resources, user));
  } catch (error) {
    if (error instanceof ApplyXsltError) throw error;
    throw new FoMistake(user.node, 'has SVG that cannot be drawn');
  }

  const Resources = {
    Font: page.fonts,
    XObject: page.xobjects,
    ExtGState: page.ext_gstates,
    Pattern: page.patterns,
  };
  const form = { Type: 'XObject', Subtype: 'Form', BBox: [0, 0, width, height], Resources };
  return file.object(form, Buffer.from(`${operators.join('\n')}\n`, 'latin1'));
}
