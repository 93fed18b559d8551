get_moon:
  fields:
    time: &time
      example: "2026-03-24 21:00"
      selector:
        datetime:
    config_entry_id: &place
      selector:
        config_entry:
          integration: lunation
    time_zone: &zone
      example: Europe/Amsterdam
      selector:
        text:
    coordinates: &coordinates
      collapsed: true
      fields:
        latitude: &elevation
          selector:
            number: { min: -90, max: 90, step: any, mode: box, unit_of_measurement: "°" }
        longitude:
          selector:
            number: { min: -180, max: 180, step: any, mode: box, unit_of_measurement: "°" }

get_events:
  fields:
    start: *time
    end: *time
    kinds:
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
    config_entry_id: *place
    time_zone: *zone
    coordinates: *coordinates

get_forecast:
  fields:
    start: *time
    end: *time
    step:
      default: { hours: 1 }
      selector:
        duration:
          enable_day: true
    config_entry_id: *place
    time_zone: *zone
    coordinates: *coordinates

find_moonlight:
  fields:
    start: *time
    end: *time
    azimuth_from: &azimuth
      selector:
        number: { min: 0, max: 360, step: any, mode: box, unit_of_measurement: "°" }
    azimuth_to: *azimuth
    min_elevation: *elevation
    max_elevation: *elevation
    min_illumination:
      selector:
        number: { min: 0, max: 100, unit_of_measurement: "%" }
    after_dark:
      default: false
      selector:
        boolean:
    config_entry_id: *place
    time_zone: *zone
    coordinates: *coordinates

find_darkness:
  fields:
    start: *time
    end: *time
    min_duration:
      example: 2h
      selector:
        duration:
    twilight:
      default: astronomical
      selector:
        select:
          translation_key: twilight
          options:
            - astronomical
            - nautical
            - civil
    config_entry_id: *place
    time_zone: *zone
    coordinates: *coordinates

blueprint_step:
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
    automation:
      required: true
      selector:
        entity:
          filter: { domain: automation }
    last_run:
      selector:
        text:
    version:
      default: 1
      selector:
        number: { min: 1, max: 2, mode: box }
    entity_id:
      selector:
        entity:
          multiple: true
