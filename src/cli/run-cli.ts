import { version } from '../../package.json';
import { apply } from './apply';
import { bcf } from './bcf';
import { inspect } from './inspect';
import { plan } from './plan';

const HELP = `Review IFC building models in the browser, on a desktop or in a VR headset.

  sitewalk [FILE...] [--port N] [--lan] [--no-open] [--data DIR]
      Serve the app with these models open, or the sample. Port 0 picks a free one.
      --lan lets headsets and other devices on the network join, over HTTPS.
      --plugin FILE.js loads a plugin. "--plugin clear-width" is the example.
      --data is the folder that walkthroughs are kept in.
      --cert FILE --key FILE, --proxy URL and --redis URL are for hosting.
      Limits in MB: --max-model, --max-room, --max-message, --max-exports.
      Others: --max-people, --code-minutes, --keep-days.
  sitewalk inspect FILE [--json]
      Summarise a model.
  sitewalk apply FILE COMMANDS.json -o OUT.ifc [--author NAME]
      Run a JSON array of commands, or a saved review, and write the IFC. Also .ifczip,
      .ifcjson, .glb, and for an IFCX model .ifcx.
  sitewalk plan FILE (--storey NAME | --cut-height Z) -o OUT.dxf
      Draw a plan, in project coordinates and metres. Also .svg and .pdf.
  sitewalk bcf FILE [--version 2.1|3.0] -o OUT.bcf
      Write the issues of any BCF file, or of a saved review, in that version. The default is 2.1.
`;

const SUBCOMMANDS = new Map([
  ['inspect', inspect],
  ['apply', apply],
  ['plan', plan],
  ['bcf', bcf],
]);

export async function runCli(args: string[]): Promise<void> {
  const subcommand = SUBCOMMANDS.get(args[0] ?? '');
  // For `bcf`, --version names the format's version.
  const asksForVersion = args.includes('--version') && subcommand !== bcf;
  if (args.includes('--help') || args.includes('-h')) {
    process.stdout.write(HELP);
  } else if (asksForVersion) {
    process.stdout.write(`${version}\n`);
  } else if (subcommand) {
    await subcommand(args.slice(1));
  } else {
    const { serve } = await import('./serve');
    await serve(args);
  }
}
