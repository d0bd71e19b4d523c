import { messageOf } from '../ifc/input-error';
import { runCli } from './run-cli';
import { printMessage } from './terminal';

// A reader such as `head` may close the pipe early, and that is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  await runCli(process.argv.slice(2));
} catch (error) {
  const oneLine = messageOf(error).replace(/\s*[\r\n]\s*/g, ' ');
  printMessage(oneLine);
  process.exitCode = 1;
}
