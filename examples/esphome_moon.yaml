# An ESP32 with a Waveshare 2.9" e-paper panel. Fill in the substitutions and check the pins.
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

esphome:
  name: moon

esp32:
  variant: esp32

wifi:
  ssid: ${wifi_ssid}
  password: ${wifi_password}

globals:
  - { id: bitmap, type: "std::string" }
  - { id: phase, type: "std::string" }
  - { id: lit, type: "std::string" }
  - { id: horizon, type: "std::string" }

mqtt:
  broker: ${broker}
  username: ${mqtt_username}
  password: ${mqtt_password}
  discovery: false
  on_message:
    - topic: ${base_topic}/image/bitmap
      then:
        - lambda: id(bitmap) = x;
  on_json_message:
    topic: ${base_topic}/state
    then:
      - lambda: |-
          id(phase) = x["phase"].as<std::string>();
          std::replace(id(phase).begin(), id(phase).end(), '_', ' ');
          id(lit) = std::to_string(lroundf(x["illumination"].as<float>())) + "% lit";
          id(horizon) = "Rise " + x["rise"].as<std::string>() + "  Set " + x["set"].as<std::string>();
      # After connecting, the retained bitmap may arrive just behind the state.
      - delay: 2s
      - component.update: panel

font:
  - id: text_font
    file: ${font}
    size: 15

spi:
  clk_pin: GPIO13
  mosi_pin: GPIO14

display:
  - platform: waveshare_epaper
    id: panel
    model: 2.90inv2
    cs_pin: GPIO21
    dc_pin: GPIO27
    reset_pin: GPIO26
    busy_pin: GPIO25
    rotation: 90
    update_interval: never
    lambda: |-
      const int size = ${picture_px}, row_bytes = (size + 7) / 8;
      if (id(bitmap).size() == size_t(size * row_bytes))
        for (int y = 0; y < size; y++)
          for (int x = 0; x < size; x++)
            if (id(bitmap)[y * row_bytes + x / 8] & (0x80 >> x % 8)) it.draw_pixel_at(8 + x, 8 + y);
      it.print(130, 24, id(text_font), id(phase).c_str());
      it.print(130, 54, id(text_font), id(lit).c_str());
      it.print(130, 84, id(text_font), id(horizon).c_str());
