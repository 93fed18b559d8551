event:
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
            - skyline_rise
            - skyline_set
            - solar_eclipse
    offset:
      selector:
        duration:
          enable_day: true
          allow_negative: true
    config_entry_id: &place
      selector:
        config_entry:
          integration: lunation

phase_changed:
  fields:
    phase:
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
    config_entry_id: *place

zodiac_changed:
  fields:
    zodiac:
      selector:
        select:
          translation_key: zodiac
          multiple: true
          options:
            - aries
            - taurus
            - gemini
            - cancer
            - leo
            - virgo
            - libra
            - scorpio
            - sagittarius
            - capricorn
            - aquarius
            - pisces
    config_entry_id: *place

elevation_crossed:
  fields:
    elevation:
      required: true
      default: 10
      selector:
        number: { min: -90, max: 90, step: any, mode: box, unit_of_measurement: "°" }
    direction:
      required: true
      default: either
      selector:
        select:
          translation_key: direction
          options: [either, rising, setting]
    config_entry_id: *place

moonlit_started: &only_place
  fields:
    config_entry_id: *place

moonlit_ended: *only_place

blueprint_due:
  fields:
    blueprint:
      required: true
      example: night_lighting
      selector:
        text:
    inputs:
      required: true
      selector:
        object:
    config_entry_id:
      selector:
        config_entry:
          integration: lunation
