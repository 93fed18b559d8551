# An ESP32 with a WeAct 2.9" three-colour e-paper panel, on ESPHome's native API: no broker is needed.
# Keep screen.yaml beside this file. Fill in the substitutions and check the pins.
substitutions:
  wifi_ssid: your-network
  wifi_password: your-password
  # Black, to epaper_spi. Most other drivers draw in COLOR_ON.
  ink: COLOR_OFF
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
  # By default ESPHome restarts every 15 minutes of an outage, and so forgets the Moon.
  reboot_timeout: 0s

api:
  # Home Assistant sets the key when you add the device.
  encryption:
  reboot_timeout: 0s

spi:
  clk_pin: GPIO13
  mosi_pin: GPIO14

display:
  - id: !extend panel
    platform: epaper_spi
    model: weact-2.9in-3c
    cs_pin: GPIO21
    dc_pin: GPIO27
    reset_pin: GPIO26
    busy_pin: GPIO25
    rotation: 90
