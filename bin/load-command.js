// Compiling the command's bundle is the largest cost of starting. So the build stores V8's bytecode for it, which the same
// Node can load in place of that. Any other Node compiles the bundle as usual.
// https://nodejs.org/api/vm.html#scriptcreatecacheddata
const fs = require('node:fs');
const path = require('node:path');
const { Script } = require('node:vm');

const BUNDLE = path.join(__dirname, '../dist/cli.cjs');
const CACHE = path.join(__dirname, `../dist/cli-${process.version}-${process.platform}-${process.arch}.cache`);

function readCache() {
  try {
    return fs.readFileSync(CACHE);
  } catch {
    return undefined;
  }
}

const source = `(function (exports, require, importModule, __filename) {${fs.readFileSync(BUNDLE, 'utf8')}\n})`;
const script = new Script(source, { filename: BUNDLE, cachedData: readCache() });
const command = {};
// A script that comes from a cache cannot use import() by itself.
script.runInThisContext()(command, require, (id) => import(id), BUNDLE);

module.exports = { command, script, CACHE };
