// How many chunks a worker gets in one call. A message costs as much as a short chunk, so quick ones go together.

const CALL_MS = 6;
const MOST_CHUNKS = 32;

/** Given that chunks of these sizes took `ms` by a clock that may be a millisecond short. */
export function chunksPerCall(counts: number[], chunkTrials: number, ms: number): number {
  const chunks = counts.reduce((sum, count) => sum + count, 0) / chunkTrials;
  return Math.min(MOST_CHUNKS, Math.max(1, Math.floor((CALL_MS * chunks) / (ms + 1))));
}
