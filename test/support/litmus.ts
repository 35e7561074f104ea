import { expect } from 'vitest'
import { run, testFolder } from './command.ts'

export async function expectLitmusPasses(url, name, password) {
  const { output } = await run('litmus', ['--keep-going', url, name, password], { cwd: testFolder() })
  expect(output.split(/[\r\n]/).filter((line) => /FAIL|WARNING|SKIPPED|warning/.test(line))).toEqual([])
  const passed = [...output.matchAll(/of \d+ tests run: (\d+) passed/g)].map(([, count]) => Number(count))
  expect(
    passed.reduce((sum, count) => sum + count, 0),
    output,
  ).toBe(104)
}
