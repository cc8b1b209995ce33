// Previews a string from the debugger's Variables or Watch view.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { checkLimit, LIMITS } from '../codec/limits';
import { report, type Result } from '../editor/messages';
import { holdText, openPreview } from '../editor/preview-address';
import { SECTION } from '../editor/settings';

/** What those views pass. A watch has its expression as its name. */
interface Shown {
  sessionId?: string;
  container?: { expression?: string };
  variable?: { name?: string; value?: string; evaluateName?: string };
}

/** How debuggers mark what they left out, at the end or in the middle. */
const SHORTENED = /…|\.\.\.|<truncated>|\+\d+ more/;

async function evaluate(
  session: vscode.DebugSession,
  expression: string,
  context: string,
): Promise<string | undefined> {
  const frame = vscode.debug.activeStackItem;
  const frameId =
    frame instanceof vscode.DebugStackFrame && frame.session.id === session.id ? frame.frameId : undefined;
  const request = session.customRequest('evaluate', { expression, frameId, context }) as Thenable<{ result?: string }>;
  return Promise.resolve(request).then(
    (answer) => answer?.result,
    () => undefined,
  );
}

async function wholeValue(
  { container, variable = {} }: Shown,
  session: vscode.DebugSession | undefined,
): Promise<string> {
  const expression = variable.evaluateName ?? (container?.expression === variable.name ? variable.name : undefined);
  // The protocol has a context for copying, in which nothing is shortened. Adapters that lack it are fullest in the console.
  for (const context of ['clipboard', 'repl']) {
    const value = session && expression ? await evaluate(session, expression, context) : undefined;
    if (value !== undefined && !SHORTENED.test(value)) return value;
  }
  if (variable.value !== undefined && !SHORTENED.test(variable.value)) return variable.value;
  throw new Base64Error(
    'truncated',
    'The debugger gives only a part of this value. Raise its limit on the length of strings, or write the value to a file and preview that.',
  );
}

export function registerPreviewVariable(): vscode.Disposable {
  const sessions = new Map<string, vscode.DebugSession>();
  async function previewVariable(shown: Shown | undefined): Promise<Result> {
    if (!shown?.variable) throw new Base64Error('no-payload', 'Right-click a string in the Variables or Watch view.');
    const text = await wholeValue(shown, sessions.get(shown.sessionId ?? '') ?? vscode.debug.activeDebugSession);
    checkLimit(text.length, {
      bytes: LIMITS.media,
      purpose: 'a variable',
      workaround: 'Write it to a file, and preview that.',
    });
    const name = shown.variable.name?.replace(/[^\w$.-]+/g, ' ').trim() || 'Variable';
    return { ok: true, uri: await openPreview(holdText(text), name.slice(0, 60), vscode.ViewColumn.Beside) };
  }
  return vscode.Disposable.from(
    vscode.debug.onDidStartDebugSession((session) => sessions.set(session.id, session)),
    vscode.debug.onDidTerminateDebugSession(({ id }) => sessions.delete(id)),
    vscode.commands.registerCommand(`${SECTION}.previewVariable`, (shown?: Shown) =>
      previewVariable(shown).catch(report),
    ),
  );
}
