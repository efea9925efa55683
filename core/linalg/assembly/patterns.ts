// The loops that sort and rearrange the entries of sparse matrices. Results come first, filled with zeros.
import { Floats, Ints } from './arrays';
import { inverseOf } from './elimination';
import { Panel } from './state';
import { newInts } from './workspace';

function accumulate(counts: Ints, size: i32): void {
  for (let k = 0; k < size; k++) counts[k + 1] += counts[k];
}

function copyOf(list: Ints, size: i32): Ints {
  const copy = newInts(size);
  memory.copy(copy.at(0), list.at(0), (size as usize) << 2);
  return copy;
}

/** A counting sort of the entries by key, which keeps ties in the order given. */
function sortBy(sorted: Ints, given: Ints, count: i32, keys: Ints, keyCount: i32): void {
  const next = newInts(keyCount + 1);
  for (let k = 0; k < count; k++) next[keys[k] + 1] += 1;
  accumulate(next, keyCount);
  for (let k = 0; k < count; k++) {
    const key = keys[given[k]];
    sorted[next[key]] = given[k];
    next[key] += 1;
  }
}

/** Returns the number of distinct entries. */
export function findPattern(start: Ints, index: Ints, place: Ints, rowCount: i32, columnCount: i32, count: i32, rows: Ints, columns: Ints): i32 {
  const order = newInts(count);
  for (let k = 0; k < count; k++) order[k] = k;
  sortBy(place, order, count, columns, columnCount);
  sortBy(order, place, count, rows, rowCount);
  let size = 0;
  for (let k = 0, lastRow = -1; k < count; k++) {
    const entry = order[k];
    const row = rows[entry];
    if (row !== lastRow || columns[entry] !== index[size - 1]) {
      index[size++] = columns[entry];
      start[row + 1] += 1;
      lastRow = row;
    }
    place[entry] = size - 1;
  }
  accumulate(start, rowCount);
  return size;
}

export function transpose(outStart: Ints, outIndex: Ints, outValue: Floats, rowCount: i32, columnCount: i32, start: Ints, index: Ints, value: Floats): void {
  for (let p = 0, end = start[rowCount]; p < end; p++) outStart[index[p] + 1] += 1;
  accumulate(outStart, columnCount);
  const next = copyOf(outStart, columnCount);
  for (let i = 0; i < rowCount; i++) {
    for (let p = start[i], end = start[i + 1]; p < end; p++) {
      const q = next[index[p]];
      next[index[p]] = q + 1;
      outIndex[q] = i;
      outValue[q] = value[p];
    }
  }
}

/** Of a lower triangle whose rows each end on the diagonal. */
export function listEdges(start: Ints, neighbour: Ints, entry: Ints, size: i32, rowStart: Ints, index: Ints): void {
  for (let i = 0; i < size; i++) {
    const diagonal = rowStart[i + 1] - 1;
    start[i + 1] += diagonal - rowStart[i];
    for (let p = rowStart[i]; p < diagonal; p++) start[index[p] + 1] += 1;
  }
  accumulate(start, size);
  const next = copyOf(start, size);
  for (let i = 0; i < size; i++) {
    for (let p = rowStart[i], diagonal = rowStart[i + 1] - 1; p < diagonal; p++) {
      const j = index[p];
      entry[next[i]] = p;
      entry[next[j]] = p;
      neighbour[next[i]] = j;
      neighbour[next[j]] = i;
      next[i] += 1;
      next[j] += 1;
    }
  }
}

/** Fills in the tables of state.ts. */
export function describePanels(
  panels: usize, panelOf: Ints, rowIndex: Ints, place: Ints, count: i32, first: Ints, height: Ints,
  order: Ints, parent: Ints, rowStarts: Ints, start: Ints, neighbour: Ints, entry: Ints,
): void {
  const size = first[count];
  const position = inverseOf(order, size);
  // For each panel: where its next row goes, and where in the factor column 0 of its latest row would be.
  const nextRow = newInts(count);
  const rowBase = newInts(count);
  const latest = newInts(count, -1);
  for (let s = 0, rowStart = 0, valueStart = 0; s < count; s++) {
    const panel = changetype<Panel>(panels + (s as usize) * offsetof<Panel>());
    panel.first = first[s];
    panel.width = first[s + 1] - first[s];
    panel.height = height[s];
    panel.rowStart = rowStart;
    panel.valueStart = valueStart;
    nextRow[s] = rowStart;
    rowBase[s] = valueStart - panel.width - first[s];
    for (let j = first[s]; j < first[s + 1]; j++) panelOf[j] = s;
    rowStart += height[s];
    valueStart += height[s] * panel.width;
  }
  for (let i = 0; i < size; i++) {
    const node = order[i];
    // The diagonal comes first, and then the entries to its left.
    for (let p = start[node] - 1, end = start[node + 1]; p < end; p++) {
      const j = p < start[node] ? i : position[neighbour[p]];
      if (j > i) continue;
      for (let s = panelOf[j]; latest[s] !== i; s = j === i ? s : panelOf[parent[first[s + 1] - 1]]) {
        latest[s] = i;
        rowIndex[nextRow[s]] = i;
        nextRow[s] += 1;
        rowBase[s] += first[s + 1] - first[s];
      }
      place[j === i ? rowStarts[node + 1] - 1 : entry[p]] = rowBase[panelOf[j]] + j;
    }
  }
}
