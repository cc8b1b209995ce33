// Text with one or more blocks of armor, as in a chain or a TLS Secret.
import { utf8Text } from '../../platform/bytes';
import { decodeLeniently } from '../../text/evidence';
import { describeDer } from './der';
import {
  asField,
  Budget,
  CUT_OFF,
  expect,
  field,
  Malformed,
  SECRET_PARTS,
  type Described,
  type Setting,
  type WholeKind,
} from './kind';
import { describeOpenPgp } from './openpgp';
import { describeSsh, headerComment } from './ssh';

function unreadable(label: string, reason: string): Described {
  const secret = label.includes('PRIVATE') ? [SECRET_PARTS] : [];
  return { title: label, fields: [{ name: 'Not readable', value: reason, isWarning: true }, ...secret] };
}

function describeBlock(label: string, body: string, setting: Setting): Described {
  if (body.includes('ENCRYPTED') && body.includes('DEK-Info'))
    return {
      title: 'Encrypted private key',
      fields: [...field('Encryption', /DEK-Info: *([\w-]+)/.exec(body)?.[1]), SECRET_PARTS],
    };
  const { bytes } = decodeLeniently(body.replace(/^[ \t]*(?:[\w-]+: (?:.*\\\r?\n){0,32}.*|=.{4}\r?)$/gm, ''));
  const describe = label.startsWith('PGP') ? describeOpenPgp : /SSH/.test(label) ? describeSsh : describeDer;
  try {
    const { title, fields } = describe(bytes, { ...setting, label });
    // A key in a layout that is not known must not be shown as a tree.
    return label.includes('PRIVATE') && !fields.includes(SECRET_PARTS)
      ? { title: 'Private key', fields: [SECRET_PARTS] }
      : { title, fields: [...fields, ...field('Comment', /SSH2/.test(label) ? headerComment(body) : undefined)] };
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return unreadable(label, error.message);
  }
}

export const pem: WholeKind = {
  kind: 'pem',
  title: 'PEM',
  signature: /^(?:[\t\r\n -\xff]*\n)?\s*-{4,5} ?BEGIN /,
  describe(bytes, setting) {
    const budget = new Budget();
    const blocks = utf8Text(bytes)
      .split(/-{4,5} ?BEGIN /)
      .slice(1)
      .flatMap((text) => {
        const [opening = '', label] = /^([^\r\n-]{1,60}?) ?-{4,5}/.exec(text) ?? [];
        const end = text.search(/-{4,5} ?END /);
        budget.spend(0);
        if (label && end >= 0) return describeBlock(label, text.slice(opening.length, end), setting);
        // A signed message has no end of its own, and text that only mentions armor has no body.
        const isCutOff = label && label !== 'PGP SIGNED MESSAGE' && /^[ \t]*[\w+/]{40}/m.test(text);
        return isCutOff ? unreadable(label, `${CUT_OFF} before its "END" line`) : [];
      });
    expect(blocks.length > 0, 'it has no whole block');
    const isChain = blocks.every(({ title }) => title === 'X.509 certificate');
    return blocks.length === 1
      ? blocks[0]
      : { title: `${blocks.length} ${isChain ? 'X.509 certificates' : 'PEM blocks'}`, fields: blocks.map(asField) };
  },
};
