import { isAbsolute, join } from 'pathe';
import { Unfetched } from '../base/diagnostic';
import type { Dialect, FileReader, SourceFile } from '../base/source';

/** Without `.`, and without a `..` that follows a name, so that one file has one path. */
function joined(folder: string, path: string): string {
  if (folder === '' || isAbsolute(path)) return path;
  return join(folder, path).replace(/^\.\/?$|\/$/, '');
}

/** Finds the files that a model or a script names. The working folder is at first that of the file that is run. */
export class Folders {
  /** As `cd` has set it. */
  working = '';
  /** As the option `ampl_include` lists them. */
  searched: readonly string[] = [];

  constructor(
    private readonly reader: FileReader,
    private readonly first: SourceFile,
    private readonly dialect: Dialect | undefined,
  ) {}

  change(folder: string): void {
    this.working = joined(this.working || '.', folder);
  }

  search(list: string): void {
    this.searched = list.split(/\r?\n/).flatMap((line) => line.trim() || []);
  }

  /** From the folder of the first file, unless it is absolute. */
  pathOf(name: string): string {
    return joined(this.working, name);
  }

  /** AMPL looks in the working folder first. Otherwise the folder of the file that gives the name comes first. */
  readonly read: FileReader = (name, namedIn) => {
    const places = ['', ...this.searched].map((folder) => [this.pathOf(joined(folder, name)), this.first] as const);
    if (namedIn !== this.first && this.working === '')
      places[this.dialect === 'ampl' ? 'push' : 'unshift']([name, namedIn]);
    const errors: unknown[] = [];
    for (const [path, beside] of places) {
      try {
        return this.reader(path, beside);
      } catch (error) {
        if (error instanceof Unfetched) throw error;
        errors.push(error);
      }
    }
    throw errors[0];
  };
}
