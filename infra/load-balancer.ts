import { Names, Stack } from 'aws-cdk-lib'
import { SubnetType, Vpc } from 'aws-cdk-lib/aws-ec2'
import * as elb from 'aws-cdk-lib/aws-elasticloadbalancingv2'
import { CfnPermission, type IFunction } from 'aws-cdk-lib/aws-lambda'
import { Construct } from 'constructs'
import { acknowledge } from './acknowledge.ts'
import type { Domain } from './props.ts'

/** The one AWS front door that passes WebDAV's own methods. */
export class WebdavLoadBalancer extends Construct {
  readonly balancer: elb.ApplicationLoadBalancer

  constructor(scope: Construct, id: string, { handler, certificateArn }: Domain & { handler: IFunction }) {
    super(scope, id)
    const vpc = new Vpc(this, 'Network', {
      maxAzs: 2,
      subnetConfiguration: [{ name: 'Public', subnetType: SubnetType.PUBLIC, mapPublicIpOnLaunch: false }],
      restrictDefaultSecurityGroup: false,
    })
    acknowledge(vpc, { VPC7: 'Nothing but the load balancer is in this network.' })

    // The group cannot be made before it may invoke the function, so the permission names it by a fixed name.
    const targetGroupName = Names.uniqueResourceName(this, { maxLength: 32 })
    const permission = new CfnPermission(this, 'Invoke', {
      action: 'lambda:InvokeFunction',
      functionName: handler.functionArn,
      principal: 'elasticloadbalancing.amazonaws.com',
      sourceArn: Stack.of(this).formatArn({
        service: 'elasticloadbalancing',
        resource: 'targetgroup',
        resourceName: `${targetGroupName}/*`,
      }),
    })
    const target = { targetType: elb.TargetType.LAMBDA, targetJson: { id: handler.functionArn } }
    const group = new elb.ApplicationTargetGroup(this, 'Targets', {
      targetGroupName,
      targetType: elb.TargetType.LAMBDA,
      multiValueHeadersEnabled: true,
      targets: [{ attachToApplicationTargetGroup: () => target }],
    })
    group.node.addDependency(permission)

    this.balancer = new elb.ApplicationLoadBalancer(this, 'Balancer', {
      vpc,
      internetFacing: true,
      dropInvalidHeaderFields: true,
    })
    this.balancer.addListener('Https', {
      port: 443,
      certificates: [elb.ListenerCertificate.fromArn(certificateArn)],
      sslPolicy: elb.SslPolicy.RECOMMENDED_TLS,
      defaultTargetGroups: [group],
    })
    acknowledge(this.balancer, {
      ELB2: 'The function logs each request.',
      EC23: 'Developers connect from anywhere, over HTTPS only, and every request needs a login.',
    })
  }
}
