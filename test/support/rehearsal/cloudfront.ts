import { runInNewContext } from 'node:vm'
import { gzipSync } from 'node:zlib'
import { plain } from './gateways.ts'
import { matches } from './policies.ts'

const CACHING_DISABLED = '4135ea2d-6df8-44a3-9df3-4b5a84be39ad'
const ALL_VIEWER_EXCEPT_HOST = 'b689b0a8-53d0-40ab-baf2-68738e2966ac'
const CORS_S3_ORIGIN = '88a5eaf4-2fd4-4709-b370-b4c650ea3fcf'

/** CloudFront handles these itself, whatever the policies say. */
const ALWAYS_PASSED = [
  'range',
  'if-range',
  'if-none-match',
  'if-modified-since',
  'accept-encoding',
  'content-length',
]
const FORBIDDEN_IN_FUNCTIONS = /^(host|via|content-length|x-forwarded-proto|x-real-ip|x-amz-cf-.*|x-edge-.*)$/

function runFunction(code, request) {
  const [uri, query] = request.url.split(/(\?.*)/s)
  const headers = Object.fromEntries(
    Object.entries(request.headers).map(([name, value]) => [name, { value }]),
  )
  const event = {
    viewer: { ip: '127.0.0.1' },
    request: { method: request.method, uri, headers, querystring: {}, cookies: {} },
  }
  const result = runInNewContext(`${code}; handler(event)`, { event })
  const changed = Object.entries(result.headers).map(([name, { value }]) => [name, value])
  const forbidden = changed.find(
    ([name, value]) => FORBIDDEN_IN_FUNCTIONS.test(name) && value !== request.headers[name],
  )
  if (forbidden) throw new Error(`A CloudFront Function may not set ${forbidden[0]}.`)
  return { ...request, url: result.uri + (query ?? ''), headers: Object.fromEntries(changed) }
}

/** Only what the cache policy and the origin request policy name reaches the origin. */
function toOrigin({ CachePolicyId, OriginRequestPolicyId }, request, propertiesOf) {
  const { host: _host, ...headers } = request.headers
  if (OriginRequestPolicyId === ALL_VIEWER_EXCEPT_HOST) return { ...request, headers }
  const key =
    CachePolicyId === CACHING_DISABLED
      ? {}
      : propertiesOf(CachePolicyId).CachePolicyConfig.ParametersInCacheKeyAndForwardedToOrigin
  const cors =
    OriginRequestPolicyId === CORS_S3_ORIGIN
      ? ['origin', 'access-control-request-headers', 'access-control-request-method']
      : []
  const passed = [...ALWAYS_PASSED, ...cors, ...(key.HeadersConfig?.Headers ?? [])]
  const url = key.QueryStringsConfig?.QueryStringBehavior === 'all' ? request.url : request.url.split('?')[0]
  return {
    ...request,
    url,
    headers: Object.fromEntries(Object.entries(headers).filter(([name]) => passed.includes(name))),
  }
}

function addHeaders(reply, { SecurityHeadersConfig: security = {}, CorsConfig: cors }, request) {
  const add = (name, value, overrides) => {
    if (value && (overrides || !reply.headers[name])) reply.headers[name] = value
  }
  const { ContentSecurityPolicy: policy, StrictTransportSecurity: transport } = security
  add('content-security-policy', policy?.ContentSecurityPolicy, policy?.Override)
  add('strict-transport-security', transport && `max-age=${transport.AccessControlMaxAgeSec}`, true)
  add('x-content-type-options', security.ContentTypeOptions && 'nosniff', true)
  add(
    'access-control-allow-origin',
    request.headers.origin && cors?.AccessControlAllowOrigins.Items[0],
    cors?.OriginOverride,
  )
}

function compress(reply, request) {
  const { headers, bytes, status } = reply
  const isText = /^(text\/|application\/(json|javascript|xml))/.test(headers['content-type'] ?? '')
  if (status !== 200 || bytes.length < 1000 || !isText || headers['content-encoding']) return
  if (!request.headers['accept-encoding']?.includes('gzip')) return
  reply.bytes = gzipSync(bytes)
  headers['content-encoding'] = 'gzip'
  if (headers.etag) headers.etag = `W/${headers.etag}`
}

/** A distribution that never has anything in its cache. */
export function distribution(
  { DefaultCacheBehavior, CacheBehaviors = [], Origins },
  propertiesOf,
  originFor,
) {
  return async (sent) => {
    const behavior =
      CacheBehaviors.find(({ PathPattern }) => matches(PathPattern, sent.url.split('?')[0])) ??
      DefaultCacheBehavior
    if (!(behavior.AllowedMethods ?? ['GET', 'HEAD']).includes(sent.method))
      return plain(403, 'Method not allowed')
    let request = sent
    for (const { FunctionARN } of behavior.FunctionAssociations ?? [])
      request = runFunction(propertiesOf(FunctionARN).FunctionCode, request)
    const origin = originFor(Origins.find(({ Id }) => Id === behavior.TargetOriginId))
    const reply = await origin(toOrigin(behavior, request, propertiesOf))
    addHeaders(reply, propertiesOf(behavior.ResponseHeadersPolicyId).ResponseHeadersPolicyConfig, sent)
    if (behavior.Compress) compress(reply, sent)
    return reply
  }
}
