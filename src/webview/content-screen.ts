// One payload: the toolbar, the chosen view and the facts.
import { formatSize } from '../codec/limits';
import type { Among, ContentScene, Scene, ViewKind } from '../preview/protocol';
import { banner, element, fill, iconButton, link, onKeys, placard, refill, type Child } from './dom';
import { factsPanel } from './facts';
import { tell } from './host';
import { chooseInGallery, memory, remember } from './memory';
import { ProgressLine, reopenButton, reopenTool, tabList, type Screen } from './screen';
import { fontView } from './views/font';
import { hexView } from './views/hex';
import { imageView } from './views/image';
import { pdfView } from './views/pdf';
import { playerView } from './views/player';
import { textView } from './views/text';
import { treeView } from './views/tree';
import { ViewFrame, type View } from './views/view';

type Shown = Scene & ContentScene;

const VIEWS: Record<ViewKind, [string, View]> = {
  image: ['Image', imageView],
  pdf: ['PDF', pdfView],
  audio: ['Audio', playerView('audio')],
  video: ['Video', playerView('video')],
  font: ['Specimen', fontView],
  tree: ['Details', treeView],
  text: ['Text', textView],
  hex: ['Hex', hexView],
};

/** Any text starts with a few characters of the alphabet, and so decodes to a few bytes of noise. */
const LONGEST_NOISE = 11;

function isBlank({ done, size, problem, source, among, views }: Shown): boolean {
  const isNoise = problem !== undefined && source === 'file' && !among && views[0] === 'hex' && size <= LONGEST_NOISE;
  // A token's header has details even where there are no bytes for Hex.
  return done && views.includes('hex') && (size === 0 || isNoise);
}

function problemBanner(scene: Shown): Child {
  const { problem, size, source } = scene;
  if (!problem || isBlank(scene)) return undefined;
  if (size === 0) return banner('info', ...accountOf(problem, source));
  const title = `Partial: only the first ${formatSize(size)} ${problem.isLimit ? 'can be shown' : 'could be decoded'}. `;
  return banner(problem.isLimit ? 'info' : 'error', element('strong', {}, title), ...accountOf(problem, source));
}

function accountOf({ message, line, column }: NonNullable<Shown['problem']>, source: Shown['source']): Child[] {
  if (!line) return [message];
  const place = `Line ${line}, column ${column}`;
  return [source === 'text' ? place : link(place, () => tell({ type: 'revealProblem' })), `: ${message}`];
}

function nothingToShow({ problem, source }: Shown): HTMLElement {
  if (!problem) return placard('file', 'Empty', 'There are no bytes to show.', reopenButton(source));
  const made = placard('error', 'This does not read as Base64', undefined, reopenButton(source));
  made.lastElementChild?.before(element('p', {}, ...accountOf(problem, source)));
  return made;
}

/** "2 of 5 matches" */
function placeLabel({ place, count, filter }: Among): Child {
  if (place === undefined) return undefined;
  const [own, all] = [place + 1, count].map((number) => number.toLocaleString('en'));
  const unit = filter ? (count === 1 ? ' match' : ' matches') : '';
  return element('small', { class: 'place', title: filter && `Filter: ${filter}` }, `${own} of ${all}${unit}`);
}

function galleryTools({ among }: Shown): Child[] {
  if (!among) return [];
  const step = (name: string, label: string, item: number | undefined): HTMLElement =>
    Object.assign(
      iconButton(name, label, () => tell({ type: 'show', item })),
      { disabled: item === undefined },
    );
  return [
    iconButton('arrow-left', 'Back to All Payloads', () => tell({ type: 'show' })),
    step('chevron-up', 'Previous Payload', among.previous),
    step('chevron-down', 'Next Payload', among.next),
    placeLabel(among),
  ];
}

function actions(scene: Shown): Child[] {
  const { source, problem, among } = scene;
  const item = among?.item;
  const saveLabel = problem && !problem.isLimit ? 'Save Partial Content…' : 'Save…';
  const hasBytes = !isBlank(scene) && scene.views.includes('hex');
  return [
    hasBytes && iconButton('save', saveLabel, () => tell({ type: 'save' })),
    hasBytes && !problem && iconButton('link', 'Copy as Data URI', () => tell({ type: 'copyDataUri' })),
    source !== 'text' && iconButton('target', 'Reveal Source', () => tell({ type: 'reveal', item })),
    reopenTool(source),
  ];
}

export function contentScreen(root: HTMLElement, signal: AbortSignal): Screen<ContentScene> {
  const [navigation, tabs, tools, actionBar] = ['navigation', 'switch', 'view-tools', 'actions'].map((name) =>
    element('div', { class: `group ${name}` }),
  );
  const banners = element('div');
  const progress = new ProgressLine();
  const main = element('main');
  const facts = factsPanel();
  const toolbar = element('header', { role: 'toolbar', 'aria-label': 'Preview' }, navigation, tabs, tools, actionBar);
  toolbar.append(progress.element);
  fill(root, toolbar, banners, element('div', { class: 'split' }, main, facts.element));

  let latest: Shown;
  let frame: ViewFrame | undefined;
  signal.addEventListener('abort', () => frame?.leave());
  onKeys(root, { Escape: () => latest.among && tell({ type: 'show' }) });

  function open(kind: ViewKind): void {
    frame?.leave();
    main.ariaLabel = `${VIEWS[kind][0]} view`;
    frame = new ViewFrame(latest, main, tools, facts.showMeasure, () => open(kind));
    frame.run(VIEWS[kind][1]);
  }

  return (scene) => {
    latest = scene;
    const { views, done, size, expectedSize, problem } = scene;
    progress.show(done, expectedSize > size ? size / expectedSize : undefined);
    chooseInGallery(scene.among?.place);
    refill(navigation, [scene.among], () => galleryTools(scene));
    refill(actionBar, [problem?.isLimit, isBlank(scene)], () => actions(scene));
    refill(banners, [problem, problem && size], () => [problemBanner(scene)]);
    facts.update(scene);
    facts.element.hidden = isBlank(scene);
    if (frame) frame.update(scene);
    else if (isBlank(scene)) refill(main, [problem], () => [nothingToShow(scene)]);
    else if (done || size > LONGEST_NOISE) {
      const chosen = memory.view && views.includes(memory.view) ? memory.view : views[0];
      const labels = views.map((kind): [ViewKind, string] => [kind, VIEWS[kind][0]]);
      const onChoose = (view: ViewKind): void => {
        remember({ view });
        open(view);
      };
      fill(tabs, tabList(labels, chosen, onChoose));
      open(chosen);
    }
  };
}
