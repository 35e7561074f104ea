import { C } from './client.ts'
import { F } from './dav-client.ts'

const SEALS = `<p>Two hours out to the <strong>sandbanks</strong>, where the grey seals rest at low tide. The boat leaves from the north pier.</p>
<h2>What to bring</h2>
<ul><li>A warm coat, even in summer</li><li>Binoculars, or borrow ours</li></ul>
<div class="note"><p>Trips are cancelled in strong wind. See the <a href="/timetable/">timetable</a> on the morning.</p></div>
<script src="tides.js"></script>`

const BOAT =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 120 80"><rect width="120" height="80" fill="#cfe6f2"/><rect y="52" width="120" height="28" fill="#2f6f9a"/><path d="M30 50h60l-10 12H40zM58 14v34H36z" fill="#fff"/></svg>'

/** A small site in which every mark and state occurs. Gives the ids of its pages by name. */
export async function addSampleSite({ api, dav }) {
  await api.ok('PATCH', C, { title: 'Harbour Ferries' })
  await api.ok('POST', '/api/containers', { name: 'help', title: 'Help centre' })
  await api.user('eve', 'editor')
  const pages = await api.addAll(
    'Home',
    'Timetable',
    'Tours',
    'tours/Seal watching',
    'tours/Lighthouse',
    'tours/Winter lights',
    'Booking',
    'About',
    'about/Crew',
    'Legal notice',
    'Old offer',
  )
  const id = Object.fromEntries(pages.map((page) => [page.name, page.id]))
  const patch = (name, changes) => api.ok('PATCH', `${C}/pages/${id[name]}`, changes)
  await dav.ok(
    'PUT',
    `/pages/tours/seal-watching/${F}`,
    SEALS.replace('Two hours', 'An hour').replace('grey ', ''),
  )
  await patch('seal-watching', { content: SEALS })
  await dav.ok('PUT', '/pages/tours/seal-watching/boat.svg', BOAT)
  await dav.ok('PUT', '/pages/tours/seal-watching/fares.pdf', 'x'.repeat(48_000))
  await patch('winter-lights', { published: false })
  await patch('legal-notice', { inNav: false })
  await patch('booking', {
    flag: 'Special',
    content: '<form action="/book"><label>Seats <input name="seats"></label></form>',
  })
  await dav.ok('PUT', `/pages/tours/lighthouse/${F}`, '<p>To the lighthouse <b>and back.</p>')
  await api.ok('PUT', `${C}/pages/${id.lighthouse}/draft`, { title: 'Lighthouse trip' })
  await dav.lock(`/pages/tours/lighthouse/${F}`)
  await api.ok('DELETE', `${C}/pages/${id['old-offer']}`)
  return id
}

/** One field of each kind. */
export const ALL_FIELDS = {
  required: ['line'],
  properties: {
    line: { type: 'string', maxLength: 20, description: 'Some help.' },
    text: { type: 'string', format: 'text' },
    rich: { type: 'string', format: 'html' },
    integer: { type: 'integer', minimum: 1, default: 3 },
    number: { type: 'number' },
    checkbox: { type: 'boolean' },
    moment: { type: 'string', format: 'date-time' },
    address: { type: 'string', format: 'uri-reference' },
    choice: {
      oneOf: [
        { const: 's', title: 'Small' },
        { const: 'l', title: 'Large' },
      ],
    },
    choices: { type: 'array', items: { enum: ['red', 'green'] } },
    list: { type: 'array', items: { type: 'string', title: 'Stop' } },
    opening: {
      type: 'object',
      properties: { from: { $ref: '#/$defs/day' }, to: { $ref: '#/$defs/day', 'x-atLeast': 'from' } },
    },
    file: { type: 'string', format: 'file' },
    related: { type: 'string', format: 'page' },
    code: { type: 'string', readOnly: true, default: 'A1' },
  },
  $defs: { day: { type: 'string', format: 'date' } },
}

export async function addAllFields({ dav }) {
  await dav.send('MKCOL', '/pages/_schemas')
  await dav.ok('PUT', '/pages/_schemas/page.json', JSON.stringify(ALL_FIELDS))
}
