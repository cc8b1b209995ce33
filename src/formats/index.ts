// The one list of formats.
import type { Declared } from '../content/media-type';
import { charsetInMail } from '../text/charsets';
import { armor } from './armor';
import { bare } from './bare';
import { basicAuth } from './basic-auth';
import { dataUri } from './data-uri';
import { dkim } from './dkim';
import { encodedWord } from './encoded-word';
import type { Format, Kind } from './format';
import { hl7 } from './hl7';
import { integrity } from './integrity';
import { jwt } from './jwt';
import { ldif } from './ldif';
import { mime } from './mime';
import { notebook } from './notebook';
import type { Payload } from './payload';
import { powershell } from './powershell';
import { prefixed } from './prefixed';
import { sasl } from './sasl';
import { secret } from './secret';
import { signedCookie } from './signed-cookie';
import { sshKey } from './ssh-key';
import { vcard } from './vcard';
import { yamlBinary } from './yaml-binary';

/** Where two apply at one place, the first is tried first. */
export const FORMATS: Format[] = [
  dataUri,
  secret,
  mime,
  vcard,
  armor,
  encodedWord,
  ldif,
  jwt,
  yamlBinary,
  basicAuth,
  powershell,
  notebook,
  dkim,
  integrity,
  sasl,
  sshKey,
  hl7,
  prefixed,
  signedCookie,
  bare,
];

export const CLAIMING = FORMATS.filter((format) => format.mayClaim !== undefined);

export const KINDS = Object.assign({}, ...FORMATS.map(({ kinds }) => kinds)) as Record<string, Kind>;

export function kindOf({ kind }: Pick<Payload, 'kind'>): Kind {
  return KINDS[kind];
}

/** Its kind's title without the article. */
export function kindName(payload: Pick<Payload, 'kind'>): string {
  return kindOf(payload).title.replace(/^an? /, '');
}

/** What a wrapping says of its content. `charset` is the one that decoding met. */
export function declaredBy(payload: Payload, charset: string | undefined): Declared {
  return {
    declaredType: payload.declaredType,
    charset: charset && kindOf(payload).isMail ? charsetInMail(charset) : charset,
  };
}
