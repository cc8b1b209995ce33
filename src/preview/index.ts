// The custom editor. It is read-only and has no text document, as VS Code withholds large ones from extensions.
import * as vscode from 'vscode';
import { addressOf, heldTexts, PREVIEW_VIEW_TYPE, type PreviewAddress } from '../editor/preview-address';
import { PreviewSession } from './session';

/** A view type has one priority, so being offered for every other file takes a second. */
const VIEW_TYPES = [PREVIEW_VIEW_TYPE, `${PREVIEW_VIEW_TYPE}Any`];

interface PreviewDocument extends vscode.CustomDocument {
  address: PreviewAddress;
}

export function registerPreview(context: vscode.ExtensionContext): vscode.Disposable {
  const assets = vscode.Uri.joinPath(context.extensionUri, 'dist', 'webview');
  const provider: vscode.CustomReadonlyEditorProvider<PreviewDocument> = {
    openCustomDocument(uri) {
      const address = addressOf(uri);
      return { uri, address, dispose: () => address.kind === 'text' && heldTexts.delete(address.id) };
    },
    resolveCustomEditor({ address }, panel) {
      const session = new PreviewSession(address, panel, assets);
      panel.onDidDispose(() => session.dispose());
      panel.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
      panel.webview.html = pageFor(panel.webview, assets);
    },
  };
  const options = {
    supportsMultipleEditorsPerDocument: true,
    webviewOptions: { retainContextWhenHidden: true, enableFindWidget: true },
  };
  return vscode.Disposable.from(
    ...VIEW_TYPES.map((type) => vscode.window.registerCustomEditorProvider(type, provider, options)),
  );
}

/** Nothing of a payload is in it. The policy allows no connection at all; PDF.js decodes some images in WebAssembly. */
function pageFor(webview: vscode.Webview, assets: vscode.Uri): string {
  const nonce = crypto.randomUUID();
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' 'wasm-unsafe-eval'`,
    `style-src ${webview.cspSource}`,
    `font-src ${webview.cspSource}`,
    // An SVG's own embedded images are data: addresses.
    'img-src blob: data:',
    'media-src blob:',
    'worker-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Base64 Preview</title>
    <link rel="stylesheet" href="${address('style.css')}">
  </head>
  <body><script type="module" nonce="${nonce}" src="${address('main.js')}"></script></body>
</html>`;
}
