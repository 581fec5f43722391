import type { Monitor } from '../base/monitor.ts';
import { printable } from '../text/printable.ts';

const QUIET_MS = 300;
const REDRAW_MS = 80;
const CLEAR_LINE = '\r\x1b[2K';

interface Progress {
  update: NonNullable<Monitor['onProgress']>;
  time: NonNullable<Monitor['onCommand']>;
  clear: () => void;
}

/** One line that is redrawn in place, which a short run never shows. A pipe gets only two lines for each command. */
export function progressLine(stream: NodeJS.WriteStream): Progress {
  const isLive = stream.isTTY && process.env.TERM !== 'dumb';
  let drawAt = Date.now() + QUIET_MS;
  let isDrawn = false;
  return {
    time(command) {
      const start = Date.now();
      const seconds = (): number => Math.round((Date.now() - start) / 1000);
      const draw = (verb: string): void => {
        const line = `${verb} ${seconds()} s: ${printable(command)}`;
        // A line that wraps cannot be redrawn.
        stream.write(isLive ? CLEAR_LINE + line.slice(0, (stream.columns || 80) - 1) : line);
      };
      const timer = isLive ? setInterval(draw, 1000, 'Running for') : undefined;
      if (isLive) draw('Running for');
      else stream.write(`Running: ${printable(command)}\n`);
      return (hasFailed) => {
        clearInterval(timer);
        draw(hasFailed ? 'Failed after' : 'Ran for');
        stream.write('\n');
      };
    },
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
