import type { PDFDocumentProxy } from 'pdfjs-dist';
import { LIMITS } from '../../codec/limits';
import { counted } from '../../codec/notes';
import { banner, clamp, element, onKeys, placard } from '../dom';
import { ask, messageOf } from '../host';
import { keepScroll } from '../memory';
import type * as Engine from './pdf-engine';
import { PdfPage } from './pdf-page';
import { addressFor, type ViewFrame } from './view';
import { zoomControls } from './zoom';

const PIXELS_PER_POINT = 96 / 72;
const MARGIN = 48;
const LARGEST_FIT = 1.5;
const LARGEST_ZOOM = 8;
const MOST_PAGES = 10_000;
/** While the zoom changes, the canvases are only stretched. */
const REDRAW_MS = 120;
/** PDF.js's reason for asking again. */
const WRONG_PASSWORD = 2;

function askPassword(frame: ViewFrame, submit: (password: string) => void, reason: number): void {
  const input = element('input', { type: 'password', tabindex: 0, placeholder: 'Password', 'aria-label': 'Password' });
  onKeys(input, { Enter: () => submit(input.value) });
  const detail = reason === WRONG_PASSWORD ? 'That password is wrong.' : 'Type its password, and press Enter.';
  frame.show(placard('lock', 'This PDF is protected', detail, input));
}

async function open(frame: ViewFrame): Promise<[typeof Engine, PDFDocumentProxy]> {
  const readAsset = (name: string): Promise<Uint8Array<ArrayBuffer>> => ask({ type: 'pdfAsset', name });
  const [blob, engine, script] = await Promise.all([
    frame.blob('a PDF'),
    import('./pdf-engine'),
    readAsset('worker.js'),
  ]);
  const data = new Uint8Array(await blob.arrayBuffer());
  // A webview may start a worker only from a blob.
  const worker = new Worker(addressFor(new Blob([script], { type: 'text/javascript' }), frame.signal));
  const task = engine.openPdf(data, { worker, readAsset, mostPixels: LIMITS.imagePixels });
  task.onPassword = askPassword.bind(undefined, frame);
  frame.signal.addEventListener('abort', () => {
    task.destroy().catch(() => undefined);
    // A hostile document can keep the worker too busy to answer.
    setTimeout(() => worker.terminate(), 1000);
  });
  const pdf = await task.promise.catch((error: unknown) => {
    throw new Error(`The PDF is ${frame.scene.problem ? 'incomplete' : 'damaged'}. ${messageOf(error) ?? ''}`);
  });
  return [engine, pdf];
}

function pageControl(scroller: HTMLElement, pages: PdfPage[]): HTMLElement {
  const input = element('input', { type: 'text', inputmode: 'numeric', value: 1, 'aria-label': 'Page' });
  onKeys(input, {
    Enter: () => {
      const number = clamp(parseInt(input.value) || 1, 1, pages.length);
      input.value = String(number);
      scroller.scrollTop = pages[number - 1].element.offsetTop - 8;
      scroller.focus();
    },
  });
  scroller.addEventListener('scroll', () => {
    const line = scroller.scrollTop + scroller.clientHeight / 3;
    input.value = String(
      Math.max(
        0,
        pages.findLastIndex((page) => page.element.offsetTop <= line),
      ) + 1,
    );
  });
  return element('span', { class: 'page-number' }, input, `of ${pages.length}`);
}

export async function pdfView(frame: ViewFrame): Promise<void> {
  const { signal } = frame;
  const [engine, pdf] = await open(frame);
  const first = (await pdf.getPage(1)).getViewport({ scale: 1 });
  signal.throwIfAborted();
  frame.showMeasure('Length', counted(pdf.numPages, 'page'));
  const pages = Array.from({ length: Math.min(pdf.numPages, MOST_PAGES) }, (_, at) => new PdfPage(engine, pdf, at + 1));
  const content = element('div', { class: 'sheets' }, ...pages.map((page) => page.element));
  const scroller = element('div', { class: 'pdf', tabindex: 0, role: 'document', 'aria-label': 'PDF pages' }, content);
  const excess = `These are the first ${counted(MOST_PAGES, 'page')}. Save the PDF to read the rest.`;
  PdfPage.setSize(content, first);
  frame.show(pdf.numPages > MOST_PAGES && banner('info', excess), scroller);

  let scale = 1;
  let redraw: number | undefined;
  const near = new Set<PdfPage>();
  const apply = (zoom: number): void => {
    content.style.setProperty('--scale', String((scale = zoom * PIXELS_PER_POINT)));
    clearTimeout(redraw);
    redraw = setTimeout(() => near.forEach((page) => page.draw(scale)), REDRAW_MS);
  };
  const fitScale = (): number =>
    clamp((scroller.offsetWidth - MARGIN) / (first.width * PIXELS_PER_POINT), 0.001, LARGEST_FIT);
  const zoom = zoomControls({ scroller, content, largest: LARGEST_ZOOM, fitScale, apply }, signal);
  frame.showTools(pageControl(scroller, pages), ...zoom);
  keepScroll('pdf', scroller);

  const pageOf = new Map<Element, PdfPage>(pages.map((page) => [page.element, page]));
  const onCrossing = ({ target, isIntersecting }: IntersectionObserverEntry): void => {
    const page = pageOf.get(target);
    if (page && isIntersecting) {
      near.add(page);
      page.draw(scale);
    } else if (page && near.delete(page)) page.release();
  };
  const observer = new IntersectionObserver((entries) => entries.forEach(onCrossing), {
    root: scroller,
    rootMargin: '50%',
  });
  for (const page of pages) observer.observe(page.element);
  signal.addEventListener('abort', () => {
    observer.disconnect();
    near.forEach((page) => page.release());
    near.clear();
  });
}
