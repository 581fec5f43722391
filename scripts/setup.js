// Makes a fresh clone ready: installs what is missing from the lockfiles, and builds.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

const root = path.dirname(import.meta.dirname);
// Stdout stays free for the command that follows, which may print a diff.
const run = (command, cwd) => execSync(command, { cwd, stdio: ['ignore', 2, 2] });

function install(folder) {
  if (!existsSync(path.join(folder, 'node_modules/.package-lock.json')))
    run('npm ci --include=dev --ignore-scripts', folder);
}

install(root);
if (process.argv.includes('--for-tests')) {
  install(path.join(root, 'test/toolchains'));
  if (Number.parseInt(process.versions.node, 10) < 26) install(path.join(root, 'test/node26'));
}
run('npm run --silent build', root);
