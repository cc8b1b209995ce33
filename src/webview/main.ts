import type { NoticeScene, Scene } from '../preview/protocol';
import { contentScreen } from './content-screen';
import { element, focusView, placard, refill } from './dom';
import { galleryScreen } from './gallery-screen';
import { onScene, tell } from './host';
import { memory, moveTo } from './memory';
import { reopenButton, type Screen } from './screen';

const NOTICES = {
  busy: ['loading codicon-modifier-spin', 'Opening…'],
  gone: ['circle-slash', 'The source is gone'],
  failed: ['error', 'This cannot be previewed'],
};

function noticeScreen(root: HTMLElement): Screen<NoticeScene> {
  return ({ kind, message, source }) => {
    const [iconName, title] = NOTICES[kind];
    refill(root, message, () => [placard(iconName, title, message, kind === 'failed' && reopenButton(source))]);
  };
}

function screenFor({ kind }: Scene, root: HTMLElement, signal: AbortSignal): (scene: Scene) => void {
  const make = kind === 'content' ? contentScreen : kind === 'gallery' ? galleryScreen : noticeScreen;
  return make(root, signal) as (scene: Scene) => void;
}

let shown: { scene: Scene; root: HTMLElement; update: (scene: Scene) => void; leaving: AbortController } | undefined;

onScene((scene) => {
  moveTo(scene.position);
  // A gallery outlasts a change of its source, so that typing and scrolling go on while a log grows.
  const goesOn = scene.kind === 'gallery' || shown?.scene.id === scene.id;
  if (goesOn && shown?.scene.kind === scene.kind) return shown.update(scene);

  const focusedLabel = document.activeElement?.ariaLabel;
  shown?.leaving.abort();
  shown?.root.remove();
  const root = document.body.appendChild(element('div', { class: 'screen' }));
  const leaving = new AbortController();
  shown = { scene, root, leaving, update: screenFor(scene, root, leaving.signal) };
  shown.update(scene);
  if (!document.hasFocus()) return;
  const twin = [...root.querySelectorAll('button')].find(({ ariaLabel }) => ariaLabel && ariaLabel === focusedLabel);
  twin?.focus();
  focusView();
});

window.addEventListener('focus', focusView);
tell({ type: 'start', position: memory.position });
