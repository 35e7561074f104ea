import { davChild, elementsIn, isDav, parseXml, textIn } from '../../functions/webdav/xml/parse.ts'
import { clientFor } from './client.ts'

export const F = 'main_content.html'

const NAMESPACES =
  'xmlns:D="DAV:" xmlns:P="urn:pagebough" xmlns:Z="urn:example" xmlns:W="urn:schemas-microsoft-com:" xmlns:O="http://owncloud.org/ns"'

export const lockBody = (scope = 'exclusive') =>
  `<D:lockinfo ${NAMESPACES}><D:lockscope><D:${scope}/></D:lockscope><D:locktype><D:write/></D:locktype><D:owner><D:href>me</D:href></D:owner></D:lockinfo>`

/** A multistatus as `[{href, props, statuses}]`, with each property under its local name. */
export function parseMultistatus(text) {
  return elementsIn(parseXml(text)).map((response) => {
    const entry = { href: textIn(davChild(response, 'href')), props: {}, statuses: {} }
    for (const propstat of elementsIn(response).filter((child) => isDav(child, 'propstat'))) {
      const status = Number(textIn(davChild(propstat, 'status')).split(' ')[1])
      for (const property of elementsIn(davChild(propstat, 'prop'))) {
        entry.statuses[property.local] = status
        if (status === 200) entry.props[property.local] = textIn(property)
      }
    }
    return entry
  })
}

export function davClientFor(fetch, ownHeaders) {
  const client = clientFor(fetch, ownHeaders)
  const { send, ok } = client
  const propfind = async (path, depth, props) => {
    const body = props && `<D:propfind ${NAMESPACES}><D:prop>${props}</D:prop></D:propfind>`
    return parseMultistatus(await ok('PROPFIND', path, body, { Depth: depth }))
  }
  return {
    ...client,
    as: (headers) => davClientFor(fetch, headers),
    propfind,
    props: async (path, props) => (await propfind(path, '0', props))[0].props,
    list: async (path) => (await propfind(path, '1')).slice(1).map(({ props }) => props.displayname),
    async proppatch(path, set, remove = '', headers = {}) {
      const steps = `<D:set><D:prop>${set}</D:prop></D:set><D:remove><D:prop>${remove}</D:prop></D:remove>`
      return parseMultistatus(
        await ok('PROPPATCH', path, `<D:propertyupdate ${NAMESPACES}>${steps}</D:propertyupdate>`, headers),
      )[0].statuses
    },
    move: (from, to, headers) => send('MOVE', from, undefined, { Destination: to, ...headers }),
    copy: (from, to, headers) => send('COPY', from, undefined, { Destination: to, ...headers }),
    /** Gives the headers that submit the lock, and those that end it. */
    async lock(path, headers = {}, scope = 'exclusive') {
      const reply = await send('LOCK', path, lockBody(scope), headers)
      const token = reply.headers.get('lock-token')
      return { ...reply, held: { If: `<${path}> (${token})` }, ending: { 'Lock-Token': token } }
    },
    /** Runs lines such as `MOVE a b 201`, below `base`, and fails on any other status. */
    async replay(base, lines, afterEach = async () => {}) {
      for (const line of lines) {
        const [method, path, ...rest] = line.split(' ')
        const status = Number(rest.pop())
        const isTransfer = method === 'MOVE' || method === 'COPY'
        const headers = isTransfer
          ? { Destination: base + rest[0] }
          : method === 'PROPFIND'
            ? { Depth: '0' }
            : {}
        const reply = await send(method, base + path, method === 'PUT' ? rest.join(' ') : undefined, headers)
        if (reply.status !== status) throw new Error(`${line}, but it gave ${reply.status}: ${reply.text}`)
        await afterEach(line)
      }
    },
  }
}
