// The one view for every kind of content that has a tree.
import { headingOf, type Field, type Reading } from '../../content/tree';
import type { Tree } from '../../preview/protocol';
import { announce, banner, button, clamp, element, icon, iconButton, onKeys, placard } from '../dom';
import { ask } from '../host';
import { memory, remember } from '../memory';
import { hexView } from './hex';
import type { ViewFrame } from './view';

/** So many rows are open at the start, and so many more come at a time. */
const PAGE = 200;

function copy(text: string, what: string): void {
  navigator.clipboard.writeText(text).then(
    () => announce(`Copied ${what}.`),
    () => announce('The clipboard is not available.'),
  );
}

/** A string's quotes and escapes are only for show. */
function copyField({ name, value, children }: Field): void {
  if (children) return copy(JSON.stringify(children, undefined, 2), 'its values as JSON');
  try {
    copy(value?.startsWith('"') ? String(JSON.parse(value)) : (value ?? name), 'the value');
  } catch {
    copy(value ?? name, 'the value');
  }
}

function treeOf(fields: Field[], frame: ViewFrame): HTMLElement {
  const tree = element('div', { class: 'tree', role: 'tree', 'aria-label': 'Details', tabindex: 0 });
  const rows = new Map<Element, { field?: Field; depth: number; toggle?: () => void }>();
  let chosen: Element | undefined;
  let made = 0;

  function choose(row: Element | null | undefined): void {
    if (!row) return;
    chosen?.removeAttribute('aria-selected');
    (chosen = row).ariaSelected = 'true';
    tree.setAttribute('aria-activedescendant', row.id);
    row.scrollIntoView({ block: 'nearest' });
  }

  function addRow(
    depth: number,
    field: Field | undefined,
    toggle: (() => void) | undefined,
    ...cells: HTMLElement[]
  ): HTMLElement {
    const row = element(
      'div',
      { class: 'row', role: 'treeitem', id: `row-${made++}`, 'aria-level': depth + 1 },
      ...cells,
    );
    row.style.setProperty('--depth', String(depth));
    row.addEventListener('click', () => {
      choose(row);
      if (!getSelection()?.toString()) toggle?.();
    });
    rows.set(row, { field, depth, toggle });
    return row;
  }

  function rowsFor(all: Field[], depth: number, opens: boolean, from = 0): HTMLElement[] {
    const own = all.slice(from, from + PAGE).flatMap((field) => {
      const { name, value, children, isWarning } = field;
      const toggle = (): void => {
        const wasOpen = row.ariaExpanded === 'true';
        row.ariaExpanded = String(!wasOpen);
        if (!wasOpen) return row.after(...rowsFor(children ?? [], depth + 1, false));
        for (let next; (next = row.nextElementSibling) && (rows.get(next)?.depth ?? 0) > depth; next.remove())
          rows.delete(next);
      };
      const copier = Object.assign(
        iconButton('copy', 'Copy Value', () => copyField(field)),
        { tabIndex: -1 },
      );
      const shown = element(
        'span',
        { class: `value${isWarning ? ' warning' : ''}` },
        isWarning && icon('warning'),
        value ?? (children?.length === 0 && 'empty'),
      );
      const row = addRow(
        depth,
        field,
        children?.length ? toggle : undefined,
        element('span', { class: 'name' }, icon('chevron-right'), name),
        shown,
        copier,
      );
      if (!children?.length) return [row];
      // A long list of like things reads better folded.
      const isOpen = opens && made < PAGE && all.filter((each) => each.children && each.value).length <= 3;
      row.ariaExpanded = String(isOpen);
      return [row, ...(isOpen ? rowsFor(children, depth + 1, true) : [])];
    });
    if (all.length <= from + PAGE) return own;
    const showMore = (): void => {
      const further = rowsFor(all, depth, false, from + PAGE);
      more.replaceWith(...further);
      choose(further[0]);
    };
    const more = addRow(
      depth,
      undefined,
      showMore,
      element('span', { class: 'name more' }, icon('chevron-right'), `${all.length - from - PAGE} more…`),
    );
    return [...own, more];
  }

  const step = (by: number): void =>
    choose(tree.children[clamp([...tree.children].indexOf(chosen ?? tree) + by, 0, tree.children.length - 1)]);
  const toggle = (): void => chosen && rows.get(chosen)?.toggle?.();
  const parent = (): Element | undefined => {
    const above = [...tree.children].slice(0, [...tree.children].indexOf(chosen ?? tree));
    return above.findLast((row) => Number(row.ariaLevel) < Number(chosen?.ariaLevel));
  };
  onKeys(tree, {
    ArrowDown: () => step(1),
    ArrowUp: () => step(-1),
    PageDown: () => step(15),
    PageUp: () => step(-15),
    Home: () => step(-Infinity),
    End: () => step(Infinity),
    ArrowRight: () => (chosen?.ariaExpanded === 'false' ? toggle() : step(1)),
    ArrowLeft: () => (chosen?.ariaExpanded === 'true' ? toggle() : choose(parent())),
    Enter: toggle,
    ' ': toggle,
  });
  frame.onCopy(tree, () => {
    const [selection, field] = [getSelection()?.toString(), chosen && rows.get(chosen)?.field];
    if (selection) copy(selection, 'the selection');
    else if (field) copyField(field);
  });
  tree.append(...rowsFor(fields, 0, true));
  return tree;
}

function readingPicker(frame: ViewFrame, readings: Reading[]): HTMLElement {
  const options = readings.map((reading) => element('option', { value: reading.kind }, reading.title));
  const picker = element(
    'select',
    { class: 'reading', 'aria-label': 'Read As', title: 'Read As' },
    element('option', { value: '' }, 'Detect'),
    ...options,
  );
  picker.value = memory.reading ?? '';
  picker.addEventListener('change', () => {
    remember({ reading: picker.value || undefined });
    read(frame);
  });
  return picker;
}

function read(frame: ViewFrame, verifies?: true): void {
  ask({ type: 'tree', as: memory.reading, verifies }).then(
    (tree) => show(frame, tree),
    (error: unknown) => frame.fail(error),
  );
}

function show(frame: ViewFrame, inspection: Tree): void {
  const { kind, fields, problem, readings, isGuess, hidesKey } = inspection;
  if (hidesKey) {
    frame.offerKey();
    return frame.showTools(readingPicker(frame, readings));
  }
  const guess =
    'This is a guess: the bytes have no signature, but they parse as this. You can choose another reading above.';
  const body =
    fields.length > 0
      ? treeOf(fields, frame)
      : placard('question', 'No structure found', problem ?? 'Choose a reading above, or look at the bytes under Hex.');
  frame.show(
    element(
      'div',
      { class: 'details' },
      isGuess && banner('info', guess),
      fields.length > 0 && element('h2', {}, headingOf(inspection)),
      body,
    ),
  );
  frame.showTools(
    readingPicker(frame, readings),
    kind === 'jwt' && button({ class: 'link' }, () => read(frame, true), 'Verify Signature…'),
    fields.length > 0 &&
      iconButton('json', 'Copy as JSON', () => copy(JSON.stringify(fields, undefined, 2), 'the tree as JSON')),
  );
}

export async function treeView(frame: ViewFrame): Promise<void> {
  await frame.until(({ done }) => done);
  const tree = await ask({ type: 'tree', as: memory.reading });
  if (!tree.problem || memory.reading || frame.scene.views.includes('text')) return show(frame, tree);
  frame.warn(tree.problem);
  return hexView(frame);
}
