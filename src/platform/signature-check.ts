// What checking a signature takes and gives, on any platform.
export type KeyData = { format: 'jwk'; data: Record<string, string> } | { format: 'spki' | 'pkcs8'; data: Uint8Array };

export type SignatureCheck = {
  hashBits: number;
  signed: Uint8Array;
  /** For ECDSA, its two numbers side by side. */
  signature: Uint8Array;
} & (
  | { scheme: 'HMAC'; secret: Uint8Array }
  | {
      scheme: 'RSASSA-PKCS1-v1_5' | 'RSA-PSS' | 'ECDSA' | 'EdDSA';
      /** "RSA", or a curve as a JWK names it. */
      keyType: string;
      key: KeyData;
      saltLength?: number;
    }
);

export type Outcome = 'holds' | 'fails' | 'bad-key' | 'unsupported';
