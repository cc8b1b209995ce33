// A look at the whole of a picture or PDF before the page draws it.
import { formatSize, LIMITS } from '../codec/limits';
import { canTellCutOff, damageIn, isCutOff } from '../content/cut-off';
import { SVG, type MediaType } from '../content/media-type';
import { pictureOf } from '../content/picture';
import type { Verdict } from './protocol';
import type { SparseIndex } from './sparse-index';

const LARGEST_VETTED = LIMITS.editorText;

export async function vet(index: SparseIndex, mediaType: MediaType): Promise<Verdict> {
  if (!canTellCutOff(mediaType.extension)) return {};
  const isSvg = mediaType.mime === SVG.mime;
  if (index.size > LARGEST_VETTED) {
    return isSvg ? { refusal: `This is over the limit of ${formatSize(LARGEST_VETTED)} for an SVG.` } : {};
  }
  const bytes = await index.read(0, index.size);
  const picture = isSvg ? pictureOf({ bytes, mediaType, complete: true }) : undefined;
  const refusal = picture && 'refusal' in picture ? `The SVG is not drawn: ${picture.refusal}.` : undefined;
  return { refusal, isCutOff: isCutOff(bytes, mediaType.extension), damage: damageIn(bytes) };
}
