/** The milliseconds that `work` takes. */
export async function timed(work) {
  const started = performance.now()
  await work()
  return performance.now() - started
}

export const quantile = (samples, share) =>
  samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(samples.length * share))]

export const median = (samples) => quantile(samples, 0.5)

export const rounded = (number) => String(Number(number.toPrecision(number < 1 ? 2 : 3)))

/** The median, with the quartiles as its spread. */
export const withSpread = (samples) =>
  `${rounded(median(samples))} (${rounded(quantile(samples, 0.25))}–${rounded(quantile(samples, 0.75))})`

export const verdict = (target, isMet) => `${target}: ${isMet ? 'met' : 'MISSED'}`

/**
 * Runs each contender in turn, `each` times a round, so that a slow moment of the machine hits all
 * alike. Gives each one's samples, without those of the first `warmUp` rounds.
 */
export async function interleaved(contenders, { rounds, each = 1, warmUp = 0 }) {
  const samples = contenders.map(() => [])
  for (let round = 0; round < warmUp + rounds; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const at = (round + turn) % contenders.length
      for (let step = round * each; step < (round + 1) * each; step++) {
        const sample = await contenders[at](step)
        if (round >= warmUp) samples[at].push(sample)
      }
    }
  }
  return samples
}

/** Prints Markdown, as docs/performance.md has it. */
export function printTable(head, rows) {
  const widths = head.map((_, at) => Math.max(...[head, ...rows].map((row) => String(row[at]).length)))
  const line = (row) => `| ${row.map((cell, at) => String(cell).padEnd(widths[at])).join(' | ')} |`
  console.log(`\n${[head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n')}\n`)
}
