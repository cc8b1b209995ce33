// Offers "Insert as data URI" when an image is pasted or dropped.
import * as vscode from 'vscode';
import { hasCode } from '../codec/errors';
import { encodedLength } from '../codec/lengths';
import { formatSize, LIMITS } from '../codec/limits';
import { encodeBytes } from '../commands/encode';
import { nameOf } from '../editor/messages';
import { SECTION } from '../editor/settings';
import { textIn } from '../editor/sources';
import { hasFileSystem } from '../editor/uris';
import { IMAGE_NAME, imageMarkup } from './markup';
import { checkFits, encodeToEmbed } from './read-file';

const { Empty, Text } = vscode.DocumentDropOrPasteEditKind;
const DATA_URI = Empty.append(SECTION, 'dataUri');
const NOTHING = Empty.append(SECTION, 'nothing');
const TITLE = 'Insert as data URI';
const URI_LIST = 'text/uri-list';
const MIME_TYPES = ['image/*', 'files', URI_LIST];
const CONTEXT_LENGTH = 8192;

interface Image {
  name: string;
  dataUri(): Promise<string>;
}

interface Choice {
  insertText: string | vscode.SnippetString;
  title: string;
  kind: vscode.DocumentDropOrPasteEditKind;
  yieldTo: vscode.DocumentDropOrPasteEditKind[];
}

function imageOfFile(file: vscode.DataTransferFile): Image {
  const dataUri = async (): Promise<string> => {
    const bytes = await file.data();
    checkFits(encodedLength(bytes.length), file.uri);
    return encodeBytes(bytes, file.name, { dataUri: true });
  };
  return { name: file.name, dataUri };
}

async function imagesIn(transfer: vscode.DataTransfer): Promise<Image[]> {
  const listed = ((await transfer.get(URI_LIST)?.asString()) ?? '')
    .split(/\r?\n/)
    .filter((line) => IMAGE_NAME.test(line) && /^[a-z][\w+.-]*:/i.test(line))
    .map((line) => vscode.Uri.parse(line))
    .filter(hasFileSystem);
  const files = [...transfer].flatMap(([, item]) => item.asFile() ?? []).filter(({ name }) => IMAGE_NAME.test(name));
  // A listed file tells its size before it is read. But in a remote window, only the attached one is the user's.
  return files.length > 0 && (listed.length === 0 || vscode.env.remoteName)
    ? files.map(imageOfFile)
    : listed.map((uri) => ({ name: nameOf(uri), dataUri: () => encodeToEmbed(uri, { dataUri: true }) }));
}

/** VS Code applies the first choice unasked. Where it has none of its own, that has to be one that changes nothing. */
async function choicesFor(
  document: vscode.TextDocument,
  range: vscode.Range,
  transfer: vscode.DataTransfer,
  isAsked: boolean,
): Promise<Choice[]> {
  const images = await imagesIn(transfer);
  if (images.length === 0) return [];
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const before = textIn(document, Math.max(0, start - CONTEXT_LENGTH), start);
  const after = textIn(document, end, end + 1);
  const unchanged = new vscode.SnippetString('${TM_SELECTED_TEXT}$0');
  const choice: Choice = { insertText: unchanged, title: TITLE, kind: DATA_URI, yieldTo: [Empty] };
  try {
    let text = '';
    for (const image of images) {
      text += `${text && ' '}${imageMarkup(await image.dataUri(), image.name, document.languageId, before, after)}`;
      checkFits(text.length, undefined);
    }
    choice.insertText = text;
  } catch (error) {
    if (!hasCode(error, 'too-large')) return [];
    // VS Code does not tell which choice was made after a drop, so the refusal has to be the choice's title.
    choice.title = `Too large for a data URI (over ${formatSize(LIMITS.editorText)}): use Encode File`;
  }
  const hasDefault = isAsked || transfer.get('text/plain') !== undefined || transfer.get(URI_LIST) !== undefined;
  const yieldTo = [Text, ...['uri', 'markdown', 'css'].map((kind) => Empty.append(kind))];
  return hasDefault ? [choice] : [{ insertText: unchanged, title: 'Insert nothing', kind: NOTHING, yieldTo }, choice];
}

export function registerPasteAndDrop(): vscode.Disposable {
  const paste: vscode.DocumentPasteEditProvider = {
    provideDocumentPasteEdits: (document, [range], transfer, { triggerKind }) =>
      choicesFor(document, range, transfer, triggerKind === vscode.DocumentPasteTriggerKind.PasteAs),
  };
  const drop: vscode.DocumentDropEditProvider = {
    provideDocumentDropEdits: (document, position, transfer) =>
      choicesFor(document, new vscode.Range(position, position), transfer, false),
  };
  const kinds = [DATA_URI, NOTHING];
  return vscode.Disposable.from(
    vscode.languages.registerDocumentPasteEditProvider('*', paste, {
      providedPasteEditKinds: kinds,
      pasteMimeTypes: MIME_TYPES,
    }),
    vscode.languages.registerDocumentDropEditProvider('*', drop, {
      providedDropEditKinds: kinds,
      dropMimeTypes: MIME_TYPES,
    }),
  );
}
