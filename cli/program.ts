import { Command } from 'commander';
import { version } from '../package.json';
import { checkCommand } from './check';
import { examplesHelp } from './command';
import { exportCommand } from './export';
import { lspCommand } from './lsp';
import { regionsCommand } from './regions';
import { reportCommand } from './report';
import { runCommand } from './run';
import { smoothCommand } from './smooth';
import { solveCommand } from './solve';
import { sweepCommand } from './sweep';
import { tuneCommand } from './tune';

const COMMANDS = [
  solveCommand,
  runCommand,
  smoothCommand,
  checkCommand,
  sweepCommand,
  regionsCommand,
  tuneCommand,
  reportCommand,
  exportCommand,
  lspCommand,
];

export function program(): Command {
  const saddle = new Command('saddle')
    .description('Solve an optimisation model, and see how its solution moves with its parameters.')
    .version(version)
    .addHelpText('after', examplesHelp(['solve plan.saddle plan.dat --set price=12', 'solve --help']))
    .showHelpAfterError('Add --help to see the usage.')
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .exitOverride();
  for (const command of COMMANDS) saddle.addCommand(command().copyInheritedSettings(saddle));
  return saddle;
}
