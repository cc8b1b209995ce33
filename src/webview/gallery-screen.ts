// The payloads of a document: tiles where most are pictures or files, and rows where most are text.
import { counted } from '../codec/notes';
import { MOST_TILES, type GalleryScene, type Scene } from '../preview/protocol';
import { banner, button, clamp, element, fill, icon, iconButton, onKeys, refill } from './dom';
import { fillCell, showThumbnail } from './gallery-cells';
import { ask, tell } from './host';
import { memory, remember } from './memory';
import { ProgressLine, reopenTool, type Screen } from './screen';
import { VirtualRows } from './virtual-rows';

/** As in the stylesheet. */
const HEIGHTS = { tiles: 176, rows: 26 };
const NARROWEST_TILE = 150;

interface Cell {
  element: HTMLElement;
  leaving: AbortController;
  /** Known once it is filled. Under a filter, it differs from the cell's place. */
  item?: number;
  /** The scene that it was filled from. It is filled anew after the source has changed. */
  scene?: number;
}

/** Under a filter it saves the matches, and says how many once that is known. */
function saveAllButton({ filter, done, problem }: GalleryScene): HTMLElement {
  const saveAll = (): void => tell({ type: 'saveAll' });
  if (!filter) return iconButton('save-all', 'Save All…', saveAll);
  const isCounted = done && filter.done && !problem;
  const count = isCounted ? filter.count.toLocaleString('en') : 'All';
  const label = `Save ${count} ${count === '1' ? 'Match' : 'Matches'}…`;
  return Object.assign(button({ class: 'tool labelled' }, saveAll, icon('save-all'), label), {
    disabled: count === '0',
  });
}

