import type { Factorisation } from '../../linalg/ldl';

const FIRST_TRY = 1e-4;
const SMALLEST = 1e-20;
const LARGEST = 1e40;
const FIRST_RISE = 100;
const RISE = 8;
const FALL = 3;

/**
 * Finds how much to add to the Hessian's diagonal for a Newton step to go downhill, as Wächter and Biegler (2006) do.
 * It does so when the matrix has exactly one negative pivot for each row.
 */
export class Convexifier {
  /** What the last factorisation added. */
  amount = 0;
  private lastNeeded = 0;

  constructor(private readonly rowCount: number) {}

  /** False if nothing is enough. */
  factorise(factoriseWith: (amount: number) => Factorisation, least = 0): boolean {
    const works = (): boolean => {
      const { finite, negative } = factoriseWith(this.amount);
      return finite && negative <= this.rowCount;
    };
    this.amount = least;
    if (works()) return true;
    const isFirst = this.lastNeeded === 0;
    for (
      this.amount = Math.max(least * RISE, isFirst ? FIRST_TRY : this.lastNeeded / FALL, SMALLEST);
      this.amount < LARGEST;
      this.amount *= isFirst ? FIRST_RISE : RISE
    ) {
      if (!works()) continue;
      this.lastNeeded = this.amount;
      return true;
    }
    return false;
  }
}
