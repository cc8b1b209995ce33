// Files on a disk of this machine.
export { openFile } from './disk/file-source';
export { isTaken, makeFolder, writeFile } from './disk/file-writer';
export { isWritable } from './disk/permissions';
export { checkOtherFile } from './disk/same-file';
export { ScratchFolder } from './disk/scratch-folder';
