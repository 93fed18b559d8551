is_phase:
  fields:
    phase:
      required: true
      selector:
        select:
          translation_key: phase
          multiple: true
          options:
            - new_moon
            - waxing_crescent
            - first_quarter
            - waxing_gibbous
            - full_moon
            - waning_gibbous
            - last_quarter
            - waning_crescent
    config_entry_id: &place
      selector:
        config_entry:
          integration: lunation

is_waxing: &only_place
  fields:
    config_entry_id: *place

is_waning: *only_place

is_up: *only_place

is_moonlit: *only_place

illumination:
  fields:
    above: &percent
      selector:
        number: { min: 0, max: 100, step: any, mode: box, unit_of_measurement: "%" }
    below: *percent
    config_entry_id: *place

moonlight:
  fields:
    above: &lux
      selector:
        number: { min: 0, max: 1, step: any, mode: box, unit_of_measurement: lx }
    below: *lux
    config_entry_id: *place

near_event:
  fields:
    kinds:
      required: true
      selector:
        select:
          translation_key: event_kind
          multiple: true
          options:
            - new_moon
            - first_quarter
            - full_moon
            - last_quarter
            - perigee
            - apogee
            - lunar_eclipse
            - moonrise
            - moonset
            - transit
            - underfoot
            - solar_eclipse
    before: &span
      selector:
        duration:
          enable_day: true
    after: *span
    config_entry_id: *place
