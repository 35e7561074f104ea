import type { Problem } from '../../functions/api/schemas/common.ts'

/** A request that failed, in words for the user. The status is 0 when no answer came. */
export class ApiError extends Error {
  readonly errors: NonNullable<Problem['errors']>

  constructor(
    readonly status: number,
    problem: Partial<Problem> = {},
  ) {
    const fallback =
      status === 0
        ? 'There is no connection to the server. Try again when you are back online.'
        : `The server answered with an error (${status}).`
    super(problem.detail ?? fallback)
    this.errors = problem.errors ?? []
  }
}

export const hasStatus = (error: unknown, status: number): boolean =>
  error instanceof ApiError && error.status === status

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

let logInAgain: (() => Promise<void>) | undefined

/** Sets what happens when the session has ended. The request waits for it, and is then sent again. */
export function onSessionEnd(handler: typeof logInAgain): void {
  logInAgain = handler
}

export async function withLogin<T>(send: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await send()
    } catch (error) {
      if (!logInAgain || !hasStatus(error, 401)) throw error
      await logInAgain()
    }
  }
}

type HeaderValues = Record<string, string>

export async function requestOnce<T>(
  method: string,
  path: string,
  body?: object,
  headers: HeaderValues = {},
): Promise<T> {
  const init = {
    method,
    body: JSON.stringify(body),
    headers: body ? { 'Content-Type': 'application/json', ...headers } : headers,
  }
  const response = await fetch(path, init).catch(() => Promise.reject(new ApiError(0)))
  if (!response.ok) throw new ApiError(response.status, await response.json().catch(() => undefined))
  return response.status === 204 ? (undefined as T) : response.json()
}

export const request = <T>(method: string, path: string, body?: object, headers?: HeaderValues): Promise<T> =>
  withLogin(() => requestOnce<T>(method, path, body, headers))

export interface Listing<T> {
  items: T[]
  next: string | null
}

export const withQuery = (path: string, query: HeaderValues): string =>
  `${path}${path.includes('?') ? '&' : '?'}${new URLSearchParams(query)}`

/** Every item of a list that is short enough to show whole. */
export async function requestAll<T>(path: string, cursor?: string): Promise<T[]> {
  const { items, next } = await request<Listing<T>>(
    'GET',
    withQuery(path, { limit: '1000', ...(cursor && { cursor }) }),
  )
  return next ? [...items, ...(await requestAll<T>(path, next))] : items
}

export const containerUrl = (container: string): string => `/api/containers/${container}`

/** Without an id, the container's own. */
export const pageUrl = (container: string, id: string | undefined): string =>
  containerUrl(container) + (id ? `/pages/${encodeURIComponent(id)}` : '')
