import { hexText } from '../../platform/bytes';
import { expect, field, type WholeKind } from './kind';

const spelled = (bytes: Uint8Array): string => hexText(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');

export const uuid: WholeKind = {
  kind: 'uuid',
  title: 'UUID',
  describe(bytes) {
    expect(bytes.length === 16, 'it does not have 16 bytes');
    const swapped = Uint8Array.from(bytes, (byte, at) => bytes[[3, 2, 1, 0, 5, 4, 7, 6][at]] ?? byte);
    return {
      fields: [
        ...field('Big-endian (RFC 9562)', spelled(bytes)),
        ...field('Little-endian (Microsoft)', spelled(swapped)),
      ],
    };
  },
  isPlausible: ({ length }) => length === 16,
};
