// Preloaded into each measured process: leaves its peak resident memory in a file as it exits.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');

process.on('exit', () => {
  // On Linux, maxRSS starts from the size of the parent process, and VmHWM from zero.
  const kilobytes = existsSync('/proc/self/status')
    ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]
    : process.resourceUsage().maxRSS;
  writeFileSync(`${process.env.PEAK_MEMORY_FOLDER}/${process.pid}.kb`, String(kilobytes));
});
