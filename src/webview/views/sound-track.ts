// Whether a video file holds sound. A browser drops a track that it cannot play, and says nothing.
const LONGEST_HEADER = 16 * 1024 * 1024;

async function textOf(blob: Blob, start: number, length: number): Promise<string> {
  return new TextDecoder('latin1').decode(await blob.slice(start, start + length).arrayBuffer());
}

/** MP4 and QuickTime list their tracks in the box "moov", which may come last. */
async function hasSoundHandler(blob: Blob): Promise<boolean> {
  for (let at = 0, boxes = 0; at + 16 <= blob.size && boxes < 1000; boxes++) {
    const header = new DataView(await blob.slice(at, at + 16).arrayBuffer());
    const size = header.getUint32(0) === 1 ? Number(header.getBigUint64(8)) : header.getUint32(0) || blob.size - at;
    if ((await textOf(blob, at + 4, 4)) === 'moov')
      return /hdlr[^]{8}soun/.test(await textOf(blob, at, Math.min(size, LONGEST_HEADER)));
    at += Math.max(8, size);
  }
  return false;
}

export async function hasSoundTrack(blob: Blob): Promise<boolean> {
  const head = await textOf(blob, 0, 64 * 1024);
  // In Matroska and WebM, the element CodecID is the byte 0x86, which this charset reads as a dagger.
  return head.startsWith('\x1aE') ? /†[^]A_[A-Z]{2}/.test(head) : hasSoundHandler(blob);
}

/** Each browser tells it in a way of its own. Undefined where this one does not. */
export function playsSound(
  player: HTMLVideoElement & { mozHasAudio?: boolean; audioTracks?: { length: number }; captureStream?(): MediaStream },
): boolean | undefined {
  const stream = player.captureStream?.();
  const tracks = player.audioTracks ?? stream?.getAudioTracks();
  stream?.getTracks().forEach((track) => track.stop());
  return player.mozHasAudio ?? (tracks && tracks.length > 0);
}
