# An ESP32 with a Waveshare 2.9" e-paper panel, on ESPHome's native API: no broker is needed.
# Keep screen.yaml beside this file. Fill in the substitutions and check the pins.
substitutions:
  wifi_ssid: your-network
  wifi_password: your-password
  # The folder that holds lunation_disc.h, seen from this file.
  library: ../../firmware/src

packages:
  screen: !include screen.yaml

esphome:
  name: moon

esp32:
  variant: esp32

wifi:
  ssid: ${wifi_ssid}
  password: ${wifi_password}

api:
  # Home Assistant sets the key when you add the device.
  encryption:

spi:
  clk_pin: GPIO13
  mosi_pin: GPIO14

display:
  - id: !extend panel
    platform: waveshare_epaper
    model: 2.90inv2
    cs_pin: GPIO21
    dc_pin: GPIO27
    reset_pin: GPIO26
    busy_pin: GPIO25
    rotation: 90
