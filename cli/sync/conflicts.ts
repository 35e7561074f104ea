import type { Comparison } from './compare.ts'
import { addStamps, differencesBetween, withAuthors } from './differences.ts'
import { stopBeforeWriting } from './report.ts'

const EITHER_SIDE =
  'Make them agree, or run this again with --prefer local or --prefer server, which decides only these places.'

/** The path in a line of the form `path: …`. */
export const pathNamedIn = (line: string): string => line.slice(0, line.lastIndexOf(': '))

/** Whether such a line is about a path, or about a folder that it is in. */
export function isAbout(line: string, path: string): boolean {
  const named = pathNamedIn(line)
  return named.endsWith('/') ? path.startsWith(named) : path.replace(/ \(order\)$/, '') === named
}

/** Stops at any conflicts, and says for each who changed the server's side, and when. */
export async function assertNoConflicts(
  conflicts: string[],
  { base, local, remote, history }: Comparison,
  advice = EITHER_SIDE,
): Promise<void> {
  if (conflicts.length === 0) return
  const differences = differencesBetween(base, local, remote).filter(({ path }) =>
    conflicts.some((line) => isAbout(line, path)),
  )
  await addStamps(differences, base, history)
  const lines = conflicts.map((line) => {
    const stamps = differences.flatMap(({ path, stamps }) => (isAbout(line, path) ? stamps : []))
    return withAuthors(
      line,
      stamps.sort((a, b) => a.time - b.time),
    )
  })
  stopBeforeWriting('both sides changed these', lines, advice)
}
