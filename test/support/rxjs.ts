import { Sandbox, tsconfig } from './project.ts';

/** rxjs's own sources as a project, less the two files that only its bundler reads. */
export function rxjs() {
  const box = Sandbox.copyOf('node_modules/rxjs/src', 'src');
  const options = { module: 'esnext', moduleResolution: 'bundler', target: 'es2022', types: [] };
  box.write({ 'tsconfig.json': tsconfig(options), 'src/internal/umd.ts': null, 'src/Rx.global.js': null });
  return box;
}
