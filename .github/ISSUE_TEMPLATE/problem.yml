name: Something is wrong
description: A wrong value, an error, or trouble with the card, Assist or a display.
labels: [bug]
body:
  - type: textarea
    id: what
    attributes:
      label: What happened, and what did you expect?
      description: >-
        For a wrong time or value, give the date, your time zone, the nearest town, and the source that you
        compared it with.
    validations:
      required: true
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Open [Lunation](https://my.home-assistant.io/redirect/integration/?domain=lunation), choose
        **Download diagnostics** in the place's ⋮ menu, and drop the file here. It leaves out your coordinates.
        If Lunation does not start, write its version and Home Assistant's instead.
    validations:
      required: true
  - type: textarea
    id: log
    attributes:
      label: Log
      description: Any lines that name Lunation in [the log](https://my.home-assistant.io/redirect/logs/).
      render: text
  - type: input
    id: device
    attributes:
      label: Browser or display
      description: For the card or a display, what you see it on.
