// One bundle, since the schemas register themselves with this very parser.
export { AsnConvert } from '@peculiar/asn1-schema';
export { Certificate, SubjectAlternativeName } from '@peculiar/asn1-x509';
