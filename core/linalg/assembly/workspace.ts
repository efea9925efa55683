// Arrays for the length of one call, laid after those that the caller has put in memory.
import { Floats, Ints } from './arrays';

let top: usize;

export function beginWork(address: usize): void {
  top = address;
}

function reserve(bytes: usize): usize {
  const address = top;
  top += (bytes + 15) & ~15;
  const missing = ((top >>> 16) as i32) + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
  return address;
}

/** `fill` is 0 or −1. */
export function newInts(count: i32, fill: i32 = 0): Ints {
  const address = reserve((count as usize) << 2);
  memory.fill(address, fill as u8, (count as usize) << 2);
  return changetype<Ints>(address);
}

export function newFloats(count: i32): Floats {
  return changetype<Floats>(newInts(2 * count));
}
