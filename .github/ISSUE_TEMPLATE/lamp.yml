name: A lamp or blind does the wrong thing
description: Trouble with an automation that was made from one of the blueprints.
labels: [bug]
body:
  - type: textarea
    id: what
    attributes:
      label: What did it do, at what time, and what did you expect?
      description: Say too if a person, a wall switch or another automation acted on it.
    validations:
      required: true
  - type: input
    id: device
    attributes:
      label: The lamp or blind
      description: Its make and model, the integration that connects it, and whether it is a group.
    validations:
      required: true
  - type: textarea
    id: trace
    attributes:
      label: Trace
      description: >-
        Open the [automation](https://my.home-assistant.io/redirect/automations/), then **Traces**. Pick the run
        nearest to that time, choose **Download trace** in the ⋮ menu, and drop the file here. Do so soon, as only
        the last few runs are kept. A trace names your entities. If there is no run, say so.
    validations:
      required: true
  - type: textarea
    id: diagnostics
    attributes:
      label: Diagnostics
      description: >-
        Open [Lunation](https://my.home-assistant.io/redirect/integration/?domain=lunation), choose
        **Download diagnostics** in the place's ⋮ menu, and drop the file here. It leaves out your coordinates.
    validations:
      required: true
