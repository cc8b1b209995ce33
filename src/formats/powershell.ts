// PowerShell's -EncodedCommand, which is UTF-16.
import { enclosureAt } from '../syntax';
import { unicodeFormOf } from '../text/charsets';
import { decodeLeniently } from '../text/evidence';
import { readText } from '../text/reading';
import { readValue, type Format } from './format';

export const powershell: Format = {
  kinds: { powershell: { title: 'a PowerShell command' } },
  marker: {
    starts: [' -ec', ' -en', ' -e '],
    pattern: / -e(?:c|nc\w{0,11})? {1,4}["']?(?=[A-Za-z\d+/]{2}[A-Za-z\d][A-Za-z\d+/]{5})/,
  },
  *read(window) {
    const label = window.match(/ -\w+ +(["']?)(?=([A-Za-z\d+/]{8}))/y);
    const start = label && decodeLeniently(label[2]).bytes;
    if (!start || unicodeFormOf(start) !== 'utf-16le' || !readText(start)) return [];
    window.position += label[0].length;
    const enclosure = (label[1] && enclosureAt(window, window.position)) || { place: 'keyed' };
    return yield* readValue(window, enclosure, { kind: 'powershell', name: 'command.ps1', charset: 'utf-16le' });
  },
};
