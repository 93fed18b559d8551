blueprint:
  name: Night lighting by moonlight
  description: >-
    Turns lights on at dusk and off at dawn, and in between makes them brighter when the Moon gives
    less light. A light that someone turns off stays off until the next dusk.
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
      description: Optional. A weather entity, or a sensor in per cent.
      default: ""
      selector:
        entity:
          filter: { domain: [weather, sensor] }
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
  - trigger: homeassistant
    event: start
    id: start

variables:
  lights: !input lights
  dark_night: !input dark_night
  moonlit_night: !input moonlit_night
  enough_lux: !input enough_lux
  clouds: !input clouds
  minute: "{{ utcnow().replace(second=0, microsecond=0).isoformat() }}"

actions:
  - action: lunation.get_forecast
    data:
      config_entry_id: !input place
      start: "{{ as_datetime(minute) - timedelta(minutes=5) }}"
      end: "{{ as_datetime(minute) + timedelta(minutes=1) }}"
      step: { minutes: 5 }
    response_variable: moon
  - variables:
      was_dark: "{{ moon.forecast[0].sun_elevation < -4 }}"
      dark: "{{ moon.forecast[1].sun_elevation < -4 }}"
      cloud_fraction: >-
        {{ (state_attr(clouds, 'cloud_coverage') if clouds.startswith('weather.')
            else states(clouds) if clouds else 0) | float(0) / 100 }}
      # Kasten and Czeplak (1980): full overcast lets about a quarter through.
      lux: "{{ moon.forecast[1].moonlight_lux * (1 - 0.75 * cloud_fraction ** 3.4) }}"
      targets: "{{ lights | select('is_state', 'on') | list if was_dark and trigger.id != 'start' else lights }}"
  - choose:
      - conditions: "{{ dark and targets | count > 0 }}"
        sequence:
          - action: light.turn_on
            target:
              entity_id: "{{ targets }}"
            data:
              brightness_pct: >-
                {{ (dark_night + (moonlit_night - dark_night) * [lux | float / enough_lux, 1] | min) | round }}
      - conditions: "{{ was_dark and not dark }}"
        sequence:
          - action: light.turn_off
            target:
              entity_id: !input lights
