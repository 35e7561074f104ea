import { InvalidArgumentError, Option } from 'commander'

/** Parses a port that must leave `following` more ports above it. */
export const portNumber =
  (following = 0) =>
  (text: string): number => {
    const highest = 65535 - following
    if (/^\d+$/.test(text) && Number(text) <= highest) return Number(text)
    throw new InvalidArgumentError(`It must be a whole number up to ${highest}.`)
  }

export const dataOption = () => new Option('--data <dir>', 'the folder of the embedded store').default('data')

export const storeOption = () =>
  new Option('--store <kind>', 'aws uses PAGEBOUGH_TABLE, PAGEBOUGH_BUCKET and PAGEBOUGH_NAV_BUCKET')
    .choices(['embedded', 'aws'])
    .default('embedded')

export const examples = (...lines: string[]): string =>
  `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`
