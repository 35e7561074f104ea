export const METHODS = 'OPTIONS, GET, HEAD, PUT, DELETE, MKCOL, COPY, MOVE, PROPFIND, PROPPATCH, LOCK, UNLOCK'

/** Finder mounts read-only without class 2, and Office saves in place only with `MS-Author-Via`. */
export const options = async (): Promise<Response> =>
  new Response(null, {
    headers: { DAV: '1, 2', 'MS-Author-Via': 'DAV', Allow: METHODS, 'Content-Length': '0' },
  })

/** The `Allow` header of a 405. */
export const allowingAllBut = (...methods: string[]) => ({
  Allow: METHODS.split(', ')
    .filter((method) => !methods.includes(method))
    .join(', '),
})
