// The text of an XML or HTML element, CDATA, and text between comments.
import { matchEnd } from '../text/window';
import type { Enclosure, Syntax } from './enclosure';

const TAG_END = /(?<=[\w"']>|-->)/y;
const ELEMENT: Enclosure = { place: 'enclosed', closer: /</y };
const CDATA: Enclosure = { place: 'enclosed', closer: /\]/y };

export const markup: Syntax = (before) =>
  before.endsWith('CDATA[') ? CDATA : matchEnd(TAG_END, before) ? ELEMENT : undefined;
