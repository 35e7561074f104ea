export { Pagebough } from './pagebough.ts'
export type { Domain, PageboughProps, SiteDomains } from './props.ts'
