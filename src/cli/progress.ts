import type { Monitor } from '../output/commit.ts';

const QUIET_MS = 300;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\x1b[2K';

interface Progress {
  update: NonNullable<Monitor['onProgress']>;
  clear: () => void;
}

/** One line that is redrawn in place. A pipe and a short run never see it. */
export function progressLine(stream: NodeJS.WriteStream): Progress {
  const isLive = stream.isTTY && process.env.TERM !== 'dumb';
  let drawAt = Date.now() + QUIET_MS;
  let isDrawn = false;
  return {
    update(stage, done, total) {
      if (!isLive || Date.now() < drawAt) return;
      stream.write(`${CLEAR_LINE}${stage} ${done}/${total}`);
      isDrawn = true;
      drawAt = Date.now() + REDRAW_MS;
    },
    clear() {
      if (isDrawn) stream.write(CLEAR_LINE);
      isDrawn = false;
    },
  };
}
