#!/usr/bin/env node
// Each written file waits for the disk in a thread of Node's pool. Loading an ES module starts that pool, and so fixes
// its size, which is why this file is CommonJS.
process.env.UV_THREADPOOL_SIZE ??= '16';

const { main } = require('./load-command.js').command;

main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
