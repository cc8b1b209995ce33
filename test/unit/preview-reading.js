// What a preview's tab does with a text, without the tab.
const { setImmediate: nextTurn } = require('node:timers/promises');
const { Reading } = require('../../src/preview/reading');
const { memoryInput } = require('../../src/platform/input');
const { stringSource } = require('../../src/text/source');

/** Resolves once a gallery's filter has been through all of its items. */
async function filtered(reading, query) {
  if (query !== undefined) reading.filterBy(query);
  while (reading.gallery?.describe().filter?.done === false) await nextTurn();
  return reading;
}

/** `before` is the reading of the text that this one replaces. */
async function readingOf(text, position = {}, before = undefined) {
  const ignore = () => undefined;
  const onFailure = (error) => {
    if (error.code !== 'cancelled') throw error;
  };
  const snapshot = { text: stringSource(text), input: memoryInput(new Uint8Array()) };
  const reading = new Reading(snapshot, {}, { onProgress: ignore, onNewScene: ignore, onFailure });
  await reading.begin(position, before?.gallery);
  await reading.inspection?.decoded;
  return filtered(reading);
}

const tilesFor = async (reading, query) => (await filtered(reading, query)).gallery.tiles(0, 200);

module.exports = { readingOf, tilesFor };
