blueprint:
  name: Night lighting by moonlight
  description: >-
    Turns lights on at dusk and off at dawn, and in between makes them brighter when less moonlight
    gets past the place's skyline and clouds. A light that someone turns off or dims stays so until dawn.
  domain: automation
  input:
    lights:
      name: Lights
      description: Smart plugs and other switches work too.
      selector:
        entity:
          multiple: true
          filter: { domain: [light, switch] }
    dark_night:
      name: Brightness without moonlight
      default: 80
      selector: &percent
        number: { min: 1, max: 100, unit_of_measurement: "%" }
    moonlit_night:
      name: Brightness in full moonlight
      description: 0 turns the lights off.
      default: 10
      selector: &percent_or_off
        number: { min: 0, max: 100, unit_of_measurement: "%" }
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
    motion:
      name: Motion
      icon: mdi:motion-sensor
      collapsed: true
      input:
        motion_sensors:
          name: Motion sensors
          description: At night, motion brightens the lights at once, in quiet hours too.
          default: []
          selector:
            entity:
              multiple: true
              filter: { domain: binary_sensor }
        motion_level:
          name: Brightness with motion
          default: 100
          selector: *percent
        motion_minutes:
          name: Stay bright for
          description: Counted from when the last sensor clears.
          default: 3
          selector:
            number: { min: 0, max: 60, step: 0.5, unit_of_measurement: min }
    quiet:
      name: Quiet hours
      icon: mdi:sleep
      collapsed: true
      input:
        quiet_from:
          name: From
          description: Between these times the lights are off or dimmer. Equal times mean no quiet hours.
          default: "00:00:00"
          selector:
            time:
        quiet_until:
          name: Until
          default: "00:00:00"
          selector:
            time:
        quiet_level:
          name: Highest brightness in quiet hours
          description: 0 turns the lights off.
          default: 0
          selector: *percent_or_off
    more:
      name: More settings
      icon: mdi:tune
      collapsed: true
      input:
        only_while:
          name: Only while
          description: Choose a person, a switch or a helper. While it is away, off or 0, the lights stay off.
          default: ""
          selector:
            entity:
        sun_below:
          name: How dark it must be
          description: How far the Sun must be below the horizon. 1 is about sunset, and at 6 it is nearly dark.
          default: 4
          selector:
            number: { min: 0, max: 18, step: 0.5, unit_of_measurement: "°" }
        colour_temperature:
          name: Colour temperature
          description: 2700 is warm white, and 4100 is like moonlight. Leave empty to keep the light's own.
          # The editor shows no field for a number whose default is null.
          default: ""
          selector:
            number: { min: 1000, max: 10000, step: 100, unit_of_measurement: K, mode: box }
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
      blueprint: night_lighting
      config_entry_id: !input place
      inputs: &inputs
        entities: !input lights
        dark_night: !input dark_night
        moonlit_night: !input moonlit_night
        enough_lux: !input enough_lux
        clouds: !input clouds
        motion_sensors: !input motion_sensors
        motion_level: !input motion_level
        motion_minutes: !input motion_minutes
        quiet_from: !input quiet_from
        quiet_until: !input quiet_until
        quiet_level: !input quiet_level
        only_while: !input only_while
        sun_below: !input sun_below
        colour_temperature: !input colour_temperature
        transition: !input transition

actions:
  # Motion does not wait for the step below.
  - if:
      - condition: trigger
        id: motion
    then:
      - action: "{{ trigger.action }}"
        data: "{{ trigger.data }}"
        continue_on_error: true
  # Returns one command, and why each other device is left alone.
  - action: lunation.blueprint_step
    data:
      version: 2
      blueprint: night_lighting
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
