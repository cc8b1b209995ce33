// A tile for each payload of a document.
import { formatSize } from '../codec/limits';
import { counted } from '../codec/notes';
import { MOST_TILES, type GalleryScene, type Scene, type Tile } from '../preview/protocol';
import { banner, capitalized, clamp, element, fill, icon, iconButton, onKeys, refill } from './dom';
import { ask, tell } from './host';
import { memory, remember } from './memory';
import { ProgressLine, reopenTool, type Screen } from './screen';
import { loadImage } from './views/picture';
import { VirtualRows } from './virtual-rows';

/** As in the stylesheet. */
const ROW_HEIGHT = 176;
const NARROWEST_TILE = 150;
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

async function showThumbnail(item: number, tile: Tile, frame: HTMLElement, signal: AbortSignal): Promise<void> {
  const bytes = await ask({ type: 'thumbnail', item });
  if (!bytes) return;
  const image = await loadImage(new Blob([bytes], { type: tile.mime }), signal);
  const enlargement = Math.floor(THUMBNAIL_HEIGHT / 2 / Math.max(image.naturalWidth, image.naturalHeight));
  if (enlargement > 1) image.width = image.naturalWidth * enlargement;
  image.classList.toggle('crisp', enlargement > 1 && tile.mime !== 'image/svg+xml');
  frame.classList.add('chequered');
  fill(frame, image);
}

function fillTile(cell: HTMLElement, item: number, tile: Tile, source: Scene['source']): HTMLElement {
  const { name, label, mime, size, line, damaged } = tile;
  const frame = element('div', { class: 'frame' }, icon(ICONS.find(([type]) => type.test(mime))?.[1] ?? 'file-binary'));
  const actions = [
    source !== 'text' && iconButton('target', 'Reveal in Source (R)', () => tell({ type: 'reveal', item })),
    iconButton('save', 'Save… (S)', () => tell({ type: 'save', item })),
  ];
  for (const action of actions) if (action) action.tabIndex = -1;
  cell.title = `${name}\n${mime}`;
  cell.ariaLabel = `${name}, ${damaged ? 'damaged ' : ''}${label}, ${formatSize(size)}, line ${line}`;
  fill(
    cell,
    frame,
    element('div', { class: 'name' }, damaged && icon('warning'), name),
    element('small', {}, `${capitalized(label)}${damaged ? ', damaged' : ''}`),
    element('small', {}, `${formatSize(size)} · line ${line}`),
    element('div', { class: 'tile-actions' }, ...actions),
  );
  return frame;
}

export function galleryScreen(root: HTMLElement, signal: AbortSignal): Screen<GalleryScene> {
  let latest: Scene & GalleryScene;
  let columns = 1;
  let chosen = memory.galleryItem ?? 0;
  let isPlaced = false;
  let isFetching = false;
  const cells = new Map<number, { element: HTMLElement; leaving: AbortController; isFilled?: boolean }>();
  const hint = 'Payloads. Enter opens one, S saves it, R reveals it in the source.';
  const grid = new VirtualRows({ class: 'gallery', role: 'listbox', 'aria-label': hint }, ROW_HEIGHT, draw);

  function draw(firstRow: number, endRow: number): void {
    const [start, end] = [firstRow * columns, Math.min(latest.count, endRow * columns)];
    for (const [item, cell] of cells) {
      if (item >= start && item < end) continue;
      cell.leaving.abort();
      cell.element.remove();
      cells.delete(item);
    }
    for (let item = end - 1; item >= start; item--) {
      const cell = cells.get(item)?.element ?? addCell(item);
      cell.ariaSelected = String(item === chosen);
      cell.ariaSetSize = String(latest.count);
    }
    grid.element.setAttribute('aria-activedescendant', `tile-${chosen}`);
    fetchTiles().catch(() => undefined);
  }

  /** Cells are added from the last to the first, so the next one is there unless this is the last. */
  function addCell(item: number): HTMLElement {
    const cell = element('div', { class: 'tile', role: 'option', id: `tile-${item}`, 'aria-posinset': item + 1 });
    cell.addEventListener('click', () => tell({ type: 'show', item }));
    grid.rows.insertBefore(cell, cells.get(item + 1)?.element ?? null);
    cells.set(item, { element: cell, leaving: new AbortController() });
    return cell;
  }

  /** One batch at a time, so that a fast scroll leaves no queue behind it. */
  async function fetchTiles(): Promise<void> {
    const empty = [...cells].flatMap(([item, { isFilled }]) => (isFilled ? [] : item));
    if (isFetching || empty.length === 0) return;
    isFetching = true;
    const start = Math.min(...empty);
    const tiles = await ask({ type: 'tiles', start, count: Math.min(MOST_TILES, Math.max(...empty) - start + 1) });
    const thumbnails = tiles.map(async (tile, at) => {
      const cell = cells.get(start + at);
      if (!cell || cell.isFilled) return;
      cell.isFilled = true;
      const frame = fillTile(cell.element, start + at, tile, latest.source);
      if (tile.hasThumbnail)
        await showThumbnail(start + at, tile, frame, AbortSignal.any([signal, cell.leaving.signal]));
    });
    // A picture that does not load keeps its icon; opening it tells why.
    await Promise.allSettled(thumbnails);
    isFetching = false;
    return fetchTiles();
  }

  function choose(item: number): void {
    remember({ galleryItem: (chosen = clamp(item, 0, latest.count - 1)) });
    grid.reveal(Math.floor(chosen / columns));
  }

  function layOut(): void {
    columns = Math.max(1, Math.floor(grid.element.clientWidth / NARROWEST_TILE));
    grid.rows.style.setProperty('--columns', String(columns));
    grid.setCount(Math.ceil(latest.count / columns));
  }

  const open = (): void => tell({ type: 'show', item: chosen });
  onKeys(grid.element, {
    ArrowLeft: () => choose(chosen - 1),
    ArrowRight: () => choose(chosen + 1),
    ArrowUp: () => choose(chosen - columns),
    ArrowDown: () => choose(chosen + columns),
    PageUp: () => choose(chosen - columns * grid.rowsInSight),
    PageDown: () => choose(chosen + columns * grid.rowsInSight),
    Home: () => choose(0),
    End: () => choose(Infinity),
    Enter: open,
    ' ': open,
    s: () => tell({ type: 'save', item: chosen }),
    r: () => tell({ type: 'reveal', item: chosen }),
  });

  const title = element('h2', { class: 'count' });
  const actions = element('div', { class: 'group actions' });
  const banners = element('div');
  const progress = new ProgressLine();
  const toolbar = element('header', { role: 'toolbar', 'aria-label': 'Gallery' }, title, actions, progress.element);
  fill(root, toolbar, banners, element('main', {}, grid.element));

  return (scene) => {
    const isFirst = !latest;
    const { count, done, problem, source } = (latest = scene);
    title.textContent = `${counted(count, 'payload')}${done ? '' : ' so far'}`;
    progress.show(done);
    refill(actions, source, () => [
      iconButton('save-all', 'Save All…', () => tell({ type: 'saveAll' })),
      reopenTool(source),
    ]);
    refill(banners, [problem], () => [problem && banner('info', problem.message)]);
    if (isFirst) grid.keepLaidOut(signal, layOut);
    else layOut();
    if (isPlaced || (chosen >= count && !done)) return;
    isPlaced = true;
    choose(chosen);
  };
}
