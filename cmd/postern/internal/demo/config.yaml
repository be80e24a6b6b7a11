# Written by "postern demo", with secrets made up for this run. It is removed when the demo ends.
listen: PUBLIC_ADDRESS
admin:
  listen: ADMIN_ADDRESS

sources:
  epithre: {secret: SOURCE_SECRET}
  wavis: {secret: SOURCE_SECRET}
  thunderbit: {secret: SOURCE_SECRET}
  cerebrium: {secret: SOURCE_SECRET}
  openai: {secret: SOURCE_SECRET}

targets:
  app:
    url: http://TARGET_ADDRESS/events
    secret: TARGET_SECRET
    retry: {initial: 200ms}

routes:
  - {name: everything, to: app}
