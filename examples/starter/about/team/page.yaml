title: Team
fields:
  summary: The people to ask.
