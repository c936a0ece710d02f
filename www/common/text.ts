export function reasonFor(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** With commas in thousands. */
export function count(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}
