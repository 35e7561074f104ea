import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { F } from '../support/dav-client.ts'
import { teamWith } from '../support/git.ts'
import { describeWith } from '../support/system-tool.ts'

const FARES = '<p>It costs 12 euros.</p>\n<ul><li>Dogs travel free<li>Bikes cost extra</ul>\n'
const SITE = {
  [`fares/${F}`]: FARES,
  'fares/page.yaml': 'fields:\n  tags: [north]\n',
  [`news/${F}`]: '<p>Founded in 1920.</p>\n',
  [`news/old/${F}`]: '<p>Old news</p>\n',
}
const listed = ({ output }) => output.match(/^ {2}.*/gm).map((line) => line.replace(/ on \d[^)]*/, '').trim())

describeWith('git', 'git', 'a push that stops', () => {
  test('at a conflict names who is on the other side, and all else that preferring the folder would undo', async () => {
    const { ann, eve } = await teamWith(SITE, { tracksRecord: false })
    ann.git('branch', 'feature')
    await eve.replace('fares', '12', '14')
    await ann.pull()
    ann.commit()
    ann.git('switch', '-q', 'feature')
    await eve.replace('news', '1920', '1921')
    ann.replace(`news/${F}`, '1920', '1919')
    const conflict = `news/${F}: changed here and on the server, in the same place  (eve)`
    expect(listed(await ann.push())).toEqual([conflict, `fares/${F}: changed by eve`])
    expect(listed(await ann.pull())).toEqual([conflict])
    expect((await ann.push({ prefer: 'local' })).output).toMatch(/^undo +fares\/\S+ changed by eve/)
  })

  test("at a draft in a mirror's way lists everything, and advises only what a mirror can do", async () => {
    const { ann, eve } = await teamWith(SITE)
    await eve.save('fares', { published: false })
    await eve.api.ok('PUT', `${await eve.urlOf('news/old')}/draft`, { content: '<p>Older</p>' })
    rmSync(join(ann.site, 'news/old'), { recursive: true })
    const stopped = await ann.push({ mirror: true })
    expect(listed(stopped)).toEqual([
      'news/old/: deleted here, but an editor has a draft of it',
      'fares/page.yaml: changed by eve',
    ])
    expect(stopped.output).not.toContain('--prefer server')
  })

  test('does so at a revert that is not committed yet', async () => {
    const { ann, eve } = await teamWith(SITE)
    await eve.api.add('Jobs', { content: '<p>We are hiring</p>' })
    await ann.pull()
    ann.commit()
    ann.git('revert', '--no-commit', 'HEAD')
    ann.git('checkout', 'HEAD', '--', 'site/.pagebough')
    expect(listed(await ann.push({ delete: true }))).toEqual([`jobs/${F}: written by eve`])
  })

  test.each([
    ['Dogs', 'Pets'],
    ['Bikes', 'Cycles'],
  ])(
    'does so at an older text with "%s" changed beside the place, and keeps both edits',
    async (old, next) => {
      const { ann, eve, live } = await teamWith(SITE)
      await eve.replace('fares', 'free', 'free on a lead')
      await ann.pull()
      ann.commit()
      ann.write({ [`fares/${F}`]: FARES.replace(old, next) })
      expect(listed(await ann.push())).toEqual([`fares/${F}: changed by eve`])
      await ann.push({ prefer: 'server' })
      expect(await live('fares')).toBe(FARES.replace(old, next).replace('free', 'free on a lead'))
    },
  )

  test.each(['staged', 'committed'])('does so at an edit in the very place of a %s restore', async (how) => {
    const { ann, eve } = await teamWith(SITE)
    await eve.save('fares', { fields: { tags: ['north', 'south'] } })
    await eve.replace('fares', 'free', 'free on a lead')
    await ann.pull()
    ann.commit()
    ann.git('checkout', 'HEAD~1', '--', 'site/fares')
    if (how === 'committed') ann.commit()
    ann.replace('fares/page.yaml', 'north', 'north, bus')
    ann.replace(`fares/${F}`, 'free', 'gratis')
    expect(listed(await ann.push())).toEqual([
      `fares/${F}: changed by eve`,
      'fares/page.yaml: fields.tags changed by eve',
    ])
  })

  test('does so before it deletes what .pageboughignore lists', async () => {
    const { ann, live } = await teamWith({ ...SITE, 'news/notes.txt': 'notes' })
    ann.write({ '.pageboughignore': 'news/old/\n*.txt\n' })
    rmSync(join(ann.site, 'news'), { recursive: true })
    const paths = listed(await ann.push({ delete: true })).map((line) => line.split(':')[0])
    expect([paths, await live('news/old')]).toEqual([['news/notes.txt', 'news/old/'], '<p>Old news</p>\n'])
  })
})
