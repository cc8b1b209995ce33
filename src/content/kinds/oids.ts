// The names that OpenSSL gives the object identifiers of certificates and keys.
const ARCS: Record<string, string> = {
  '2.5.4':
    '3 CN, 4 SN, 5 serialNumber, 6 C, 7 L, 8 ST, 9 street, 10 O, 11 OU, 12 title, 15 businessCategory, 17 postalCode, 42 GN, 97 organizationIdentifier',
  '0.9.2342.19200300.100.1': '1 UID, 25 DC',
  '2.5.29':
    '14 subjectKeyIdentifier, 15 keyUsage, 17 subjectAltName, 18 issuerAltName, 19 basicConstraints, 20 crlNumber, 21 CRLReason, 30 nameConstraints, 31 crlDistributionPoints, 32 certificatePolicies, 35 authorityKeyIdentifier, 37 extendedKeyUsage, 37.0 anyExtendedKeyUsage',
  '1.2.840.113549.1.1':
    '1 rsaEncryption, 4 md5WithRSAEncryption, 5 sha1WithRSAEncryption, 7 rsaesOaep, 8 mgf1, 10 rsassaPss, 11 sha256WithRSAEncryption, 12 sha384WithRSAEncryption, 13 sha512WithRSAEncryption',
  '1.2.840.113549.1.3': '1 dhKeyAgreement',
  '1.2.840.10046.2': '1 dhpublicnumber',
  '1.2.840.113549.3': '2 rc2-cbc, 7 des-ede3-cbc',
  '1.2.840.113549.1.5': '12 PBKDF2, 13 PBES2',
  '1.2.840.113549.1.7':
    '1 pkcs7-data, 2 pkcs7-signedData, 3 pkcs7-envelopedData, 5 pkcs7-digestData, 6 pkcs7-encryptedData',
  '1.2.840.113549.1.9':
    '1 emailAddress, 3 contentType, 4 messageDigest, 5 signingTime, 7 challengePassword, 14 extensionRequest, 15 SMIME-CAPS, 16.1.23 id-smime-ct-authEnvelopedData, 20 friendlyName, 21 localKeyID, 22.1 x509Certificate',
  '1.2.840.113549.1.12.1': '3 pbeWithSHA1And3-KeyTripleDES-CBC, 6 pbeWithSHA1And40BitRC2-CBC',
  '1.2.840.113549.1.12.10.1': '1 keyBag, 2 pkcs8ShroudedKeyBag, 3 certBag, 4 crlBag, 5 secretBag',
  '1.2.840.113549.2': '7 hmacWithSHA1, 9 hmacWithSHA256',
  '1.2.840.10040.4': '1 dsaEncryption, 3 dsaWithSHA1',
  '1.2.840.10045':
    '2.1 id-ecPublicKey, 3.1.7 P-256, 4.1 ecdsa-with-SHA1, 4.3.2 ecdsa-with-SHA256, 4.3.3 ecdsa-with-SHA384, 4.3.4 ecdsa-with-SHA512',
  '1.3.132.0': '10 secp256k1, 33 P-224, 34 P-384, 35 P-521',
  '1.3.36.3.3.2.8.1.1': '7 brainpoolP256r1, 11 brainpoolP384r1, 13 brainpoolP512r1',
  '1.3.101': '110 X25519, 111 X448, 112 Ed25519, 113 Ed448',
  '1.3.6.1.4.1': '311.20.2.3 UPN, 11591.15.1 Ed25519, 3029.1.5.1 Curve25519, 11129.2.4.2 ct_precert_scts',
  '1.3.6.1.5.5.7':
    '1.1 authorityInfoAccess, 3.1 serverAuth, 3.2 clientAuth, 3.3 codeSigning, 3.4 emailProtection, 3.8 timeStamping, 3.9 OCSPSigning, 8.5 XmppAddr, 8.7 SRVName, 8.9 SmtpUTF8Mailbox, 48.1 OCSP, 48.1.1 basicOCSPResponse, 48.2 caIssuers',
  '1.3.14.3.2': '26 sha1',
  '2.16.840.1.101.3.4':
    '1.2 aes-128-cbc, 1.6 aes-128-gcm, 1.22 aes-192-cbc, 1.26 aes-192-gcm, 1.42 aes-256-cbc, 1.46 aes-256-gcm, 2.1 sha256, 2.2 sha384, 2.3 sha512, 3.17 ML-DSA-44, 3.18 ML-DSA-65, 3.19 ML-DSA-87',
};

/** The identifier itself, where it is not known. */
export function oidName(oid: string): string {
  for (const [arc, names] of Object.entries(ARCS)) {
    const entry =
      oid.startsWith(`${arc}.`) && names.split(', ').find((each) => each.startsWith(`${oid.slice(arc.length + 1)} `));
    if (entry) return entry.split(' ')[1];
  }
  return oid;
}
