order:
  - home
  - events
  - about
  - countdown
