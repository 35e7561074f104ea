import { expect, test } from 'vitest'
import { describeInBrowser } from '../support/browser.ts'
import { editing } from '../support/editing.ts'

async function withFields(properties) {
  const schema = JSON.stringify({ properties })
  const before = ({ dav }) => dav.replay('/pages/_schemas', ['MKCOL / 201', `PUT /page.json ${schema} 201`])
  const { ui, api } = await editing('<p>x</p>', { before })
  async function published() {
    await ui.publish()
    return (await api.page('tours')).fields
  }
  return { ui, published }
}

describeInBrowser('a custom field', () => {
  test('takes a number as it is typed, key by key, and guesses at none', async () => {
    const { ui, published } = await withFields({ price: { type: 'number', default: 100 } })
    async function retype(text) {
      await ui.field('Price').selectText()
      await ui.page.keyboard.press('Backspace')
      await ui.page.keyboard.type(text)
    }
    for (const [text, price] of [
      ['10.05', 10.05],
      ['3.00', 3],
      ['12,50', 12.5],
      ['-0.5', -0.5],
    ]) {
      await retype(text)
      expect(await published()).toEqual({ price })
    }
    await retype('1,000')
    await ui.click('Publish')
    await ui.sees('This must be a number')
  })

  test('with a half-typed date stops the save', async () => {
    const { ui, published } = await withFields({ day: { type: 'string', format: 'date' } })
    await ui.field('Day').fill('2027-03-01')
    await published()
    await ui.field('Day').press('Backspace')
    await ui.click('Publish')
    await ui.sees('Finish this, or empty all of it.')
    await ui.field('Day').fill('2027-03-02')
    expect(await published()).toEqual({ day: '2027-03-02' })
  })

  test('takes an address in any alphabet', async () => {
    const { ui, published } = await withFields({ map: { type: 'string', format: 'uri-reference' } })
    for (const [typed, map] of [
      ['www.bücher.example/Zürich?a=%20', 'https://www.xn--bcher-kva.example/Z%C3%BCrich?a=%20'],
      ['/tours/地図.pdf', '/tours/%E5%9C%B0%E5%9B%B3.pdf'],
    ]) {
      await ui.field('Map').fill(typed)
      expect(await published()).toEqual({ map })
    }
  })

  test('completes an address, can be cleared, and shows in the history by its labels', async () => {
    const { ui, published } = await withFields({
      tickets: { type: 'string', format: 'uri' },
      level: { title: 'Difficulty', oneOf: [{ const: 2, title: 'Hard' }], 'x-widget': 'radios' },
      tint: { type: 'string', 'x-widget': 'colour' },
    })
    await ui.field('Tickets').fill('www.example.com/tix')
    await ui.field('Hard').check()
    await ui.field('Tint: not set').fill('#336699')
    const tickets = 'https://www.example.com/tix'
    expect(await published()).toEqual({ tickets, level: 2, tint: '#336699' })
    await ui.click('Clear Difficulty')
    await ui.click('Clear Tint')
    expect(await published()).toEqual({ tickets })
    await ui.tab('History')
    await ui.sees('Difficulty: Hard (none)')
  })
})
