import * as vscode from 'vscode';
import { contentOf, inspectContent } from '../content/kinds';
import { printable } from '../content/names';
import type { Field } from '../content/tree';
import { commentOf } from '../pipeline/comment';
import { tokenOf } from '../pipeline/token';
import type { Inspection } from './inspection';
import type { KeyGuard } from './key-guard';
import type { Tree } from './protocol';

function spelledOut(fields: Field[]): Field[] {
  return fields.map(({ name, value, children, isWarning }) => ({
    name: printable(name),
    value: value && printable(value),
    children: children && spelledOut(children),
    isWarning,
  }));
}

/** The page asks once all of the content has been read. A key is asked for here, so that it never reaches the page. */
export async function treeOf(
  { layered, index }: Inspection,
  guard: KeyGuard,
  { as, verifies }: { as?: string; verifies?: boolean },
): Promise<Tree> {
  const prompt = 'The secret, or the key or certificate as PEM or JWK. It is used once, and not stored.';
  const key = verifies
    ? await vscode.window.showInputBox({ title: 'Verify Signature', prompt, password: true, ignoreFocusOut: true })
    : undefined;
  const token = await tokenOf(layered.text, layered.payload);
  const { size } = index;
  const read = (start: number, length: number): Promise<Uint8Array> =>
    index.read(start, Math.max(0, Math.min(length, size - start)));
  const comment = await commentOf(layered.text, layered.payload);
  const tree = await inspectContent(token ? contentOf(token) : { size, read, comment }, { as, key });
  if (await guard.hidesTree(tree)) return { ...tree, fields: [], hidesKey: true };
  return { ...tree, title: printable(tree.title), fields: spelledOut(tree.fields) };
}
