import { version } from '../../package.json';
import { apply } from './apply';
import { inspect } from './inspect';
import { plan } from './plan';
import { serve } from './serve';

const HELP = `Review IFC building models in the browser, on a desktop or in a VR headset.

  sitewalk [FILE...] [--port N] [--no-open]
      Serve the app with these models open, or the sample. Port 0 picks a free one.
  sitewalk inspect FILE [--json]
      Summarise a model.
  sitewalk apply FILE COMMANDS.json -o OUT.ifc [--author NAME]
      Run a JSON array of commands, or a saved review, and write the IFC. Also .ifczip.
  sitewalk plan FILE (--storey NAME | --cut-height Z) -o OUT.dxf
      Cut a plan, in project coordinates and metres.
`;

const SUBCOMMANDS = new Map([
  ['inspect', inspect],
  ['apply', apply],
  ['plan', plan],
]);

export async function runCli(args: string[]): Promise<void> {
  if (args.includes('--help') || args.includes('-h')) return void process.stdout.write(HELP);
  if (args.includes('--version')) return void process.stdout.write(`${version}\n`);
  const subcommand = SUBCOMMANDS.get(args[0] ?? '');
  await (subcommand ? subcommand(args.slice(1)) : serve(args));
}
