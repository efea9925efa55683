// The browser's bundles take `NAME.browser.ts` in place of each `NAME.ts` that has one.

/** What a thread runs: the address of a file, or its text. */
export type Script = string | { readonly source: string };

export interface ThreadListener {
  onMessage(message: unknown): void;
  /** The thread has died. `cause` is for people. */
  onLost(cause: string): void;
}

export interface Thread {
  post(message: unknown): void;
  /** Whether it keeps the program alive. */
  setBusy(isBusy: boolean): void;
  end(): Promise<unknown>;
}

export interface ThreadOptions {
  readonly resourceLimits?: { readonly maxOldGenerationSizeMb?: number; readonly maxYoungGenerationSizeMb?: number };
}

/** A thread's link to the one that started it. */
export interface Parent {
  post(message: unknown): void;
  onMessage(listener: (message: never) => void): void;
}
