blueprint:
  name: Close a cover before the Moon shines in
  description: >-
    Closes a blind or curtain five to ten minutes before the Moon appears in a window after dark.
    Stand where the light bothers you, and note with a compass the window's left and right edges.
    If the cover is over a door, add the door's sensor under **Doors and position**, so that no one is shut out.
  domain: automation
  input:
    covers:
      name: Covers
      selector:
        entity:
          multiple: true
          filter: { domain: cover }
    azimuth_from:
      name: Left edge of the window
      description: 0 is north, 90 east, 180 south and 270 west.
      default: 135
      selector: &azimuth
        number: { min: 0, max: 360, unit_of_measurement: "°" }
    azimuth_to:
      name: Right edge of the window
      default: 225
      selector: *azimuth
    min_elevation:
      name: Bottom of the visible sky
      description: 0 is level with your eyes, and 90 is straight up.
      default: 5
      selector: &elevation
        number: { min: 0, max: 90, unit_of_measurement: "°" }
    max_elevation:
      name: Top of the visible sky
      default: 60
      selector: *elevation
    min_illumination:
      name: Least illumination
      description: 50 is a half moon. A thinner Moon is left to shine in.
      default: 50
      selector:
        number: { min: 0, max: 100, unit_of_measurement: "%" }
    reopen:
      name: Open again afterwards
      description: When the Moon has left the window, or at dawn.
      default: false
      selector:
        boolean:
    place:
      name: Place
      description: Leave empty for the home.
      default: ""
      selector:
        config_entry:
          integration: lunation
    more:
      name: Doors and position
      icon: mdi:door-open
      collapsed: true
      input:
        doors:
          name: Doors
          description: >-
            While one is open or its sensor is unavailable, the cover does not close.
            If one opens while the cover is closing, the cover goes back up.
          default: []
          selector:
            entity:
              multiple: true
              filter: { domain: binary_sensor }
        closed_position:
          name: Leave open by
          description: 0 closes it fully. A cover that cannot stop part of the way always closes fully.
          default: 0
          selector:
            number: { min: 0, max: 90, unit_of_measurement: "%" }

mode: parallel
max: 50
max_exceeded: silent

triggers:
  - trigger: lunation.blueprint_due
    options:
      blueprint: close_cover
      config_entry_id: !input place
      inputs: &inputs
        entities: !input covers
        azimuth_from: !input azimuth_from
        azimuth_to: !input azimuth_to
        min_elevation: !input min_elevation
        max_elevation: !input max_elevation
        min_illumination: !input min_illumination
        reopen: !input reopen
        doors: !input doors
        closed_position: !input closed_position

actions:
  # Returns one command, and why each other device is left alone.
  - action: lunation.blueprint_step
    data:
      version: 2
      blueprint: close_cover
      config_entry_id: !input place
      entity_id: !input covers
      inputs: *inputs
      automation: "{{ this.entity_id }}"
      last_run: "{{ this.attributes.last_triggered }}"
    response_variable: due
  - if: "{{ due.entities | count > 0 }}"
    then:
      - action: "{{ due.action }}"
        target:
          entity_id: "{{ due.entities }}"
        data: "{{ due.data }}"
