// Base64 that is cut off between two groups is sound. Only a format that marks its own end can show the loss.
import { repairNote, type Note } from '../codec/notes';
import { TAIL_SIZE } from '../codec/stretch';
import { latin1Text } from '../platform/bytes';
import { endMarkOf } from './cut-off';

const START_SIZE = 8;

export class Ending {
  private start = '';
  private end = '';

  add(bytes: Uint8Array): void {
    if (this.start.length < START_SIZE) this.start += latin1Text(bytes.subarray(0, START_SIZE));
    this.end = (this.end + latin1Text(bytes.subarray(-TAIL_SIZE))).slice(-TAIL_SIZE);
  }

  get notes(): Note[] {
    const format = endMarkOf(this.start);
    if (!format || this.end.includes(format.end)) return [];
    return [repairNote('no-end-mark', `The ${format.name} does not close with its end mark; the text may be cut off.`)];
  }
}
