# An ESP32 with a WeAct 2.9" three-colour e-paper panel. Fill in the substitutions and check the pins.
# In Lunation's options, turn on publishing and the picture, and set its size to picture_px.
substitutions:
  wifi_ssid: your-network
  wifi_password: your-password
  broker: homeassistant.local
  mqtt_username: ""
  mqtt_password: ""
  base_topic: lunation/home
  picture_px: "112"
  font: gfonts://Roboto
  # Black, to epaper_spi. Most other drivers draw in COLOR_ON.
  ink: COLOR_OFF
  # The folder that holds lunation_mqtt.h, seen from this file.
  library: ../firmware/src

esphome:
  name: moon
  includes:
    - ${library}/lunation_mqtt.h

esp32:
  variant: esp32

wifi:
  ssid: ${wifi_ssid}
  password: ${wifi_password}
  # By default ESPHome restarts every 15 minutes of an outage, and so forgets the last message.
  reboot_timeout: 0s

time:
  - platform: sntp
    id: utc_time

globals:
  - { id: bitmap, type: "std::string" }
  - { id: message, type: "std::string" }
  - { id: drawn, type: "std::string" }

mqtt:
  broker: ${broker}
  username: ${mqtt_username}
  password: ${mqtt_password}
  discovery: false
  reboot_timeout: 0s
  on_message:
    - topic: ${base_topic}/image/bitmap
      then:
        - lambda: id(bitmap) = x;
    - topic: ${base_topic}/state
      then:
        - lambda: id(message) = x;

# Draws when there is a new message or the last has gone stale, and then lets the e-paper rest.
interval:
  - interval: 10s
    startup_delay: 20s
    then:
      - lambda: |-
          static uint32_t drawn_ms;
          if (!id(drawn).empty() && millis() - drawn_ms < LUNATION_SHORTEST_SLEEP_S * 1000) return;
          const lunation_state moon = lunation_read_state(id(message).data(), id(message).size());
          const bool stale = lunation_is_stale(&moon, id(utc_time).timestamp_now());
          const std::string screen = (stale ? "stale" : "fresh") + id(message) + id(bitmap);
          if (screen == id(drawn)) return;
          id(drawn) = screen;
          drawn_ms = millis();
          id(panel).update();

font:
  - id: text_font
    file: ${font}
    size: 15

spi:
  clk_pin: GPIO13
  mosi_pin: GPIO14

display:
  - platform: epaper_spi
    id: panel
    model: weact-2.9in-3c
    cs_pin: GPIO21
    dc_pin: GPIO27
    reset_pin: GPIO26
    busy_pin: GPIO25
    rotation: 90
    update_interval: never
    lambda: |-
      const Color ink = ${ink};
      const lunation_state moon = lunation_read_state(id(message).data(), id(message).size());
      if (!moon.valid) {
        it.print(148, 64, id(text_font), ink, TextAlign::CENTER, "Waiting for Lunation");
        return;
      }
      const int size = ${picture_px}, row_bytes = (size + 7) / 8;
      if (id(bitmap).size() == LUNATION_BITMAP_BYTES(size))
        for (int y = 0; y < size; y++)
          for (int x = 0; x < size; x++)
            if (id(bitmap)[y * row_bytes + x / 8] & (0x80 >> x % 8)) it.draw_pixel_at(8 + x, 8 + y, ink);
      it.print(130, 12, id(text_font), ink, moon.phase);
      it.printf(130, 40, id(text_font), ink, "%d%% lit", moon.lit_percent);
      it.printf(130, 68, id(text_font), ink, "Rise %s  Set %s", moon.rise, moon.set);
      if (lunation_is_stale(&moon, id(utc_time).timestamp_now()))
        it.print(130, 96, id(text_font), ink, "Out of date");
