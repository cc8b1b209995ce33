import { formatSize } from '../../codec/limits';
import { SHOWN_TEXT_SIZE, type TextPage } from '../../preview/protocol';
import { banner, element, fill, iconButton, link, onKeys, placard, toggleButton, type Child } from '../dom';
import { ask, tell } from '../host';
import { keepScroll, memory, remember } from '../memory';
import type { ViewFrame } from './view';

const LONGEST_COLOURED = 200_000;
/** The browser lays out only the blocks in sight. */
const BLOCK_LINES = 200;

const JSON_TOKEN =
  /(?<name>"(?:[^"\\]|\\.)*"(?=\s*:))|(?<string>"(?:[^"\\]|\\.)*"?)|(?<number>-?\d[\d.eE+-]*)|(?<keyword>true|false|null)/g;
const MARKUP_TOKEN = /(?<keyword><[/?!]?[\w:.-]+|[/?]?>)|(?<string>(?<==)"[^"<]*")|(?<name>(?<=\s)[\w:.-]+(?=="))/g;

function coloured(text: string, tokens: RegExp | undefined): Child[] {
  const parts: Child[] = [];
  let at = 0;
  for (const { 0: token, index, groups = {} } of tokens ? text.matchAll(tokens) : []) {
    const kind = Object.keys(groups).find((name) => groups[name]);
    parts.push(text.slice(at, index), element('span', { class: `token-${kind}` }, token));
    at = index + token.length;
  }
  return [...parts, text.slice(at)];
}

function blocksOf(text: string, mime: string): HTMLElement[] {
  const syntax = mime.endsWith('json') ? JSON_TOKEN : /(?:xml|html)$/.test(mime) ? MARKUP_TOKEN : undefined;
  const lines = text.split(/\r\n?|\n/);
  return Array.from({ length: Math.ceil(lines.length / BLOCK_LINES) }, (_, index) => {
    const own = lines.slice(index * BLOCK_LINES, (index + 1) * BLOCK_LINES);
    const block = element('div');
    block.style.containIntrinsicHeight = `auto ${own.length}lh`;
    const parts = coloured(`${own.join('\n')}\n`, text.length <= LONGEST_COLOURED ? syntax : undefined);
    for (const part of parts) if (part) block.append(part);
    return block;
  });
}

export async function textView(frame: ViewFrame): Promise<void> {
  const wish = (): { charset?: string; formatted: boolean } => ({
    charset: memory.charset,
    formatted: memory.formats ?? true,
  });
  const openInEditor = (): void => tell({ type: 'openInEditor', ...wish() });
  const notices = element('div');
  const scroller = element('div', { class: 'text', tabindex: 0, role: 'document', 'aria-label': 'Decoded text' });
  const wrap = (wraps: boolean): void => void scroller.classList.toggle('wraps', wraps);

  async function load(): Promise<TextPage> {
    const page = await ask({ type: 'text', ...wish() });
    const { text, charset, size, isGuess } = page;
    const isCut = size < frame.scene.size;
    fill(
      notices,
      isGuess &&
        banner('info', `These bytes are not Unicode text. ${charset} is a guess: choose another if it looks wrong.`),
      isCut &&
        banner(
          'info',
          `This is the first ${formatSize(size)}. For the rest, use Hex, Save or `,
          link('Open in Editor', openInEditor),
          '.',
        ),
    );
    if (text !== undefined) fill(scroller, ...blocksOf(text, frame.mime));
    else
      fill(
        scroller,
        placard('file-binary', `This is not text in ${charset}`, 'Choose another charset, or the hex view.'),
      );
    return page;
  }

  function change(changes: Parameters<typeof remember>[0]): void {
    remember(changes);
    load().catch((error: unknown) => frame.fail(error));
  }

  await frame.until(({ done, size }) => done || size > SHOWN_TEXT_SIZE);
  const { charset, charsets, canFormat } = await load();
  const options = charsets.map((name) => element('option', {}, name));
  const choice = Object.assign(element('select', { title: 'Charset', 'aria-label': 'Charset' }, ...options), {
    value: charset,
  });
  choice.addEventListener('change', () => change({ charset: choice.value }));
  wrap(memory.wraps ?? true);
  frame.show(notices, scroller);
  frame.showTools(
    choice,
    canFormat && toggleButton('json', 'Format', wish().formatted, (formats) => change({ formats })),
    toggleButton('word-wrap', 'Word Wrap', memory.wraps ?? true, (wraps) => {
      remember({ wraps });
      wrap(wraps);
    }),
    iconButton('edit', 'Open in Editor', openInEditor),
  );
  keepScroll('text', scroller);
  onKeys(scroller, { 'Ctrl+a': () => getSelection()?.selectAllChildren(scroller) });
}
