import { expect, test } from 'vitest'
import { C } from '../support/client.ts'
import { freshInstance } from '../support/instance.ts'
import { addAllFields } from '../support/sample-site.ts'

async function withFields() {
  const instance = await freshInstance()
  await addAllFields(instance)
  const url = `${C}/pages/${(await instance.api.add('a')).id}`
  const schema = (name, value) =>
    instance.dav.ok(
      'PUT',
      `/pages/_schemas/${name}`,
      typeof value === 'string' ? value : JSON.stringify(value),
    )
  return { ...instance, url, schema, editor: await instance.api.user('eve', 'editor') }
}

test.each([
  [{ line: undefined }, 'line', 'This is required.'],
  [{ line: '' }, 'line', 'This is required.'],
  [{ line: 'x'.repeat(21) }, 'line', 'This can have at most 20 characters.'],
  [{ integer: 1.5 }, 'integer', 'This must be a whole number.'],
  [{ integer: 0 }, 'integer', 'This must be at least 1.'],
  [{ checkbox: 'yes' }, 'checkbox', 'This must be true or false.'],
  [{ moment: 'noon' }, 'moment', expect.stringContaining('a date and time')],
  [{ address: 'javascript:a()' }, 'address', 'This must be a web, mail or telephone address.'],
  [{ rich: '<img onerror=a()>' }, 'rich', expect.stringContaining('onerror')],
  [{ choice: 'm' }, 'choice', 'This is not one of the choices.'],
  [{ choices: ['red', 'blue'] }, 'choices.1', 'This is not one of the choices.'],
  [{ list: ['a', 2] }, 'list.1', 'This must be text.'],
  [{ opening: { from: '2027-02-30' } }, 'opening.from', expect.stringContaining('a date')],
  [{ opening: { from: '2027-02-02', to: '2027-02-01' } }, 'opening.to', 'This cannot be before "From".'],
  [{ file: '../x.png' }, 'file', expect.stringContaining("page's files")],
  [{ related: 'about' }, 'related', expect.stringContaining("page's address")],
  [{ code: 'B2' }, 'code', 'Only a developer can change this.'],
])('%j is refused at its field', async (fields, field, message) => {
  const { editor, url } = await withFields()
  const { status, body } = await editor.patch(url, { fields: { line: 'ok', ...fields } })
  expect([status, body.errors]).toEqual([422, [{ field: `fields.${field}`, message }]])
})

test('a save fills in defaults and tidies rich text, and a draft may lack required fields until it is published', async () => {
  const { editor, url, site } = await withFields()
  expect((await site.ok('GET', '/_pages/pages/a')).fields).toEqual({ integer: 3, code: 'A1' })
  await editor.ok('PUT', `${url}/draft`, { fields: { rich: '<p>a<br>b' } })
  expect((await editor.post(`${url}/draft/publish`)).body.errors).toMatchObject([{ field: 'fields.line' }])
  await editor.ok('PUT', `${url}/draft`, { fields: { rich: '<p>a<br>b', line: 'x' } })
  expect((await editor.ok('POST', `${url}/draft/publish`)).fields).toEqual({
    line: 'x',
    rich: '<p>a<br />b</p>',
    integer: 3,
    code: 'A1',
  })
})

test("a template's schema is combined with page.json, and widgets can be chosen for a field or a kind", async () => {
  const { api, url, schema } = await withFields()
  await schema('Event.json', {
    required: ['seats'],
    properties: { seats: { type: 'integer', 'x-widget': 'number' } },
  })
  await schema('_widgets.json', '\ufeff{\r\n  // for all\r\n  "integer": "slider",\r\n}')
  const { fields, problems } = await api.ok('GET', `${C}/fields?template=event`)
  expect([problems, fields.filter(({ kind }) => kind === 'integer')]).toMatchObject([
    [],
    [{ widget: 'slider' }, { name: 'seats', widget: 'number', required: true }],
  ])
  const refused = await api.patch(url, { flag: 'Template', template: 'event', fields: {} })
  expect(refused.body.errors.map(({ field }) => field)).toEqual(['fields.line', 'fields.seats'])
})

test('a change of schema keeps stored values, and lets other fields be saved', async () => {
  const { editor, url, schema } = await withFields()
  const { fields } = await editor.ok('PATCH', url, { fields: { line: 'words', text: 'kept' } })
  await schema('page.json', {
    additionalProperties: false,
    properties: { line: { type: 'integer' }, more: { type: 'string' } },
  })
  expect((await editor.ok('PATCH', url, { fields: { ...fields, more: 'new' } })).fields).toEqual({
    ...fields,
    more: 'new',
  })
  expect((await editor.patch(url, { fields: { ...fields, unknown: 1 } })).body.errors).toEqual([
    { field: 'fields.unknown', message: 'There is no such field.' },
  ])
})

test('text that a change of schema makes rich text or an address still cannot run', async () => {
  const { editor, url, schema, site } = await withFields()
  await editor.ok('PATCH', url, { fields: { line: 'javascript:a()', text: '<script>a()</script>' } })
  await schema('page.json', {
    properties: { line: { type: 'string', format: 'uri' }, text: { type: 'string', format: 'html' } },
  })
  expect((await site.ok('GET', '/_pages/pages/a')).fields).toMatchObject({
    line: '',
    text: '&lt;script&gt;a()&lt;/script&gt;',
  })
})

test.each([
  ['{\n  "properties": {\n    "a" 1 }\n}', 3, 'colon expected'],
  ['[]', 1, 'a JSON object'],
  ['{"properties": {\n"a": {"type": "strng"}}}', 2, '"a" needs an enum, or one of the types'],
  ['{"properties": {"a": {"type": "string",\n\n"pattern": "("}}}', 3, 'Invalid regular expression'],
  ['{"properties": {"a": {"type": "boolean",\n"x-widget": "slider"}}}', 2, 'checkbox, radios'],
  ['{"properties": {"a": {"$ref": "https://example.com/a.json"}}}', 1, 'in this file'],
  ['{"type": "object", "properties": {"a": {"$ref": "#"}}}', 1, 'contain themselves'],
])('the broken schema %j is reported, and stops no edit', async (text, line, words) => {
  const { editor, url, schema, site } = await withFields()
  await schema('page.json', text)
  expect(await editor.ok('GET', `${C}/fields`)).toMatchObject({
    fields: [],
    problems: [{ file: '_schemas/page.json', line, message: expect.stringContaining(words) }],
  })
  await editor.ok('PATCH', url, { content: 'new', fields: { a: 1 } })
  expect((await site.get('/a/')).status).toBe(200)
})
