title: Events
order:
  - spring-concert
  - summer-fair
