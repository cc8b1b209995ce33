// Base64 that is cut off between two groups is sound. Only a format that marks its own end can show the loss,
// and only one with checksums can show a changed digit.
import { repairNote, type Note } from '../codec/notes';
import { TAIL_SIZE } from '../codec/stretch';
import { latin1Text } from '../platform/bytes';
import { endMarkOf } from './cut-off';
import { PngCheck } from './png-check';

const START_SIZE = 8;

export class Ending {
  private start = '';
  private end = '';
  private readonly png = new PngCheck();

  /** Unless this is set, it is enough to add the last bytes. */
  get needsEveryByte(): boolean {
    return this.png.isReading;
  }

  add(bytes: Uint8Array): void {
    if (this.start.length < START_SIZE) this.start += latin1Text(bytes.subarray(0, START_SIZE));
    this.png.add(bytes);
    this.end = (this.end + latin1Text(bytes.subarray(-TAIL_SIZE))).slice(-TAIL_SIZE);
  }

  get notes(): Note[] {
    const damage = this.png.damage(this.end);
    if (damage) return [repairNote('damaged-image', `The PNG image is damaged: ${damage}.`)];
    const format = endMarkOf(this.start);
    if (!format || this.png.isWhole || this.end.includes(format.end)) return [];
    return [repairNote('no-end-mark', `The ${format.name} does not close with its end mark; the text may be cut off.`)];
  }
}
