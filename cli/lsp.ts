import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { examplesHelp } from './command';

export function lspCommand(): Command {
  return (
    new Command('lsp')
      .description('Run the language server on standard input and output, for editors other than VS Code.')
      .addHelpText('after', examplesHelp(['lsp']))
      // Editors add these by themselves.
      .addOption(new Option('--stdio').hideHelp())
      .addOption(new Option('--clientProcessId <ID>').hideHelp())
      .action(() => void createRequire(__filename)('./server.js'))
  );
}
