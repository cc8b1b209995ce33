// The panel beside the view, or under it in a narrow tab.
import { formatSize } from '../codec/limits';
import { counted } from '../codec/notes';
import type { ContentScene } from '../preview/protocol';
import { button, capitalized, element, icon, iconButton, refill, type Child } from './dom';
import { hashesSection } from './hashes';
import { tell } from './host';
import { memory, remember } from './memory';

/** As in the stylesheet. */
const wide = matchMedia('(min-width: 720px)');

export interface FactsPanel {
  element: HTMLElement;
  update(scene: ContentScene): void;
  /** Adds what only a view can tell, such as a PDF's page count. */
  showMeasure: (name: string, value: string) => void;
}

function sizeOf({ size, expectedSize, done, problem }: ContentScene): string {
  if (done) return `${formatSize(size)}${problem ? ' (partial)' : ''}`;
  return `${expectedSize > size ? 'about' : 'at least'} ${formatSize(expectedSize)}`;
}

function table(scene: ContentScene, measures: Map<string, string>): HTMLElement {
  const { label, mime } = scene.layers[scene.layer];
  const exact = (size: number, unit: string): string | undefined => (size >= 1024 ? counted(size, unit) : undefined);
  const rows: [string, string | undefined, string?][] = [
    ['Name', scene.name],
    ['Type', capitalized(label), mime],
    ['Declared', scene.declaredType === scene.layers[0].mime ? undefined : scene.declaredType],
    ...measures,
    ['Decoded', sizeOf(scene), scene.done ? exact(scene.size, 'byte') : undefined],
    ['Encoded', formatSize(scene.encodedSize), exact(scene.encodedSize, 'character')],
    ['Source', capitalized(scene.wrapping), (scene.line ?? 1) > 1 ? `line ${scene.line}` : undefined],
  ];
  const cells = rows.flatMap(([name, value, detail]) =>
    value ? [element('dt', {}, name), element('dd', {}, value, detail && element('small', {}, detail))] : [],
  );
  return element('dl', {}, ...cells);
}

function layerList({ layers, layer: chosen, among }: ContentScene): Child[] {
  if (layers.length < 2) return [];
  const rows = layers.map(({ from, label, size }, layer) =>
    element(
      'li',
      { 'aria-current': String(layer === chosen) },
      button(
        { class: 'row', 'aria-label': `View layer ${layer + 1}: ${label}` },
        () => tell({ type: 'show', item: among?.item, layer }),
        element('span', {}, `${from} → ${label}`),
        size !== undefined && element('small', {}, formatSize(size)),
      ),
      iconButton('save', `Save layer ${layer + 1}: ${label}`, () => tell({ type: 'save', layer })),
    ),
  );
  return [element('h3', {}, 'Layers'), element('ol', { class: 'layers' }, ...rows)];
}

function noteList({ notes }: ContentScene): Child[] {
  const rows = notes.map(({ kind, message }) =>
    element('li', {}, icon(kind === 'repair' ? 'warning' : 'info'), element('span', {}, message)),
  );
  return notes.length > 0 ? [element('h3', {}, 'Notes'), element('ul', { class: 'notes' }, ...rows)] : [];
}

export function factsPanel(): FactsPanel {
  const measures = new Map<string, string>();
  const summary = element('span', { class: 'summary' });
  const parts = [0, 1, 2].map(() => element('section'));
  const hashes = element('section');
  const body = element('div', { class: 'facts-body', id: 'facts' }, ...parts, hashes);
  const isOpen = (): boolean => memory.showsFacts ?? wide.matches;
  const toggle = (): void => {
    remember({ showsFacts: !isOpen() });
    layOut();
  };
  const title = element('h2', {}, 'Facts');
  const header = button(
    { class: 'facts-header', 'aria-controls': 'facts' },
    toggle,
    icon('chevron-right'),
    title,
    summary,
  );
  const panel = element('aside', { 'aria-label': 'Facts' }, header, body);
  const layOut = (): void => {
    header.ariaExpanded = String(isOpen());
    body.hidden = !isOpen();
  };
  wide.onchange = layOut;
  layOut();

  let latest: ContentScene;
  function update(scene: ContentScene): void {
    latest = scene;
    const { layers, layer, dimensions, notes } = scene;
    if (dimensions && !measures.size) measures.set('Dimensions', `${dimensions.width} × ${dimensions.height}`);
    const chain = layers.slice(1, layer + 1).map(({ from }) => from);
    const type = chain.length > 0 ? [...chain, layers[layer].label].join(' → ') : capitalized(layers[layer].label);
    const words = [type, ...measures.values(), sizeOf(scene)].join(' · ');
    const warnings = notes.filter(({ kind }) => kind === 'repair').length;
    refill(summary, [words, warnings], () => [
      element('span', {}, words),
      warnings > 0 && element('span', { class: 'warnings' }, icon('warning'), counted(warnings, 'warning')),
    ]);
    refill(parts[0], [words, scene.line], () => [table(scene, measures)]);
    refill(parts[1], layers, () => layerList(scene));
    refill(parts[2], notes, () => noteList(scene));
    const hasWhole = scene.size > 0 && (!scene.problem || scene.problem.isLimit);
    refill(hashes, hasWhole, () =>
      hasWhole ? hashesSection(layers.length > 1 ? layers[layer].label : undefined) : [],
    );
  }

  return {
    element: panel,
    update,
    showMeasure(name, value) {
      measures.set(name, value);
      update(latest);
    },
  };
}
