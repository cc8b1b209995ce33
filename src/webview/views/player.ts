import { banner, element } from '../dom';
import { hasSoundTrack, playsSound } from './sound-track';
import { addressFor, type View } from './view';

function formatDuration(seconds: number): string {
  if (seconds < 60) return `${Number(seconds.toFixed(1))} s`;
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}

export function playerView(kind: 'audio' | 'video'): View {
  return async (frame) => {
    const { label } = frame.scene.layers[frame.scene.layer];
    const blob = await frame.blob(kind);
    const hasSound = kind === 'video' && (await hasSoundTrack(blob));
    const src = addressFor(blob, frame.signal);
    const controlslist = 'nodownload noremoteplayback';
    const player = element(kind, { src, controls: '', controlslist, tabindex: 0, 'aria-label': label });
    const stage = element('div', { class: 'player' }, player);
    player.addEventListener('error', () => {
      const cause = frame.scene.problem ? 'it is incomplete' : 'VS Code lacks its codec, or it is damaged';
      frame.fail(new Error(`This ${label} cannot be played: ${cause}. Save it, and open it in a media player.`));
    });
    player.addEventListener('loadedmetadata', () => {
      if (player instanceof HTMLVideoElement) {
        const silent = 'Only the sound plays: there is no picture, or VS Code lacks its codec.';
        if (player.videoWidth > 0) frame.showMeasure('Dimensions', `${player.videoWidth} × ${player.videoHeight}`);
        else stage.before(banner('info', silent));
        const mute =
          'Only the picture plays: VS Code lacks the codec of its sound. Save it, and open it in a media player.';
        if (hasSound && playsSound(player) === false) stage.before(banner('info', mute));
      }
      if (Number.isFinite(player.duration)) frame.showMeasure('Duration', formatDuration(player.duration));
    });
    frame.signal.addEventListener('abort', () => player.pause());
    frame.show(stage);
  };
}
