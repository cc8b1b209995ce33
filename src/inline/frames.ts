// VS Code neither scales a decoration's image nor puts anything behind it, so each picture is set in an SVG that does.
// Inside an <image>, an SVG runs no script and loads nothing.
import type { Dimensions } from '../content/dimensions';
import { SVG } from '../content/media-type';
import type { Picture } from '../content/picture';

/** The SVG text round the picture's Base64. */
export interface Frame {
  before: string;
  after: string;
  /** The size at which to show it. */
  shown: Dimensions;
  isInHover: boolean;
}

/** A banner gets lower, not wider, beyond so many heights. */
const WIDEST_THUMBNAIL = 4;
const THINNEST = 3;
/** An icon is enlarged up to about this size in a hover. */
const SMALLEST_IN_HOVER = 96;
/** At the default size, a picture then fits the 250 pixels beyond which VS Code makes a hover scroll. */
const HOVER_PROPORTION = 0.72;
const UNSIZED: Dimensions = { width: 150, height: 150 };
const OPENING = '<svg xmlns="http://www.w3.org/2000/svg"';

function scaled({ width, height }: Dimensions, by: number): Dimensions {
  return { width: Math.max(THINNEST, Math.round(width * by)), height: Math.max(THINNEST, Math.round(height * by)) };
}

export function thumbnailFrame(picture: Picture, height: number): Frame {
  const own = picture.dimensions ?? UNSIZED;
  const shown = scaled(own, Math.min(height / own.height, (height * WIDEST_THUMBNAIL) / own.width));
  return frame(picture, shown, shown, false);
}

export function hoverFrame(picture: Picture, widest: number): Frame {
  const own = picture.dimensions ?? UNSIZED;
  const wanted = Math.max(1, Math.floor(SMALLEST_IN_HOVER / Math.max(own.width, own.height)));
  const shown = scaled(own, Math.min(wanted, widest / own.width, (widest * HOVER_PROPORTION) / own.height));
  // A vector may claim any size.
  return frame(picture, shown, picture.mime === SVG.mime && wanted === 1 ? shown : own, true);
}

/**
 * No one colour sets off black, white and grey icons alike, in any theme. So the picture chooses: it is blurred to its
 * mean colour, and the backdrop is dark where that is light.
 */
function backdropFilter({ width, height }: Dimensions): string {
  const [x, y] = [Math.floor(width / 2), Math.floor(height / 2)];
  const luminance = '.3 .59 .11 0 0 ';
  const channels = ['R', 'G', 'B'].map((name) => `<feFunc${name} type="discrete" tableValues=".94 .94 .94 .2 .2"/>`);
  return (
    '<filter id="f" x="0" y="0" width="1" height="1" color-interpolation-filters="sRGB">' +
    `<feGaussianBlur stdDeviation="${width / 3} ${height / 3}"/>` +
    `<feColorMatrix values="${luminance.repeat(3)}0 0 0 0 1" x="${x}" y="${y}" width="1" height="1"/>` +
    `<feComponentTransfer>${channels.join('')}</feComponentTransfer><feTile/></filter>`
  );
}

const CHECKS =
  '<pattern id="c" width="16" height="16" patternUnits="userSpaceOnUse">' +
  '<path d="M0 0h8v16h8V8H0z" fill="#888" opacity=".14"/></pattern><rect width="100%" height="100%" fill="url(#c)"/>';

function frame(picture: Picture, shown: Dimensions, natural: Dimensions, isInHover: boolean): Frame {
  const { width, height } = shown;
  const isEnlarged = width >= 2 * (picture.dimensions ?? shown).width;
  // The box has a bitmap's proportions to the nearest pixel, and the rest would show as a sliver.
  const fit =
    picture.mime === SVG.mime
      ? ''
      : ` preserveAspectRatio="none"${isEnlarged ? ' style="image-rendering:pixelated"' : ''}`;
  const box = `width="${width}" height="${height}"`;
  const before =
    `${OPENING} width="${natural.width}" height="${natural.height}" viewBox="0 0 ${width} ${height}" preserveAspectRatio="none">` +
    `<clipPath id="r"><rect ${box} rx="2"/></clipPath>${backdropFilter(shown)}<g clip-path="url(#r)">` +
    `<use href="#i" filter="url(#f)"/>${isInHover ? CHECKS : ''}` +
    `<image id="i" ${box}${fit} href="data:${picture.mime};base64,`;
  const after = `"/><rect ${box} rx="2" fill="none" stroke="#888" stroke-opacity=".5" stroke-width="1.5"/></g></svg>`;
  return { before, after, shown, isInHover };
}

/** Stands for an image that cannot be drawn. */
export function crossedOut(size: number): string {
  const lines = '<rect x="1.5" y="1.5" width="13" height="13" rx="2"/><path d="M2.5 13.5l11-11"/>';
  return `${OPENING} width="${size}" height="${size}" viewBox="0 0 16 16" fill="none" stroke="#888">${lines}</svg>`;
}
