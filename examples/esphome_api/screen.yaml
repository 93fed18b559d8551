# Takes Lunation's entities from Home Assistant and draws a 296×128 screen. board.yaml adds the hardware.
substitutions:
  # Entity ids follow Home Assistant's language and the place's name, so check these.
  phase_entity: sensor.lunation_phase
  illumination_entity: sensor.lunation_illumination
  waxing_entity: binary_sensor.lunation_waxing
  age_entity: sensor.lunation_age
  moonrise_entity: sensor.lunation_next_moonrise
  moonset_entity: sensor.lunation_next_moonset
  # Its latitude tells the hemisphere.
  zone_entity: zone.home
  font: gfonts://Roboto
  # The colour to draw in. It depends on the driver, so board.yaml sets its own.
  ink: COLOR_ON
  # E-paper wears out if it is refreshed more often.
  rest: 180s

esphome:
  includes:
    - ${library}/lunation_disc.h

api:
  on_client_connected:
    - script.execute: redraw
  on_client_disconnected:
    - script.execute: redraw

time:
  - platform: homeassistant
    id: home_time
    on_time_sync:
      - script.execute: redraw

sensor:
  - platform: homeassistant
    id: illumination
    entity_id: ${illumination_entity}
    on_value:
      - script.execute: redraw
  - platform: homeassistant
    id: age
    entity_id: ${age_entity}
    on_value:
      - script.execute: redraw
  - platform: homeassistant
    id: latitude
    entity_id: ${zone_entity}
    attribute: latitude
    on_value:
      - script.execute: redraw

# Times come as text, since a sensor would round them to 128 s.
text_sensor:
  - platform: homeassistant
    id: phase
    entity_id: ${phase_entity}
    on_value:
      - script.execute: redraw
  - platform: homeassistant
    id: waxing
    entity_id: ${waxing_entity}
    on_value:
      - script.execute: redraw
  - platform: homeassistant
    id: moonrise
    entity_id: ${moonrise_entity}
    on_value:
      - script.execute: redraw
  - platform: homeassistant
    id: moonset
    entity_id: ${moonset_entity}
    on_value:
      - script.execute: redraw

globals:
  - { id: changed, type: bool }

script:
  - id: redraw
    then:
      - lambda: id(changed) = true;
      - if:
          condition:
            not:
              script.is_running: draw_and_rest
          then:
            - script.execute: draw_and_rest
  - id: draw_and_rest
    then:
      - while:
          condition:
            lambda: return id(changed);
          then:
            # States arrive one by one.
            - delay: 1s
            - lambda: id(changed) = false;
            - component.update: panel
            - delay: ${rest}

font:
  - { id: large_font, file: "${font}", size: 20 }
  - { id: small_font, file: "${font}", size: 16 }

display:
  - id: panel
    update_interval: never
    lambda: |-
      const Color ink = ${ink};
      const int left = 130;
      if (std::isnan(id(illumination).state)) {
        it.print(148, 64, id(large_font), ink, TextAlign::CENTER, "Waiting for Lunation");
        return;
      }

      // On paper the dark side takes the ink. For a screen that glows, draw where `lit`.
      lunation_draw_disc(
          112, id(illumination).state / 100, id(waxing).state == "on", id(latitude).state < 0,
          [](void *screen, int16_t x, int16_t y, bool lit, bool rim) {
            if (rim || !lit) static_cast<display::Display *>(screen)->draw_pixel_at(8 + x, 8 + y, ${ink});
          },
          &it);

      std::string name = id(phase).state;
      std::replace(name.begin(), name.end(), '_', ' ');
      if (!name.empty()) name[0] = toupper(name[0]);
      it.print(left, 6, id(large_font), ink, name.c_str());
      it.printf(left, 33, id(small_font), ink, "%.0f%% lit, %.1f days", id(illumination).state, id(age).state);
      it.horizontal_line(left, 62, 158, ink);

      if (!api::global_api_server->is_connected_with_state_subscription()) {
        it.print(left, 72, id(small_font), ink, "Out of date");
        return;
      }
      // Near the poles the next one can be days away, and a bare clock time would pass for today's.
      auto when = [](const std::string &utc) -> std::string {
        ESPTime event{}, today = id(home_time).now();
        if (utc.size() < 19 || !today.is_valid()) return "--:--";
        if (!ESPTime::strptime(utc.substr(0, 10) + " " + utc.substr(11, 8), event)) return "--:--";
        event.recalc_timestamp_utc(false);
        event = ESPTime::from_epoch_local(event.timestamp);
        auto day_number = [](ESPTime local) {
          local.recalc_timestamp_utc(false);
          return int(local.timestamp / 86400);
        };
        const int days = day_number(event) - day_number(today);
        return days > 1 ? "in " + std::to_string(days) + " d" : event.strftime("%H:%M");
      };
      it.print(left, 72, id(small_font), ink, "Moonrise");
      it.print(288, 72, id(small_font), ink, TextAlign::TOP_RIGHT, when(id(moonrise).state).c_str());
      it.print(left, 97, id(small_font), ink, "Moonset");
      it.print(288, 97, id(small_font), ink, TextAlign::TOP_RIGHT, when(id(moonset).state).c_str());