export function galleryScreen(root: HTMLElement, signal: AbortSignal): Screen<GalleryScene> {
  let latest: Scene & GalleryScene;
  let layout: keyof typeof HEIGHTS = 'tiles';
  let columns = 1;
  let chosen = memory.galleryItem ?? 0;
  /** Unset while the list has not yet grown to where the user was. */
  let isPlaced = false;
  let isFetching = false;
  const cells = new Map<number, Cell>();
  const hint = 'Payloads. Enter opens one, S saves it, R reveals it in the source.';
  const grid = new VirtualRows({ class: 'gallery', role: 'listbox', 'aria-label': hint }, HEIGHTS.tiles, draw);
  const shownCount = (): number => latest.filter?.count ?? latest.count;
  const rowCount = (): number => Math.ceil(shownCount() / columns);

  function dropCells(stays: (place: number) => boolean = () => false): void {
    for (const [place, cell] of cells) {
      if (stays(place)) continue;
      cell.leaving.abort();
      cell.element.remove();
      cells.delete(place);
    }
  }

  function draw(firstRow: number, endRow: number): void {
    const [start, end] = [firstRow * columns, Math.min(shownCount(), endRow * columns)];
    dropCells((place) => place >= start && place < end);
    for (let place = end - 1; place >= start; place--) {
      const cell = cells.get(place)?.element ?? addCell(place);
      cell.ariaSelected = String(place === chosen);
      cell.ariaSetSize = String(shownCount());
    }
    grid.element.setAttribute('aria-activedescendant', `tile-${chosen}`);
    if (isPlaced && memory.galleryTop !== start) remember({ galleryTop: start });
    fetchTiles().catch(() => undefined);
  }

  /** Cells are added from the last to the first, so the next one is there unless this is the last. */
  function addCell(place: number): HTMLElement {
    const cell = element('div', { class: 'tile', role: 'option', id: `tile-${place}`, 'aria-posinset': place + 1 });
    cell.addEventListener('click', () => {
      choose(place);
      act('show');
    });
    grid.rows.insertBefore(cell, cells.get(place + 1)?.element ?? null);
    cells.set(place, { element: cell, leaving: new AbortController() });
    return cell;
  }

  /** One batch at a time, so that a fast scroll leaves no queue behind it. */
  async function fetchTiles(): Promise<void> {
    const { id } = latest;
    const empty = new Map([...cells].filter(([, { scene }]) => scene !== id));
    // The host may be filtering by a newer text than the scene's.
    if (isFetching || empty.size === 0 || box.value !== (latest.filter?.query ?? '')) return;
    isFetching = true;
    const start = Math.min(...empty.keys());
    const count = Math.min(MOST_TILES, Math.max(...empty.keys()) - start + 1);
    const tiles = await ask({ type: 'tiles', start, count }).catch(() => []);
    const thumbnails = tiles.map(async (tile, at) => {
      const cell = empty.get(start + at);
      if (!cell || cell.leaving.signal.aborted) return;
      Object.assign(cell, { item: tile.item, scene: id });
      const frame = fillCell(cell.element, tile, latest.source);
      if (tile.hasThumbnail) await showThumbnail(tile, frame, AbortSignal.any([signal, cell.leaving.signal]));
    });
    // A picture that does not load keeps its icon; opening it tells why.
    await Promise.allSettled(thumbnails);
    isFetching = false;
    // With no tiles, the source is being read anew, and the next scene asks again.
    if (tiles.length > 0 || latest.id !== id) return fetchTiles();
  }

  function act(type: 'show' | 'save' | 'reveal'): void {
    const item = latest.filter ? cells.get(chosen)?.item : chosen;
    if (item !== undefined) tell({ type, item });
  }

  function choose(place: number): void {
    isPlaced = true;
    chosen = clamp(place, 0, shownCount() - 1);
    remember({ galleryItem: chosen });
    grid.reveal(Math.floor(chosen / columns));
  }

  function restorePlace(isDone: boolean): void {
    const top = memory.galleryTop;
    if (top === undefined) return choose(chosen);
    isPlaced = true;
    if (isDone) chosen = clamp(chosen, 0, shownCount() - 1);
    if (grid.firstRow !== Math.floor(top / columns)) grid.setCount(rowCount(), Math.floor(top / columns));
  }

  function layOut(): void {
    layout = memory.layout ?? (latest.texts * 2 > latest.count ? 'rows' : 'tiles');
    columns = layout === 'rows' ? 1 : Math.max(1, Math.floor(grid.element.clientWidth / NARROWEST_TILE));
    grid.element.classList.toggle('as-rows', layout === 'rows');
    grid.rows.style.setProperty('--columns', String(columns));
    grid.rowHeight = HEIGHTS[layout];
    grid.setCount(rowCount());
    refill(actions, [latest.source, layout, latest.filter, latest.done], () => [
      layout === 'rows'
        ? iconButton('layout', 'Show as Tiles', switchLayout)
        : iconButton('list-flat', 'Show as Rows', switchLayout),
      saveAllButton(latest),
      reopenTool(latest.source),
    ]);
  }

  function switchLayout(): void {
    remember({ layout: layout === 'rows' ? 'tiles' : 'rows' });
    layOut();
    choose(chosen);
  }

  const box = element('input', {
    class: 'filter',
    type: 'text',
    maxlength: 1000,
    placeholder: 'Filter by content, name or type',
    'aria-label': 'Filter',
  });
  box.addEventListener('input', () => tell({ type: 'filter', query: box.value }));
  onKeys(box, { ArrowDown: () => grid.element.focus(), Enter: () => grid.element.focus() });
  onKeys(grid.element, {
    ArrowLeft: () => choose(chosen - 1),
    ArrowRight: () => choose(chosen + 1),
    ArrowUp: () => choose(chosen - columns),
    ArrowDown: () => choose(chosen + columns),
    PageUp: () => choose(chosen - columns * grid.rowsInSight),
    PageDown: () => choose(chosen + columns * grid.rowsInSight),
    Home: () => choose(0),
    End: () => choose(Infinity),
    Enter: () => act('show'),
    ' ': () => act('show'),
    s: () => act('save'),
    r: () => act('reveal'),
    'Ctrl+f': () => box.select(),
  });

  const title = element('h2', { class: 'count' });
  const actions = element('div', { class: 'group actions' });
  const banners = element('div');
  const progress = new ProgressLine();
  const toolbar = element(
    'header',
    { role: 'toolbar', 'aria-label': 'Gallery' },
    title,
    box,
    actions,
    progress.element,
  );
  fill(root, toolbar, banners, element('main', {}, grid.element));

  return (scene) => {
    const isFirst = !latest;
    const isRefiltered = !isFirst && scene.filter?.query !== latest.filter?.query;
    if (scene.id !== latest?.id) isPlaced = false;
    const { count, filter, problem } = (latest = scene);
    const done = scene.done && filter?.done !== false;
    title.textContent = `${filter ? `${filter.count.toLocaleString('en')} of ` : ''}${counted(count, 'payload')}${done ? '' : ' so far'}`;
    progress.show(done);
    refill(banners, [problem], () => [problem && banner('info', problem.message)]);
    if (isRefiltered) {
      dropCells();
      layOut();
      return choose(0);
    }
    if (isFirst) box.value = filter?.query ?? '';
    // After a change of the source, the tiles stay until the new list has come as far as they are.
    const isReady = done || (memory.galleryTop ?? chosen) + columns * (grid.rowsInSight + 1) <= shownCount();
    if (isFirst) grid.keepLaidOut(signal, layOut);
    else if (isPlaced || isReady) layOut();
    if (!isPlaced && isReady) restorePlace(done);
  };
}
