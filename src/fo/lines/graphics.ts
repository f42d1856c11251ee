// The size of a graphic's viewport, and of the image within it (XSL 1.1 §6.6.5, §7.15.4 and §7.15.5).

import type { Image } from '../images/images.js';
import type { Values } from '../properties/definitions.js';
import { lengthIn, optionalLengthIn } from '../properties/lengths.js';
import type { Extent, Picture } from './items.js';

export interface GraphicRoom {
  /** What percentages are of. */
  width: number;
  height: number;
  /** Beyond these, some of the image would be off the page. */
  maxWidth: number;
  maxHeight: number;
}

const SHARES: Record<string, number> = { center: 0.5, end: 1, right: 1, after: 1 };

/** Nothing if this axis leaves the scale open. */
function scaleOf(
  wanted: Values['content-width'],
  natural: number,
  viewport: number | undefined,
): number | undefined {
  if (typeof wanted === 'object') return Math.max(0, lengthIn(wanted, natural)) / natural;
  if (wanted === 'auto' || viewport === undefined) return undefined;
  const fitting = viewport / natural;
  if (wanted === 'scale-down-to-fit') return Math.min(1, fitting);
  return wanted === 'scale-up-to-fit' ? Math.max(1, fitting) : fitting;
}

export function sizeGraphic(
  values: Values,
  image: Image | undefined,
  room: GraphicRoom,
): { extent: Extent; picture?: Picture } {
  const given = (name: 'width' | 'height' | 'max-width' | 'max-height', base: number): number | undefined => {
    const size = optionalLengthIn(values[name], base);
    return size === undefined ? undefined : Math.max(0, size);
  };
  const [width, height] = [given('width', room.width), given('height', room.height)];
  const [maxWidth, maxHeight] = [given('max-width', room.width), given('max-height', room.height)];
  if (image === undefined)
    return { extent: { width: width ?? 0, height: height ?? 0, baseline: height ?? 0 } };

  let across = scaleOf(values['content-width'], image.width, width ?? maxWidth);
  let down = scaleOf(values['content-height'], image.height, height ?? maxHeight);
  if (values.scaling === 'uniform' && (across ?? down) !== undefined) {
    across = down = Math.min(across ?? Infinity, down ?? Infinity);
  }
  let shownWidth = image.width * (across ?? 1);
  let shownHeight = image.height * (down ?? 1);

  const fitting = Math.min(room.maxWidth / shownWidth, room.maxHeight / shownHeight);
  if (fitting < 1 && values.overflow !== 'hidden') {
    const scale = Math.min(fitting, room.width / shownWidth);
    shownWidth *= scale;
    shownHeight *= scale;
  }

  const viewportWidth = width ?? Math.min(shownWidth, maxWidth ?? Infinity);
  const viewportHeight = height ?? Math.min(shownHeight, maxHeight ?? Infinity);
  return {
    extent: { width: viewportWidth, height: viewportHeight, baseline: viewportHeight },
    picture: {
      image,
      x: (viewportWidth - shownWidth) * (SHARES[values['text-align']] ?? 0),
      y: (viewportHeight - shownHeight) * (SHARES[values['display-align']] ?? 0),
      width: shownWidth,
      height: shownHeight,
    },
  };
}
