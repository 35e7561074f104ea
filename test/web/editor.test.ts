import { expect, test } from 'vitest'
import { describeInBrowser, PNG } from '../support/browser.ts'
import { C } from '../support/client.ts'
import { editing } from '../support/editing.ts'

const flat = (html) => html.replace(/\n */g, '')

/** Hands the content what a paste or a drop would: `data` by media type, and maybe an image file. */
const deliver = (ui, kind, data, file) =>
  ui.content.evaluate(
    (body, given) => {
      const transfer = new DataTransfer()
      for (const [type, text] of Object.entries(given.data)) transfer.setData(type, text)
      if (given.file)
        transfer.items.add(new File([new Uint8Array(given.bytes)], given.file, { type: 'image/png' }))
      const init = {
        bubbles: true,
        cancelable: true,
        clipboardData: transfer,
        dataTransfer: transfer,
        clientX: 400,
        clientY: 25,
      }
      body.dispatchEvent(
        given.kind === 'paste' ? new ClipboardEvent('paste', init) : new DragEvent('drop', init),
      )
    },
    { kind, data, file, bytes: [...PNG] },
  )

const item = (level, bullet, text) =>
  `<p class=MsoListParagraph style='text-indent:-18.0pt;mso-list:l0 level${level} lfo1'><![if !supportLists]><span style='font-family:Symbol'><span style='mso-list:Ignore'>${bullet}<span>&nbsp;&nbsp;</span></span></span><![endif]>${text}<o:p></o:p></p>\n`

const FROM_WORD = `<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><style>p.MsoNormal {margin:0}</style></head><body lang=EN-GB><!--StartFragment-->
<h1>Report<o:p></o:p></h1><p class=MsoNormal><b style='mso-bidi-font-weight:normal'><span style='font-size:14.0pt;color:red'>Bold</span></b> and <i>slanted</i><o:p></o:p></p>
<p class=MsoNormal><o:p>&nbsp;</o:p></p>${item(1, '·', 'One')}${item(2, '1.', 'Inner')}${item(1, '·', 'Two')}<p class=MsoNormal><img src="file:///C:/clip_image001.png">End</p><!--EndFragment--></body></html>`

const span = (style, text) => `<span style="font-size:11pt;font-family:Arial;${style}">${text}</span>`
const FROM_DOCS = `<meta charset="utf-8"><b style="font-weight:normal;" id="docs-internal-guid-1"><h2 dir="ltr">${span('font-weight:700', 'Plan')}</h2><p dir="ltr" style="line-height:1.38">${span('font-weight:700', 'Bold')}${span('font-weight:400;font-style:italic', ' slanted ')}<a href="https://example.com/" style="text-decoration:none">${span('font-weight:400', 'link')}</a></p><br><ul><li dir="ltr" aria-level="1"><p role="presentation">${span('font-weight:400', 'Item')}</p></li></ul><p onclick="a()"><img src="data:image/png;base64,${PNG.toString('base64')}" width="9" alt="Dot"></p></b>`

