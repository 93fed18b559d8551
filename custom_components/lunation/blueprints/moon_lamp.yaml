blueprint:
  name: Lamp that mimics the Moon
  description: >-
    Dims a lamp with the Moon's phase, as for an aquarium. It stays at its lowest level at new moon
    and while the Moon is down. A lamp that someone turns off stays off until the next moonrise.
  domain: automation
  input:
    lights:
      name: Lamps
      selector:
        entity:
          multiple: true
          filter: { domain: light }
    lowest:
      name: Lowest level
      description: 0 turns the lamp off.
      default: 2
      selector: &percent
        number: { min: 0, max: 100, step: 0.1, unit_of_measurement: "%" }
    highest:
      name: Level at full moon
      default: 40
      selector: *percent
    follow_rise_and_set:
      name: Follow moonrise and moonset
      description: Otherwise the lamp follows the phase alone.
      default: true
      selector:
        boolean:
    off_by_day:
      name: Off while the Sun is up
      default: true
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
      name: Colour and fading
      icon: mdi:palette
      collapsed: true
      input:
        colour:
          name: Colour
          description: For lamps with colours. Black keeps the lamp's own colour.
          default:
          selector:
            color_rgb:
        transition:
          name: Fade time
          description: For lights that can fade. 0 keeps the light's own.
          default: 0
          selector:
            number: { min: 0, max: 120, unit_of_measurement: s }

mode: parallel
max: 50
max_exceeded: silent

triggers:
  - trigger: lunation.blueprint_due
    options:
      blueprint: moon_lamp
      config_entry_id: !input place
      inputs: &inputs
        entities: !input lights
        lowest: !input lowest
        highest: !input highest
        follow_rise_and_set: !input follow_rise_and_set
        off_by_day: !input off_by_day
        colour: !input colour
        transition: !input transition

actions:
  # Returns one command, and why each other device is left alone.
  - action: lunation.blueprint_step
    data:
      version: 2
      blueprint: moon_lamp
      config_entry_id: !input place
      entity_id: !input lights
      inputs: *inputs
      automation: "{{ this.entity_id }}"
      last_run: "{{ this.attributes.last_triggered }}"
    response_variable: due
  - if: "{{ due.data | list == ['brightness_pct'] }}"
    then:
      - action: light.turn_on
        target:
          entity_id: "{{ due.entities }}"
        data:
          brightness_pct: "{{ due.level }}"
    # Turning off, switches, and lights that take a colour or a fade.
    else:
      - condition: "{{ due.entities | count > 0 }}"
      - action: "{{ due.action }}"
        target:
          entity_id: "{{ due.entities }}"
        data: "{{ due.data }}"
