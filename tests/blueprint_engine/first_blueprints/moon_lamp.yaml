blueprint:
  name: Lamp that mimics the Moon
  description: >-
    Dims a lamp with the Moon's phase, as for an aquarium. It stays at its lowest level at new moon
    and while the Moon is down.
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
        number: { min: 0, max: 100, unit_of_measurement: "%" }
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

triggers:
  - trigger: time_pattern
    minutes: /5

variables:
  lowest: !input lowest
  highest: !input highest
  follow_rise_and_set: !input follow_rise_and_set
  off_by_day: !input off_by_day

actions:
  - action: lunation.get_moon
    data:
      config_entry_id: !input place
    response_variable: moon
  - variables:
      # Fades over the lowest ten degrees, so that fish are not startled.
      risen: "{{ [0, moon.elevation / 10, 1] | median if follow_rise_and_set else 1 }}"
      level: "{{ (lowest + (highest - lowest) * risen | float * moon.illumination / 100) | round }}"
  - if: "{{ level == 0 or (off_by_day and moon.sun_elevation > 0) }}"
    then:
      - action: light.turn_off
        target:
          entity_id: !input lights
    else:
      - action: light.turn_on
        target:
          entity_id: !input lights
        data:
          brightness_pct: "{{ level }}"
