blueprint:
  name: Night lighting by moonlight
  description: >-
    Turns lights on at dusk and off at dawn, and in between makes them brighter when less moonlight
    gets past the place's skyline and clouds. A light that someone turns off or dims stays so until dawn.
  domain: automation
  input:
    lights:
      name: Lights
      selector:
        entity:
          multiple: true
          filter: { domain: light }
    dark_night:
      name: Brightness without moonlight
      default: 80
      selector: &percent
        number: { min: 1, max: 100, unit_of_measurement: "%" }
    moonlit_night:
      name: Brightness in full moonlight
      default: 10
      selector: *percent
    enough_lux:
      name: Full moonlight
      description: A high full moon gives about 0.3 lx, and a half moon about 0.02 lx.
      default: 0.1
      selector:
        number: { min: 0.01, max: 0.3, step: 0.01, unit_of_measurement: lx }
    clouds:
      name: Cloud cover
      description: A weather entity, or a sensor in per cent. Leave empty for the one in Lunation's options.
      default: ""
      selector:
        entity:
          filter: { domain: [weather, sensor, number, input_number] }
    place:
      name: Place
      description: Leave empty for the home.
      default: ""
      selector:
        config_entry:
          integration: lunation

mode: queued
max_exceeded: silent

triggers:
  - trigger: lunation.blueprint_due
    options:
      blueprint: night_lighting
      config_entry_id: !input place
      inputs: &inputs
        entities: !input lights
        dark_night: !input dark_night
        moonlit_night: !input moonlit_night
        enough_lux: !input enough_lux
        clouds: !input clouds

actions:
  # Leaves out the lights that are done, out of reach, or as a person left them.
  - action: lunation.blueprint_step
    data:
      blueprint: night_lighting
      config_entry_id: !input place
      inputs: *inputs
      automation: "{{ this.entity_id }}"
      last_run: "{{ this.attributes.last_triggered }}"
    response_variable: due
  - condition: "{{ due.entities | count > 0 }}"
  - if: "{{ due.level > 0 }}"
    then:
      - action: light.turn_on
        target:
          entity_id: "{{ due.entities }}"
        data:
          brightness_pct: "{{ due.level }}"
    else:
      - action: light.turn_off
        target:
          entity_id: "{{ due.entities }}"
