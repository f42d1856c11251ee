// Embeds each image once, and shows it wherever it is wanted.

import type { Bitmap } from '../images/bitmaps.js';
import type { Image } from '../images/images.js';
import { library } from '../libraries.js';
import type { Rectangle } from '../pages/areas.js';
import type { FoObject } from '../properties/objects.js';
import { type KitImage, type PdfFile, points, type Reference } from './file.js';
import { drawSvg, type SvgResources } from './svg.js';

interface GifReader {
  width: number;
  height: number;
  decodeAndBlitFrameRGBA(frame: number, pixels: Uint8Array): void;
}

const omggif = library<{ GifReader: new (bytes: Uint8Array) => GifReader }>('omggif');

function embedGif({ bytes }: Bitmap, file: PdfFile): Reference {
  const gif = new (omggif().GifReader)(bytes);
  const pixels = new Uint8Array(4 * gif.width * gif.height);
  gif.decodeAndBlitFrameRGBA(0, pixels);
  const colors = new Uint8Array(3 * gif.width * gif.height).map(
    (_, index) => pixels[index + Math.floor(index / 3)],
  );
  const opacities = new Uint8Array(gif.width * gif.height).map((_, index) => pixels[4 * index + 3]);

  const image = {
    Type: 'XObject',
    Subtype: 'Image',
    Width: gif.width,
    Height: gif.height,
    BitsPerComponent: 8,
  };
  const SMask = file.object({ ...image, ColorSpace: 'DeviceGray' }, opacities);
  return file.object({ ...image, ColorSpace: 'DeviceRGB', SMask }, colors);
}

/** pdfkit looks a pixel's opacity up by its byte, which is wrong where a byte holds several. */
function unpackPixels(png: NonNullable<KitImage['image']>): void {
  const { bits, width, height } = png;
  const decode = png.decodePixelsSync.bind(png);
  png.decodePixelsSync = () => {
    const packed = decode();
    const rowLength = Math.ceil((width * bits) / 8);
    return new Uint8Array(width * height).map((_, index) => {
      const bit = (index % width) * bits;
      const byte = packed[Math.floor(index / width) * rowLength + (bit >> 3)];
      return (byte >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
    });
  };
}

function embedBitmap(bitmap: Bitmap, file: PdfFile): Reference {
  if (bitmap.kind === 'gif') return embedGif(bitmap, file);
  const image = file.kit.openImage(bitmap.bytes);
  const isInterlaced = bitmap.bytes[28] === 1;
  if (image.image !== undefined && image.image.bits < 8 && !isInterlaced) unpackPixels(image.image);
  try {
    image.embed(file.kit);
  } catch (error) {
    // The file cannot end while an object is open.
    image.obj?.end();
    throw error;
  }
  return image.obj!;
}

export class Pictures {
  private readonly names = new Map<Image, string | undefined>();

  constructor(private readonly resources: SvgResources) {}

  show(image: Image, { x, y, width, height }: Rectangle, user: FoObject): string {
    if (!this.names.has(image)) this.names.set(image, this.embed(image, user));
    const name = this.names.get(image);
    if (name === undefined || width < 1 || height < 1) return '';

    const scale = (shown: number, own: number): string => (shown / own).toFixed(6);
    const matrix =
      image.kind === 'svg'
        ? `${scale(width, image.width)} 0 0 ${scale(height, image.height)} ${points(x)} ${points(y)}`
        : `${points(width)} 0 0 ${points(-height)} ${points(x)} ${points(y + height)}`;
    // An SVG starts with black, whatever was painted last.
    return `q ${matrix} cm 0 0 0 rg /${name} Do Q\n`;
  }

  private embed(image: Image, user: FoObject): string | undefined {
    const { file } = this.resources;
    const name = `X${this.names.size}`;
    if (image.kind === 'svg') {
      file.resources.XObject[name] = drawSvg(image, this.resources, user);
      return name;
    }

    try {
      const reference = embedBitmap(image, file);
      file.resources.XObject[name] = reference;
      if (file.isArchival && reference.data.ColorSpace === 'DeviceCMYK') {
        user.warn('has an image in CMYK, so the PDF does not conform to PDF/A. Save the image in RGB');
      }
      return name;
    } catch {
      user.warn('has an image that is damaged, and is left out');
      return undefined;
    }
  }
}
