// mathjs exports these factories but declares no types for them. They bring in a quarter of the code that `create` does.
import 'mathjs';

declare module 'mathjs' {
  export function createBigNumberClass(dependencies: { config: { precision: number } }): {
    new (decimal: string): BigNumber;
    atan2(y: BigNumber, x: BigNumber): BigNumber;
  };
}
