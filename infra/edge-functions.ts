import { HOST_HEADER, PATH_HEADER, VIEWER_HEADER } from '../functions/http/header-names.ts'

// The source of two CloudFront Functions, for viewer requests.

/** Tells the origin what it would not see otherwise. Whatever the viewer put in these headers is replaced. */
export const PASS_VIEWER = `function handler(event) {
  var request = event.request;
  request.headers['${HOST_HEADER}'] = { value: request.headers.host.value };
  request.headers['${PATH_HEADER}'] = { value: request.uri };
  request.headers['${VIEWER_HEADER}'] = { value: event.viewer.ip };
  return request;
}`

/** Every view of the admin page is the one page. An error-page mapping would hide the API's 404s too. */
export const ADMIN_ROUTES = `function handler(event) {
  var request = event.request;
  if (!request.uri.startsWith('/assets/')) request.uri = '/index.html';
  return request;
}`
