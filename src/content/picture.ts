// Decides whether an image is safe to hand to the window.
import { formatSize, LIMITS } from '../codec/limits';
import { counted } from '../codec/notes';
import { latin1Text } from '../platform/bytes';
import { readText } from '../text/reading';
import { dimensionsOf, type Dimensions } from './dimensions';
import { SVG, type MediaType } from './media-type';
import { weighSvg } from './svg-weight';

const MOST_SVG_ELEMENTS = 100_000;
/** So that many heavy drawings on one screen meet a limit too. */
const PIXELS_FOR_ELEMENT = 1000;

export interface Picture {
  bytes: Uint8Array;
  mime: string;
  /** An SVG need not have any. */
  dimensions?: Dimensions;
  /** The work of drawing it, as a count of pixels to decode. */
  pixels: number;
}

export interface Refused {
  /** Completes "Not drawn: …". */
  refusal: string;
  dimensions?: Dimensions;
}

/** The content must be of a drawable type. */
export function pictureOf(content: {
  bytes: Uint8Array;
  mediaType: MediaType;
  complete: boolean;
  error?: Error;
}): Picture | Refused {
  const { bytes, mediaType, complete, error } = content;
  const { mime } = mediaType;
  const dimensions = dimensionsOf(bytes);
  const refused = (refusal: string): Refused => ({ refusal, dimensions });
  if (!complete) return refused(error ? 'it is not whole' : `it is over the limit of ${formatSize(LIMITS.media)}`);

  let pixels = dimensions && dimensions.width * dimensions.height;
  if (mime === SVG.mime) {
    const text = readText(bytes, mediaType.charset)?.text ?? latin1Text(bytes);
    if (!/http:\/\/www\.w3\.org\/2000\/svg/.test(text))
      return refused('it lacks the xmlns attribute, which browsers need');
    const weight = weighSvg(text, MOST_SVG_ELEMENTS);
    if (weight.elements > MOST_SVG_ELEMENTS)
      return refused(`it is over the limit of ${counted(MOST_SVG_ELEMENTS, 'element')}`);
    pixels = weight.pixels + weight.elements * PIXELS_FOR_ELEMENT;
  }
  if (pixels === undefined) return refused('its header is damaged');
  if (pixels > LIMITS.imagePixels) return refused(`it is over the limit of ${LIMITS.imagePixels / 1e6} megapixels`);
  return { bytes, mime, dimensions, pixels };
}