describeInBrowser('the editor', () => {
  test("what is typed after a click replaces a new page's placeholder, and nothing else", async () => {
    const { ui, stored } = await editing('<div>Under construction</div>')
    for (const text of ['Open', ' now']) {
      await ui.content.locator('p').click()
      await ui.page.keyboard.type(text)
    }
    await ui.publish()
    expect(await stored()).toBe('<p>Open now</p>')
  })

  test('Home and End stay on their line in indented markup', async () => {
    const list = '<ul>\n  <li>\n    one\n    <ul>\n      <li>two</li>\n    </ul>\n  </li>\n</ul>'
    const source = `<p>First words</p>\n${list}\n<p><a href="/">link</a></p>`
    const { ui, stored } = await editing(source)
    await ui.caretAfter('First')
    for (const key of ['End', 'Z', 'Home', 'A']) await ui.page.keyboard.press(key)
    await ui.publish()
    expect(await stored()).toBe(source.replace('First words', 'AFirst wordsZ'))
  })

  test("Tab goes through a table's cells, and from the last out of the editor", async () => {
    const { ui, stored } = await editing('<table><tr><td>one</td><td></td></tr></table>')
    await ui.caretAfter('one')
    for (const key of ['Tab', 'B', 'Tab']) await ui.page.keyboard.press(key)
    expect(await ui.page.evaluate('document.activeElement.localName')).not.toBe('iframe')
    await ui.publish()
    expect(flat(await stored())).toBe('<table><tr><td>one</td><td>B</td></tr></table>')
  })

  test('makes headings, emphasis, lists, quotes and tables', async () => {
    const { ui, stored } = await editing('<p>Title</p>')
    const { keyboard } = ui.page
    await ui.caretAfter('Title')
    await ui.field('Text style').selectOption('Heading')
    await keyboard.type('\nSome ')
    await ui.click('Bold')
    await keyboard.type('bold')
    await ui.click('Bold')
    await keyboard.type('\none')
    await ui.click('Bulleted list')
    await keyboard.type('\ntwo\n\nquoted')
    await ui.click('Quote')
    await keyboard.type('\n\n')
    await ui.click('Table')
    await keyboard.type('cell')
    await ui.click('Delete column')
    await keyboard.type('head')
    await ui.publish()
    expect(flat(await stored())).toBe(
      '<h2>Title</h2><p>Some <strong>bold</strong></p><ul><li>one</li><li>two</li></ul><blockquote><p>quoted</p></blockquote>' +
        `<table><thead><tr><th scope="col">head</th><th scope="col"></th></tr></thead><tbody>${'<tr><td></td><td></td></tr>'.repeat(2)}</tbody></table>`,
    )
  })

  test('links to a page that is picked, and to an address as people type it', async () => {
    const { ui, stored } = await editing('<p>See:</p><p>Mail</p>', {
      before: ({ api }) => api.addAll('About', 'about/Our team'),
    })
    await ui.caretAfter('See:')
    await ui.click('Link')
    await ui.click('Choose a page')
    await ui.field('Search by title or address').fill('team')
    await ui.click(/Our team/)
    await expect.poll(() => ui.field('Address').inputValue()).toBe('/about/our-team/')
    await ui.click('Add link')
    await ui.content.getByRole('link').waitFor()
    await ui.content.getByText('Mail').dblclick({ position: { x: 10, y: 10 } })
    await ui.page.keyboard.press('Control+K')
    await ui.field('Address').fill('jo@example.com')
    await ui.click('Add link')
    await ui.content.getByRole('link', { name: 'Mail' }).waitFor()
    await ui.publish()
    expect(flat(await stored())).toBe(
      '<p>See:<a href="/about/our-team/">Our team</a></p><p><a href="mailto:jo@example.com">Mail</a></p>',
    )
  })

  test('takes images by upload, drop and paste, each with a description, and overwrites none', async () => {
    const { ui, stored, dav } = await editing('<p>Here:</p>')
    async function describeAs(alt) {
      await ui.field('Description').fill(alt)
      await ui.click('Add image')
      await expect.poll(() => ui.content.getByAltText(alt).evaluate((image) => image.naturalWidth)).toBe(1)
    }
    await ui.caretAfter('Here:')
    await ui.click('Image')
    await ui.page
      .locator('dialog [type=file]')
      .setInputFiles({ name: 'my boat.png', mimeType: 'image/png', buffer: PNG })
    await describeAs('Uploaded')
    await deliver(ui, 'drop', {}, 'my boat.png')
    await describeAs('Dropped')
    await deliver(ui, 'paste', {}, 'image.png')
    await describeAs('Pasted')
    await ui.publish()
    expect(await stored()).toBe(
      '<p>Here:<img src="my%20boat.png" alt="Uploaded" /><img src="my%20boat-2.png" alt="Dropped" /><img src="image.png" alt="Pasted" /></p>',
    )
    expect((await dav.get('/pages/tours/my%20boat-2.png')).bytes).toEqual(PNG)
  })

  test.each([
    [
      'Word',
      FROM_WORD,
      '<h2>Report</h2><p><strong>Bold</strong> and <em>slanted</em></p><ul><li>One<ol><li>Inner</li></ol></li><li>Two</li></ul><p>End</p>',
    ],
    [
      'Google Docs',
      FROM_DOCS,
      '<h2>Plan</h2><p><strong>Bold</strong><em> slanted </em><a href="https://example.com/">link</a></p><ul><li>Item</li></ul><p><img src="pasted.png" alt="Dot" /></p>',
    ],
    [
      'a page in other languages',
      '<h2 dir="ltr">A</h2><p dir="rtl" lang="he">שלום</p><div dir="rtl"><p>א</p></div><p><span style="text-decoration:line-through">Old</span> <span lang="fr" style="color:red">oui</span></p>',
      '<h2>A</h2><p dir="rtl" lang="he">שלום</p><p dir="rtl">א</p><p><s>Old</s> <span lang="fr">oui</span></p>',
    ],
  ])('cleans a paste from %s', async (_program, html, expected) => {
    const { ui, stored } = await editing('<p>Start</p>')
    await ui.typeAfter('Start', '\n')
    await deliver(ui, 'paste', { 'text/html': html, 'text/plain': 'text' })
    await ui.content.locator('h2').waitFor()
    await ui.publish()
    expect(flat(await stored())).toBe(`<p>Start</p>${expected}`)
  })

  test('a click puts the caret where it was made, and the toolbar follows', async () => {
    const { ui, stored } = await editing('<p>First</p>\n<ul><li>Second</li></ul>\n')
    await ui.content.getByText('Second').click()
    await expect.poll(() => ui.button('Bulleted list').getAttribute('aria-pressed')).toBe('true')
    await ui.page.keyboard.type('!')
    await ui.page.keyboard.press('ArrowUp')
    await expect.poll(() => ui.button('Bulleted list').getAttribute('aria-pressed')).toBe('false')
    await ui.publish()
    expect(await stored()).toBe('<p>First</p>\n<ul><li>Second!</li></ul>\n')
  })

  test('a double click in a table, and a triple click in a box, select what they are on', async () => {
    const card = '<div class="card">\n<h3>Title</h3>\n<a href="/buy">Buy now</a>\n</div>\n'
    const table = '<table><tr><td>nine</td></tr><tr><td>ten</td></tr></table>\n'
    const { ui, stored } = await editing(card + table)
    await ui.content.getByText('ten').dblclick({ position: { x: 20, y: 15 }, delay: 100 })
    await ui.page.keyboard.type('six')
    await ui.content.getByText('Buy now').click({ clickCount: 3 })
    await ui.page.keyboard.type('Order')
    await ui.publish()
    expect(await stored()).toBe(card.replace('Buy now', 'Order') + table.replace('ten', 'six'))
  })

  test('a sentence runs the way of its first letter', async () => {
    const { ui } = await editing('<p><b>مرحبا</b> <i>Pagebough</i> <u>للجميع</u></p>')
    const leftOf = async (tag) => (await ui.content.locator(tag).boundingBox()).x
    const [first, second, third] = [await leftOf('b'), await leftOf('i'), await leftOf('u')]
    expect([first > second, second > third]).toEqual([true, true])
  })

  test('on a phone, the line being typed stays above the save bar', async () => {
    const { ui } = await editing('<p>Start</p>')
    await ui.page.setViewportSize({ width: 390, height: 700 })
    await ui.caretAfter('Start')
    for (let line = 1; line <= 16; line++) {
      await ui.page.keyboard.type(`\nLine ${line}.`)
      const overlap = async () => {
        const { y, height } = await ui.content.getByText(`Line ${line}.`).boundingBox()
        return y + height - (await ui.page.locator('.save-bar').boundingBox()).y
      }
      await expect.poll(overlap).toBeLessThanOrEqual(0)
    }
  })

  test('has a source view for developers, and for editors explains a Special page', async () => {
    const { ui, stored, api, id } = await editing('<p>Old</p>', { user: 'admin' })
    await ui.click('Source')
    await ui.field('HTML source').fill('<p>New</p><script>a()</script>')
    await ui.field('Kind of page').selectOption('Built by a developer')
    await ui.publish()
    expect([await stored(), (await api.ok('GET', `${C}/pages/${id}`)).flag]).toEqual([
      '<p>New</p><script>a()</script>',
      'Special',
    ])

    const special = await editing('<p>Old</p>', {
      before: (other) => other.api.ok('PATCH', `${C}/pages/${other.id}`, { flag: 'Special' }),
    })
    await special.ui.sees('A developer looks after this page’s content')
    expect([
      await special.ui.page.locator('iframe').count(),
      await special.ui.field('Kind of page').isDisabled(),
    ]).toEqual([0, true])
  })

  test('saves the settings, suggests a name, and shows a refusal at its field', async () => {
    const before = async ({ api, dav }) => {
      await api.add('Taken')
      await dav.replay('/pages/_templates', ['MKCOL / 201', 'PUT /gallery.liquid x 201'])
    }
    const { ui, api, index } = await editing('<p>x</p>', { before })
    await ui.field('Web address').fill('taken')
    await ui.click('Publish')
    await ui.page.locator('[name=name][aria-invalid] ~ [role=alert]', { hasText: 'already taken' }).waitFor()
    await ui.field('Title').fill('Über Fähren')
    await ui.click(/Use “uber-fahren”/)
    await ui.sees('/uber-fahren/')
    await ui.field('Kind of page').selectOption('Page with its own layout')
    await ui.field('Layout').selectOption('gallery')
    await ui.field('In navigation').uncheck()
    await ui.publish()
    expect(await api.page('uber-fahren')).toMatchObject({
      flag: 'Template',
      template: 'gallery',
      inNav: false,
    })
    expect((await index()).pages).toMatchObject([{ label: 'taken' }])
  })

  test('lists markup problems with their line and column', async () => {
    const { ui } = await editing('<p>a</p>\n  <div>b')
    await ui.page.getByText('has 1 problem').click()
    await ui.sees('Line 2, column 3: <div> is never closed.')
  })
})
