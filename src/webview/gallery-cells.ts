// One payload of a gallery, as a tile or as a row.
import { formatSize } from '../codec/limits';
import type { Scene, Tile } from '../preview/protocol';
import { capitalized, element, fill, icon, iconButton } from './dom';
import { ask, tell } from './host';
import { loadImage } from './views/picture';

/** As in the stylesheet. */
const THUMBNAIL_HEIGHT = 96;

const ICONS: [RegExp, string][] = [
  [/^image/, 'file-media'],
  [/^audio/, 'unmute'],
  [/^video/, 'device-camera-video'],
  [/font/, 'text-size'],
  [/pdf/, 'file-pdf'],
  [/json/, 'json'],
  [/pkix|pem/, 'verified'],
  [/pkcs/, 'key'],
  [/zip|zlib|tar/, 'file-zip'],
  [/xml|html|script|css/, 'file-code'],
  [/^text|^message|yaml/, 'file-text'],
];

export async function showThumbnail(tile: Tile, frame: HTMLElement, signal: AbortSignal): Promise<void> {
  const bytes = await ask({ type: 'thumbnail', item: tile.item });
  if (!bytes) return;
  const image = await loadImage(new Blob([bytes], { type: tile.mime }), signal);
  const enlargement = Math.floor(THUMBNAIL_HEIGHT / 2 / Math.max(image.naturalWidth, image.naturalHeight));
  if (enlargement > 1) image.width = image.naturalWidth * enlargement;
  image.classList.toggle('crisp', enlargement > 1 && tile.mime !== 'image/svg+xml');
  frame.classList.add('chequered');
  fill(frame, image);
}

/** Gives the place of its picture. */
export function fillCell(cell: HTMLElement, tile: Tile, source: Scene['source']): HTMLElement {
  const { item, excerpt, name, label, mime, size, line, damaged } = tile;
  const frame = element('div', { class: 'frame' }, icon(ICONS.find(([type]) => type.test(mime))?.[1] ?? 'file-binary'));
  const actions = [
    source !== 'text' && iconButton('target', 'Reveal in Source (R)', () => tell({ type: 'reveal', item })),
    iconButton('save', 'Save… (S)', () => tell({ type: 'save', item })),
  ];
  for (const action of actions) if (action) action.tabIndex = -1;
  cell.title = `${name}\n${mime}`;
  cell.ariaLabel = `${name}, ${damaged ? 'damaged ' : ''}${label}, ${formatSize(size)}, line ${line}`;
  if (excerpt) cell.setAttribute('aria-description', excerpt);
  fill(
    cell,
    element('span', { class: 'line' }, String(line)),
    frame,
    element('div', { class: 'name' }, damaged && icon('warning'), name),
    element('code', { class: 'excerpt' }, excerpt ?? ''),
    element('small', {}, `${capitalized(label)}${damaged ? ', damaged' : ''}`),
    element('small', {}, formatSize(size), element('span', { class: 'at-line' }, ` · line ${line}`)),
    element('div', { class: 'tile-actions' }, ...actions),
  );
  return frame;
}
