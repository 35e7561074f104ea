/** Keeps the SDK and the CDK away from AWS, from the metadata address and from the developer's own profile. */
export const OFFLINE_ENV = {
  /** An emulator that the developer runs, to be used instead of the built-in ones. */
  PAGEBOUGH_TEST_ENDPOINT: process.env.PAGEBOUGH_TEST_ENDPOINT ?? process.env.AWS_ENDPOINT_URL ?? '',
  // Each test points its clients at an emulator. One that forgets to finds nothing here.
  AWS_ENDPOINT_URL: 'http://127.0.0.1:1',
  AWS_ACCESS_KEY_ID: 'test',
  AWS_SECRET_ACCESS_KEY: 'test',
  AWS_SESSION_TOKEN: '',
  AWS_PROFILE: '',
  AWS_REGION: 'us-east-1',
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
  CDK_DISABLE_CLI_TELEMETRY: 'true',
  CDK_DISABLE_VERSION_CHECK: 'true',
  POWERTOOLS_LOG_LEVEL: 'SILENT',
}
