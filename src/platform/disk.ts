// Files on a disk of this machine.
export { basename as fileNameOf, join as joinPath } from 'node:path';
export { fileURLToPath as pathOfUrl } from 'node:url';
export { openFile } from './disk/file-source';
export { isTaken, makeFolder, writeFile } from './disk/file-writer';
export { isWritable } from './disk/permissions';
export { openPipe } from './disk/pipe-source';
export { checkOtherFile } from './disk/same-file';

export const HAS_DISK: boolean = true;
