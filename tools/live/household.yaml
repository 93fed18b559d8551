# Lights and a blind that keep their state through a restart, as real ones do.
counter:
  notices:
input_number:
  cloud_cover: { min: 0, max: 100, unit_of_measurement: "%" }
  path: &dimmer { min: 0, max: 255 }
  porch: *dimmer
  steps: *dimmer
  aquarium: *dimmer
  blind_closed: { min: 0, max: 100 }
template:
  - light:
      - &light
        name: Path
        variables: { dimmer: input_number.path }
        state: "{{ states(dimmer) | int(0) > 0 }}"
        level: "{{ states(dimmer) | int(0) }}"
        turn_on: &dim
          action: input_number.set_value
          data: { entity_id: "{{ dimmer }}", value: "{{ brightness | default(255) }}" }
        set_level: *dim
        turn_off:
          action: input_number.set_value
          data: { entity_id: "{{ dimmer }}", value: 0 }
      - { <<: *light, name: Porch, variables: { dimmer: input_number.porch } }
      - { <<: *light, name: Steps, variables: { dimmer: input_number.steps } }
      - { <<: *light, name: Aquarium, variables: { dimmer: input_number.aquarium } }
  - cover:
      - name: Blind
        position: "{{ 100 - states('input_number.blind_closed') | int(0) }}"
        set_cover_position:
          action: input_number.set_value
          data: { entity_id: input_number.blind_closed, value: "{{ 100 - position }}" }
