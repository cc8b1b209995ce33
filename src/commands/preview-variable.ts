// Previews a string from the debugger's Variables or Watch view.
import * as vscode from 'vscode';
import { Base64Error } from '../codec/errors';
import { report, type Result } from '../editor/messages';
import { holdText, openPreview } from '../editor/preview-address';
import { SECTION } from '../editor/settings';
import { wholeValue, type Debugger } from './debugger-value';

/** What those views pass. A watch has its expression as its name. */
interface Shown {
  sessionId?: string;
  container?: { expression?: string };
  variable?: { name?: string; value?: string; evaluateName?: string };
}

interface Capabilities {
  supportsClipboardContext?: boolean;
}

/** An adapter declares what it can do in its answer to `initialize`, and may add to that in an event. */
interface Message {
  command?: string;
  event?: string;
  body?: Capabilities & { capabilities?: Capabilities };
}

function debuggerOf(session: vscode.DebugSession, canCopy: boolean): Debugger {
  return {
    canCopy,
    async evaluate(expression, context) {
      const frame = vscode.debug.activeStackItem;
      const frameId =
        frame instanceof vscode.DebugStackFrame && frame.session.id === session.id ? frame.frameId : undefined;
      const request = session.customRequest('evaluate', { expression, frameId, context });
      return Promise.resolve(request as Thenable<{ result?: string } | undefined>).then(
        (answer) => answer?.result,
        () => undefined,
      );
    },
  };
}

export function registerPreviewVariable(): vscode.Disposable {
  const sessions = new Map<string, vscode.DebugSession>();
  const copying = new WeakSet<vscode.DebugSession>();

  // The API tells an adapter's capabilities in no other way.
  const createDebugAdapterTracker = (session: vscode.DebugSession): vscode.DebugAdapterTracker => ({
    onDidSendMessage({ command, event, body }: Message) {
      if (command !== 'initialize' && event !== 'capabilities') return;
      if ((body?.capabilities ?? body)?.supportsClipboardContext) copying.add(session);
    },
  });

  async function previewVariable({ sessionId = '', container, variable }: Shown): Promise<Result> {
    if (variable?.value === undefined)
      throw new Base64Error('no-payload', 'Right-click a string in the Variables or Watch view.');
    const { name, value, evaluateName } = variable;
    const expression = evaluateName ?? (container?.expression === name ? name : undefined);
    const session = sessions.get(sessionId) ?? vscode.debug.activeDebugSession;
    const text = await wholeValue({ value, expression }, session && debuggerOf(session, copying.has(session)));
    const title = name?.replace(/[^\w$.-]+/g, ' ').trim() || 'Variable';
    return { ok: true, uri: await openPreview(holdText(text), title.slice(0, 60), vscode.ViewColumn.Beside) };
  }

  return vscode.Disposable.from(
    vscode.debug.registerDebugAdapterTrackerFactory('*', { createDebugAdapterTracker }),
    vscode.debug.onDidStartDebugSession((session) => sessions.set(session.id, session)),
    vscode.debug.onDidTerminateDebugSession(({ id }) => sessions.delete(id)),
    vscode.commands.registerCommand(`${SECTION}.previewVariable`, (shown?: Shown) =>
      previewVariable(shown ?? {}).catch(report),
    ),
  );
}
