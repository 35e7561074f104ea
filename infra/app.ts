import { App, Stack, Validations } from 'aws-cdk-lib'
import { AwsSolutionsChecks } from 'cdk-nag'
import { Pagebough } from './pagebough.ts'

const app = new App()

// The props are an object in cdk.json, and a string when they come from `-c pagebough='{…}'`.
const props = app.node.tryGetContext('pagebough') ?? {}
const stack = new Stack(app, app.node.tryGetContext('stackName') ?? 'Pagebough', {
  description: 'Pagebough page manager',
})
new Pagebough(stack, 'Pagebough', typeof props === 'string' ? JSON.parse(props) : props)

Validations.of(app).addPlugins(new AwsSolutionsChecks(app))
