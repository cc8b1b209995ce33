// Encapsulated data in an HL7 version 2 message: source^type^subtype^Base64^data.
import { matchEnd } from '../text/window';
import { readValue, type Format } from './format';

const LABEL = /\^Base64\^/iy;

export const hl7: Format = {
  kinds: { hl7: { title: 'an HL7 field' } },
  marker: { starts: ['^Base64'], pattern: LABEL },
  *read(window) {
    // The observation's identifier is the segment's third field.
    const name = matchEnd(/(?<=OBX\|[^|]*\|[^|]*\|([^|^]+)[^\r\n]*)/y, window.behind(300))?.[1];
    window.take(LABEL);
    return yield* readValue(window, { place: 'field', separator: /[|^~]/y }, { kind: 'hl7', name });
  },
};
