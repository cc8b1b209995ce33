// PDF.js, which is loaded only when a PDF is shown. Its files come through the host, as the page may fetch nothing.
import { getDocument, PDFWorker, VerbosityLevel, type PDFDocumentLoadingTask } from 'pdfjs-dist/legacy/build/pdf.mjs';

export { TextLayer } from 'pdfjs-dist/legacy/build/pdf.mjs';

const FOLDERS: Record<string, string> = { cMapUrl: 'cmaps', standardFontDataUrl: 'standard_fonts', wasmUrl: 'wasm' };

export interface PdfSetting {
  worker: Worker;
  readAsset: (name: string) => Promise<Uint8Array>;
  mostPixels: number;
}

/** A document's scripts need PDF.js's sandbox, and its links and forms the annotation layer. Neither is here. */
export function openPdf(data: Uint8Array, { worker, readAsset, mostPixels }: PdfSetting): PDFDocumentLoadingTask {
  const verbosity = VerbosityLevel.ERRORS;
  return getDocument({
    data,
    worker: PDFWorker.create({ port: worker, verbosity }),
    verbosity,
    enableXfa: false,
    useWorkerFetch: false,
    maxImageSize: mostPixels,
    BinaryDataFactory: class {
      fetch({ kind, filename }: { kind: string; filename: string }): Promise<Uint8Array> {
        return readAsset(`${FOLDERS[kind]}/${filename}`);
      }
    },
  });
}
